modules: bl160128a

faults:
  data-at-edge:
    about: The data lines change as WR rises
    after_init: [burst: {data_setup_ns: 16}]
    caught_by: tDSW
  strobe-without-width:
    about: WR rises again one tick after it fell
    before_init: [phases_ns: {write_strobe: 8}]
    caught_by: tPWLW
  fast-clock:
    about: The clock runs at 8 MHz
    modules: bl160128a/spi
    before_init: [phases_ns: {write_strobe: 64, write_gap: 64}]
    caught_by: tcycle
  slow-frame:
    about: A pause after every strobe makes the frames slower
    case: frame/rate
    after_init: [phases_ns: {write_gap: 400}]
    caught_by: frame-over-budget
  read-too-early:
    about: RAM is read with a legal strobe that ends before the access time
    modules: bl160128a/6800
    # A whole number of samples, so that the verdict does not depend on where they fall.
    after_init: [phases_ns: {read_strobe: 120, read_gap: 400}, dc0: 5D, read1: 3]

  supplies-on-out-of-order:
    about: The panel supply comes up before the logic supply
    before_power: [hold: {vcc_en: high}, wait_us: 100, hold: {}]
    caught_by: vcc-without-vdd
  supplies-off-out-of-order:
    about: The logic supply goes off before the panel supply
    at_end: [dc0: AE, hold: {vdd_en: low}, wait_us: 100, vcc_en: low]
    caught_by: tOFF
  vcc-before-reset:
    about: The panel supply is on before any reset
    before_power: [hold: {res: high}]
    before_init: [vcc_en: high, hold: {}]
  power-down-order: {about: The panel supply goes off with the display on, at_end: [vcc_en: low]}
  on-before-vcc: {about: The display is switched on without its supply, before_init: [hold: {vcc_en: low}]}
  on-before-external-vcc:
    about: The same, on a module that is given its 17 V from outside
    set: external_vcc=true
    before_init: [hold: {vcc_en: low}]
    caught_by: on-before-vcc
  timing-advice:
    about: The panel supply follows reset sooner than the chip's sheet allows
    after_init: [dc0: AE, vcc_en: low, res: low, wait_us: 10, vcc_en: high, wait_us: 200, res: high]

  parameters-as-commands:
    about: The column address has its parameters sent with D/C low, as for an SSD1331
    case: frame/partial
    after_init: [edit: {dc: 1, after: 15, other_dc: true}]
    caught_by: missing-parameter
  swapped-address-bytes:
    about: The column address has its end before its start
    after_init: [dc0: 15, dc1: 9F 00]
    caught_by: window-reversed
  pixel-in-reversed-window:
    about: A pixel is written to such a window
    after_init: [dc0: 15, dc1: 9F 00, dc0: 5C, dc1: FF FF]
    caught_by: window-reversed
    says: pixels went to a window
  pixels-without-write:
    about: 5Ch is left out before the pixels
    case: frame/full
    after_init: [edit: {find: 5C}]
    caught_by: data-without-write
  foreign-init:
    about: The start-up sequence is an SSD1351's
    instead_of_init: [res: high, wait_us: 200, dc0: FD, dc1: 12, dc0: AE B3, dc1: F1, dc0: CA, dc1: 7F, dc0: C1, dc1: C8 80 C8]
    caught_by: unknown-opcode
  forbidden-opcode: {about: The OTP memory is written, after_init: [dc0: C0, dc1: 00 00]}
  parameter-range: {about: A window ends at column 160, after_init: [dc0: 15, dc1: 00 A0]}
  ignored-bits: {about: VCOMH has its low bits set, after_init: [dc0: BE, dc1: 3F]}
  stray-data: {about: The master current gets two parameters, after_init: [dc0: 87, dc1: 0F 0F]}
  partial-pixel: {about: A command follows half a pixel, after_init: [dc0: 5C, dc1: FF, dc0: E3]}
  depth-undefined: {about: Pixels are in the format for a 16-bit bus, after_init: [dc0: A0, dc1: F4, dc0: 5C, dc1: 00 00 00]}
  read-without-command: {about: RAM is read with no 5Dh, after_init: [read1: 3]}
  command-while-locked: {about: A command is sent to a locked chip, after_init: [dc0: FD, dc1: 16, dc0: A4]}
  reset-while-locked: {about: E2h is sent to a locked chip, after_init: [dc0: FD, dc1: 16, dc0: E2 FD, dc1: 12]}
  lock-code: {about: The chip is unlocked with an SSD1351's B1h, after_init: [dc0: FD, dc1: B1]}
  dim-not-set-up: {about: The display is dimmed with no ABh, after_init: [dc0: AC]}
  copy-undefined: {about: A copy overlaps its source, after_init: [dc0: 23, dc1: 00 00 0F 0F 04 04]}
  grey-table-order:
    about: The grey table is flat
    after_init:
      - dc0: B8
      - dc1: 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01
      - dc1: 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01
  grey-table-cap:
    about: The grey table begins above what its low levels can hold
    after_init:
      - dc0: B8
      - dc1: 20 21 22 23 24 25 26 27 28 29 2A 2B 2C 2D 2E 2F 30 31 32 33 34 35 36 37 38 39 3A 3B 3C 3D 3E 3F
      - dc1: 40 41 42 43 44 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57 58 59 5A 5B 5C 5D 5E
  scroll-step: {about: Scrolling moves by 140 columns, after_init: [dc0: 27, dc1: 8C 00 10 00 00]}
  scroll-not-set-up: {about: Scrolling starts with no 27h, after_init: [dc0: 2F]}
  scroll-start-line: {about: The scroll area is set with start line 8, after_init: [dc0: A1, dc1: 08, dc0: A3, dc1: 00 80]}
  scroll-changed:
    about: The scrolling is set up anew while it runs
    after_init: [dc0: 27, dc1: 01 00 10 00 00, dc0: 2F 27, dc1: 02 00 10 00 00]
  scroll-not-rewritten:
    about: RAM is left as the scrolling moved it
    at_end: [dc0: 27, dc1: 01 00 10 00 00, dc0: 2F 2E]

  all-dots-off:
    about: A6h is sent for the normal mode, as to an SSD1306
    case: frame/full
    before_init: [edit: {find: A4, put: A6}]
    caught_by: glass-dark
    says: A6h has the entire display off
  no-panel-supply:
    about: The panel supply never comes up
    case: frame/full
    before_init: [hold: {vcc_en: low}]
    caught_by: glass-dark
    says: VCC is off
  rows-not-scanned:
    about: The multiplex ratio is 64
    case: frame/full
    after_init: [dc0: A8, dc1: 3F]
    caught_by: glass-dark
    says: not scanned

  colours-swapped:
    about: The remap has blue first
    case: frame/full
    before_init: [edit: {dc: 1, after: A0, flip: 04}]
    caught_by: picture
    says: swapped in red and blue
  mirrored:
    about: The remap has the columns backwards
    case: frame/full
    before_init: [edit: {dc: 1, after: A0, flip: 02}]
    caught_by: picture
    says: mirrored left to right
