modules: sh1106-128x64/spi

faults:
  no-charge-pump: {about: The DC-DC converter is switched off, before_init: [edit: {find: AD 8B, put: AD 8A}]}
  dc-dc-while-on: {about: The DC-DC converter stops before the display, after_init: [dc0: AD 8A AE]}
  foreign-opcode: {about: An SSD1306's charge pump is started, after_init: [dc0: 8D 14]}
  foreign-addressing:
    about: Data follows an SSD1306's window
    after_init: [dc0: 21 00 7F 22 00 07, dc1: 01 02]
  column-offset:
    about: Pages begin at column 0, as on an SSD1306
    case: frame/full
    after_init: [edit: {find: 10 02, put: 10 00}]
    says: the column offset is missing
  page-overrun:
    about: Only the first page of a frame is addressed
    case: frame/full
    after_init: [edit: {find: B1 10 02, put: E3}]
  past-last-column: {about: Data runs on past the last column, after_init: [dc0: B0 18 03, dc1: 01 02]}
  traffic-after-reset:
    about: The first clock rises within 1 us of the reset
    after_init: [burst: {dc: 0, bytes: E3, reset_end_ns: -504}]
  fast-clock:
    about: The clock runs at the 8 MHz that an SSD1306 allows
    before_init: [phases_ns: {write_strobe: 64, write_gap: 64}]
    caught_by: tSCYC
