modules: pcog12864p

faults:
  data-at-edge:
    about: MOSI changes as the clock rises
    after_init: [burst: {data_setup_ns: 0}]
    caught_by: tSDS
  strobe-without-width:
    about: WR rises again one tick after it fell
    modules: pcog12864p/8080
    before_init: [phases_ns: {write_strobe: 8}]
    caught_by: tCCLW
  dc-switched-early:
    about: A0 goes high before the last bits of a parameter are out
    after_init: [burst: {dc: 0, bytes: 81 2D, dc_flip_ns: -3000}]
    caught_by: missing-parameter
  parameter-as-data:
    about: The volume is sent with A0 high
    after_init: [dc0: 81, dc1: 2D]
    caught_by: missing-parameter
  traffic-after-reset:
    about: A command follows reset at once
    after_init: [burst: {dc: 0, bytes: E3, reset_end_ns: 0}]
  timing-advice:
    about: E is low for 192 ns, which only one of the sheet's readings allows
    modules: pcog12864p/6800
    before_init: [phases_ns: {write_gap: 192, write_strobe: 240}]
  both-readings:
    about: E is low for 200 ns and high for 200 ns, where one of them must last 220
    modules: pcog12864p/6800
    after_init: [phases_ns: {write_gap: 200, write_strobe: 200}, dc0: E3 E3 E3]

  swallowed-command:
    about: 81h has no parameter, so it takes the 2Fh that starts the power circuits
    before_init: [edit: {find: 81 2D, put: 81}]
    caught_by: power-circuits-off
  foreign-init:
    about: The start-up sequence is an SSD1306's
    instead_of_init: [res: high, wait_us: 100, dc0: AE D5 80 A8 3F D3 00 40 8D 14 20 00 A1 C8 DA 12 81 CF D9 F1 AF]
    caught_by: unknown-opcode
  forbidden-opcode: {about: The factory test command is sent, after_init: [dc0: FC]}
  parameter-range: {about: Page 9 is chosen, after_init: [dc0: B9]}
  ignored-bits: {about: The volume is given in 8 bits, before_init: [edit: {find: 81 2D, put: 81 AD}]}
  column-overrun: {about: Data runs on past the last column, after_init: [dc0: B0 18 03, dc1: 01 02]}
  column-range: {about: Data goes to column 132, after_init: [dc0: B0 18 04, dc1: 01]}
  start-order: {about: The power circuits start before the volume is set, before_init: [edit: {find: A2 A0, put: 2F A2 A0}]}
  stop-order: {about: The supply goes off with the display on, at_end: [hold: {vdd_en: low}]}
  lcd-bias: {about: The bias is 1/7, before_init: [edit: {find: A2 A0, put: A3 A0}]}
  lcd-voltage: {about: The volume is at its top, after_init: [dc0: 81 3F]}
  booster-ratio: {about: The booster is set to 6 times, after_init: [dc0: F8 03]}
  ratio-never-set: {about: The resistor ratio is left out, before_init: [edit: {find: 25 81, put: 81}]}

  left-asleep:
    about: The start-up ends asleep, and nothing wakes the chip
    case: frame/full
    after_init: [dc0: AE A5]
    caught_by: glass-dark
    says: the chip is asleep
  follower-off:
    about: The power circuits stop at 2Eh
    case: frame/full
    before_init: [edit: {find: 2D 2F, put: 2D 2E}]
    caught_by: glass-dark
    says: the power circuits are not all on

  column-offset:
    about: The driver is for glass that begins at segment 4
    case: frame/full
    after_init: [edit: {find: 10 00, put: 10 04}]
    caught_by: picture
    says: shifted right by 4 dots
  start-line:
    about: The start line is 8
    case: frame/full
    before_init: [edit: {find: C8 40, put: C8 48}]
    caught_by: picture
    says: shifted up by 8 dots
  mirrored:
    about: The segments are scanned backwards, which also brings in the four unused ones
    case: frame/full
    before_init: [edit: {find: A2 A0, put: A2 A1}]
    caught_by: picture
    says: mirrored left to right and shifted right by 4 dots
  upside-down:
    about: The commons are scanned backwards
    case: frame/full
    before_init: [edit: {find: A0 C8, put: A0 C0}]
    caught_by: picture
    says: mirrored top to bottom
  inverted:
    about: The display is set to reverse
    case: frame/full
    before_init: [edit: {find: A6 A4, put: A7 A4}]
    caught_by: picture
    says: it is inverted
