# Parameters go with D/C low, and each byte has a pulse of CS of its own.
modules: g1206zdtrnfg
byte_gap_us: 1

# Most of these set the chip up by themselves and end as the update begins, which saves its 1.3 s.
faults:
  data-at-edge:
    about: MOSI changes as the clock rises
    after_init: [burst: {bytes: 55, data_setup_ns: 0}]
    caught_by: tDSW
  shared-select: {about: Two bytes share one pulse of CS, after_init: [burst: {dc: 0, bytes: E3 E3}]}
  parameter-as-data:
    about: The bias is sent with D/C high
    before_init: [edit: {after: A2, other_dc: true}]
    caught_by: missing-parameter
  swallowed-command:
    about: A8h has no parameter, so it takes the A2h after it
    before_init: [edit: {after: A8, find: 40}]
    caught_by: fixed-bits
  foreign-init:
    about: The start-up sequence is an ST7565P's
    instead_of_init: [res: high, wait_us: 1000, dc0: A2 A0 C8 40 25 81 2D 2F AF]
    caught_by: unknown-opcode
  parameter-range: {about: The bias code is 5, after_init: [dc0: A2 05]}
  traffic-while-locked: {about: A page is chosen on a locked chip, after_init: [dc0: FD 16 B0]}
  past-last-column: {about: Data runs on past the last column, after_init: [dc0: B0 18 03, dc1: 01 02]}
  past-last-page: {about: Data runs down past the last page, after_init: [dc0: AD 01 B7 10 00, dc1: 01 02]}

  busy-ignored:
    about: The driver does not wait for BUSY
    case: frame/full
    after_init: [neglect: {busy: true}]
    caught_by: traffic-while-busy
  no-busy:
    about: The module never raises BUSY
    defect: dead
    at_end: [dc0: A8 02 80 00 0C 0A 15 0A 0C 40 40 31, wait_us: 200000]
  update-not-awaited:
    about: Traffic follows 31h at once, and BUSY does not show the update
    defect: dead
    at_end: [dc0: 80 00 0C 0A 15 0A 0C 40 40 31 E3]
  busy-length:
    about: BUSY stays high after the phases are over
    defect: busy-stuck
    at_end: [dc0: A8 02 80 00 0C 0A 15 0A 0C 40 40 31, wait_us: 300000]
  update-interrupted:
    about: Reset falls during an update
    at_end: [dc0: 80 00 0C 0A 15 0A 0C 40 40 31, wait_us: 1000, res: low]

  update-without-pump: {about: The pump is never started, at_end: [dc0: 80 00 0C 0A 15 0A 0C 40 40 31]}
  pump-order: {about: The pump starts before the oscillator, at_end: [dc0: A3 18 2F]}
  stop-order: {about: The supply goes off with the pump running, at_end: [dc0: A3 18 F6 40 2F, hold: {vdd_en: low}]}
  durations-never-set: {about: An update begins with no 80h, at_end: [dc0: A3 18 F6 40 E9 84 2F 31]}
  drive-circuit-off:
    about: An update begins without the bias ladder
    at_end: [dc0: A3 18 F6 40 2F 80 00 0C 0A 15 0A 0C 40 40 31]
  pump-not-settled:
    about: An update begins as soon as the pump is started
    at_end: [dc0: A3 18 F6 40 E9 84 2F 80 00 0C 0A 15 0A 0C 40 40 31]
  phase-duration:
    about: The durations are those for 50 C and above
    at_end: [dc0: A3 18 F6 40 E9 84 2F 80 00 07 0A 15 0A 07 40 40 31]
  duration-code-unknown:
    about: The cold needs 700 ms, and the driver guesses the code
    set: temperature=-18
    at_end: [dc0: A3 18 F6 40 E9 84 2F 80 00 19 0A 1B 0A 19 40 40 31]
  voltage-unverified:
    about: The voltages are not those of the maker's code
    at_end: [dc0: A3 18 F6 40 E9 84 2F 80 00 0C 0A 15 0A 0C 50 50 31]
  repeat-pair:
    about: The view area is cleared with no idle phase after it
    at_end: [dc0: A3 18 F6 40 E9 84 2F 80 00 0C 0A 15 0A 0C 40 40 94 00 31]
  scheme-undefined:
    about: 32h does not say what to clear to
    at_end: [dc0: 32 00 A3 18 F6 40 E9 84 2F 80 00 0C 0A 15 0A 0C 40 40 31]
  short-drive-delay:
    about: A partial update has 2 ms before its drive phase
    at_end: [dc0: A8 10 AA 05 A3 18 F6 40 E9 84 2F 80 00 0C 0A 15 0A 0C 40 40 31]

  no-update:
    about: RAM is loaded, and no 31h follows
    at_end: [dc0: B0 10 00, dc1: 55 AA 55 AA]
    caught_by: glass-dark
    says: no update (31h)
  rows-not-scanned:
    about: The multiplex ratio is 32
    case: frame/full
    before_init: [edit: {after: A8, find: 40, put: 20}]
    caught_by: glass-dark
    says: does not scan rows

  flipped-bit:
    about: One bit of a frame is flipped
    case: frame/full
    after_init: [edit: {dc: 1, flip: 08, once: true}]
    caught_by: picture
    says: ': 1 of'
  column-offset:
    about: The driver is for glass that begins at segment 2
    case: frame/full
    after_init: [edit: {after: 10, find: 00, put: 02}]
    caught_by: picture
    says: shifted right by 2 dots
