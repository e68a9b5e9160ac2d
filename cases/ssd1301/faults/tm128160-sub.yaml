# Every write begins with the address 78h and a control byte: 00h for commands, 40h for data.
modules: tm128160-sub

faults:
  fast-clock:
    about: The clock runs at 1 MHz
    after_init: [phases_ns: {write_strobe: 600, write_gap: 400, data_setup: 300}, dc0: 78 00 E3]
    caught_by: fSCL
  data-at-edge:
    about: SDA changes as SCL rises
    after_init: [burst: {data_setup_ns: 0}]
    caught_by: tSU;DAT
  extra-clock:
    about: Three more clocks come after the START
    after_init: [burst: {extra_clocks: 3}]
    caught_by: partial-byte
  unclear-start: {about: SCL falls together with SDA, after_init: [burst: {select_lead_ns: 0}]}
  slow-frame:
    about: A longer high phase makes the frames slower
    case: frame/rate
    after_init: [phases_ns: {write_gap: 10000}]
    caught_by: frame-over-budget
  traffic-during-reset: {about: The module is addressed before reset is released, set: acknowledges=false, before_init: [dc0: 78 00 AE]}
  traffic-unpowered:
    about: The bus is driven with the logic supply off
    after_init: [hold: {vdd_en: low}, burst: {push_pull: true}]
  timing-advice:
    about: The driver does not wait while reset is low
    case: reset/again
    before_init: [neglect: {delays_beyond_us: 0}]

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
  parameter-as-data:
    about: The contrast is sent as data
    after_init: [dc0: 78 00 81, dc0: 78 40 80]
    caught_by: missing-parameter
  swallowed-command:
    about: A8h has no parameter, so it takes the D3h after it
    case: frame/full
    before_init: [edit: {find: A8 26, put: A8}]
    caught_by: picture
  foreign-init:
    about: The start-up sequence is an SSD1306's
    instead_of_init: [res: high, wait_us: 100, dc0: 78 00 AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 AF]
    caught_by: forbidden-opcode
  parameter-range: {about: The frame frequency is 50h, after_init: [dc0: 78 00 AA 50]}
  multiplex-ratio: {about: A8h gets the ratio less 1 as on later chips, before_init: [edit: {find: A8 26, put: A8 27}]}
  full-current: {about: DAh gets an SSD1306's 12h, after_init: [dc0: 78 00 DA 12]}
  page-never-set: {about: The page is left out, before_init: [edit: {find: B0 10, put: 10}]}
  past-last-column: {about: Data runs on past the last column, after_init: [dc0: 78 00 B0 18 03, dc0: 78 40 01 02]}
  icon-line: {about: The icon line is used, after_init: [dc0: 78 00 D1 B8 10 00, dc0: 78 40 01]}

  all-dots-on:
    about: The test mode A5h is left on
    case: frame/full
    after_init: [dc0: 78 00 A5]
    caught_by: glass-dark
    says: A5h has all dots on
  left-asleep:
    about: The start-up ends asleep, and nothing wakes the chip
    case: frame/full
    after_init: [dc0: 78 00 AE A5]
    caught_by: glass-dark
    says: the chip is asleep
  rows-not-scanned:
    about: The multiplex ratio is 16
    case: frame/full
    before_init: [edit: {find: A8 26, put: A8 0E}]
    caught_by: glass-dark
    says: not scanned

  flipped-bit:
    about: One bit of a frame is flipped
    case: frame/full
    after_init: [edit: {find: 78 40, flip: 00 00 08, once: true}]
    caught_by: picture
    says: ': 1 of'
  column-offset:
    about: The driver is for an SH1106, whose glass begins at segment 2
    case: frame/full
    after_init: [edit: {find: 10 00, put: 10 02}]
    caught_by: picture
    says: shifted right by 2 dots
  start-line:
    about: The start line is 4
    case: frame/full
    before_init: [edit: {find: 00 40 A0, put: 00 44 A0}]
    caught_by: picture
    says: shifted up by 4 dots
