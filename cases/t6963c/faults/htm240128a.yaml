# C/D is high for a command, and operands go before their opcode.
modules: htm240128a
byte_gap_us: 30

faults:
  data-at-edge:
    about: The data lines change as WR rises
    after_init: [burst: {dc: 0, data_setup_ns: 0}]
    caught_by: tDH
  strobe-without-width:
    about: WR rises again two ticks after it fell
    after_init: [phases_ns: {write_strobe: 16}, dc1: 98]
    caught_by: tWR
  short-command-wait:
    about: A byte follows the display mode at once, with no status read
    after_init: [burst: {bytes: 98 98}]
    caught_by: tCMD
  sent-too-soon: {about: Bytes follow each other with neither status nor pause, after_init: [burst: {dc: 0}]}
  status-ignored:
    about: The driver reads the status once, and goes on whatever it says
    case: timing/read
    after_init: [neglect: {read_values: true}]
    caught_by: sent-while-busy
  status-not-read:
    about: The driver never reads the status
    before_init: [neglect: {read_strobes: true}]
  busy-not-rechecked:
    about: A busy status is followed by a pause in place of another look
    defect: busy-stuck
    instead_of_init: [res: high, wait_us: 100, read1: 1, wait_us: 200, dc1: 90]
  never-ready:
    about: The chip never turns ready, and the driver gives up waiting before each byte
    defect: busy-stuck
    instead_of_init:
      [res: high, wait_us: 100, read1: 1, wait_us: 200, dc1: 90, read1: 1, wait_us: 200, dc1: 80, read1: 1, wait_us: 200, dc1: 98]
  stall-not-polled: {about: No status is read after the address pointer is set, after_init: [dc0: 00 00, dc1: 24 98]}
  slow-frame:
    about: A pause after every byte makes the frames slower
    case: frame/rate
    after_init: [phases_ns: {deselect: 8000}]
    caught_by: frame-over-budget

  no-reset:
    about: The reset pin is tied high
    before_power: [hold: {res: high}]
    caught_by: power-up-reset-missing
  short-reset:
    about: Reset ends 300 us after the supply is on
    before_power: [hold: {vdd_en: low}]
    before_init: [hold: {}, neglect: {delays_beyond_us: 300}]
    caught_by: reset-too-short
  timing-advice: {about: A later reset lasts 50 us, at_end: [res: low, wait_us: 50, res: high, wait_us: 100, dc1: 98]}

  parameters-as-commands:
    about: The operands of the address pointer are sent with C/D high
    after_init: [dc1: 80 80 24]
    caught_by: missing-parameter
  swapped-address-bytes:
    about: The address pointer gets its high byte first
    after_init: [dc0: 00 28, dc1: 24, dc0: FF, dc1: C0]
    caught_by: ram-range
  pixels-without-write:
    about: B0h is left out before the pixels
    case: frame/full
    after_init: [edit: {dc: 1, find: B0}, neglect: {read_strobes: true}, phases_ns: {deselect: 7000}]
    caught_by: data-without-write
  foreign-init:
    about: The start-up sequence is an HD44780's
    instead_of_init: [res: high, wait_us: 100, dc1: 38 0C 06 01]
    caught_by: unknown-opcode
  opcode-alias: {about: Auto mode is ended with B3h, before_init: [edit: {dc: 1, find: B2, put: B3}]}
  parameter-range: {about: Mode 2 is chosen, after_init: [dc1: 82]}
  ignored-bits: {about: The offset register has its top bits set, after_init: [dc0: E2 00, dc1: 22]}
  command-in-auto-mode: {about: B2h is left out, before_init: [edit: {dc: 1, after: 00, find: B2}]}
  auto-direction: {about: Data is written in auto read mode, after_init: [dc1: B1, dc0: 55, dc1: B2]}
  wrong-read:
    about: D0 is pulled low while a byte is read back
    after_init: [dc0: FF, dc1: C4 C5, hold: {d0: low}, read0: 1, hold: {}]
    caught_by: read-mismatch
  nothing-fetched: {about: Data is read with no command to fetch it, after_init: [read0: 1]}
  register-unset: {about: The graphic area is never set, before_init: [edit: {dc: 1, find: 43, put: 41}]}
  address-assumed: {about: A byte is written after a bit set with no new address, after_init: [dc0: 00 00, dc1: 24 F8, dc0: 55, dc1: C0]}
  areas-overlap: {about: Text is shown from the graphic area, after_init: [dc0: 00 00, dc1: 40 9C]}
  area-too-narrow: {about: The driver assumes a font width of 8, after_init: [dc0: 1E 00, dc1: 43]}
  attribute-layer-off: {about: Attribute mode is set with text off, after_init: [dc1: 84]}
  outside-graphic-area: {about: A peek looks at the text area, after_init: [dc0: 00 15, dc1: 24 E0]}
  area-not-strapped: {about: A peek is made with a text area of 64, after_init: [dc0: 40 00, dc1: 41, dc0: 00 00, dc1: 24 E0]}
  copy-in-attribute-mode: {about: A line is copied in attribute mode, after_init: [dc1: 84 9C E8]}

  never-on:
    about: The display mode stays at 90h
    case: frame/full
    before_init: [edit: {dc: 1, find: 98, put: 90}]
    caught_by: glass-dark
    says: the display is off
  graphics-off:
    about: The display mode has text on in place of graphics
    case: frame/full
    before_init: [edit: {dc: 1, find: 98, put: 94}]
    caught_by: glass-dark
    says: graphics off
  beside-the-glass:
    about: The graphic home address lies past the picture
    case: frame/full
    after_init: [dc0: 00 14, dc1: 42, read1: 1]
    caught_by: glass-dark
    says: outside the part of RAM that is shown

  flipped-bit:
    about: One bit of a frame is flipped
    case: frame/full
    after_init: [edit: {after: B0, flip: 08, once: true}]
    caught_by: picture
    says: ': 1 of'
  start-line:
    about: The graphic home address is one row too far
    case: frame/full
    at_end: [dc0: 28 00, dc1: 42]
    caught_by: picture
    says: shifted up by 1 dot
