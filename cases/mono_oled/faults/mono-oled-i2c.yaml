# Every write begins with the address 78h and a control byte: 00h for commands, 40h for data.
modules: [ssd1306-128x64, ssd1306-128x32, sh1106-128x64]

faults:
  unclear-start: {about: SCL falls together with SDA, after_init: [burst: {select_lead_ns: 0}]}
  no-control-byte:
    about: Commands follow the address directly
    before_init: [edit: {find: 78 00, put: 78}]
    caught_by: control-byte
  wrong-address:
    about: The address is not shifted left
    before_init: [edit: {find: 78, put: 3C}]
    caught_by: not-addressed
  no-answer:
    about: The module's SDA output is open
    defect: no-acknowledge
    caught_by: no-acknowledge
  timing-advice:
    about: SDA changes 96 ns after SCL falls
    modules: [ssd1306-128x64, ssd1306-128x32]
    after_init: [phases_ns: {write_strobe: 1600, data_setup: 1504}, dc0: 78 00 E3]
