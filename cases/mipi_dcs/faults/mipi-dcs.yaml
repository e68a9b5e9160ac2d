# The start-up ends with the chip awake and on. Waits of 121 ms keep other rules out of the way.
modules: [st7735s-128x160, st7789v-240x240, ili9341-240x320]

faults:
  traffic-during-reset: {about: Bytes are sent before reset is released, before_init: [dc0: 00 00]}
  traffic-unpowered:
    about: The driver runs with the logic supply off
    before_power: [hold: {vdd_en: low}]
    instead_of_init: [dc0: 00 00]
  short-reset:
    about: The driver does not wait while reset is low
    case: reset/pulse
    before_init: [neglect: {delays_beyond_us: 0}]
    caught_by: reset-too-short
  select-released-early:
    about: CS rises while the last bits are still in the transmit FIFO
    after_init: [burst: {dc: 0, bytes: '00', select_lag_ns: -5000}]
  extra-clock:
    about: The clock makes one more edge as CS falls
    after_init: [burst: {dc: 0, bytes: '00', extra_clocks: 1}]
    caught_by: partial-byte

  too-soon-after-reset:
    about: The first command follows the reset pulse after 1 ms
    after_init: [res: low, wait_us: 20, res: high, wait_us: 1000, dc0: '11']
  too-soon-after-sleep:
    about: The display is switched on right after SLPOUT
    instead_of_init: [wait_us: 20, res: high, wait_us: 121000, dc0: 11 29]
  short-wait:
    about: SLPOUT follows the reset after 10 ms
    instead_of_init: [wait_us: 20, res: high, wait_us: 10000, dc0: '11']
  power-off-awake: {about: The supply goes off with the chip awake, at_end: [hold: {vdd_en: low}, wait_us: 100]}

  unknown-opcode: {about: An opcode of another chip is sent, after_init: [dc0: AF]}
  parameters-as-commands:
    about: CASET has its parameters sent with D/C low, as for an SSD1306
    after_init: [dc0: 2A 00 00 00 13]
    caught_by: missing-parameter
  stray-data: {about: GAMSET gets two parameters, after_init: [dc0: '26', dc1: 01 01]}
  pixels-without-write:
    about: RAMWR is left out before the pixels
    after_init: [dc0: 2A, dc1: 00 00 00 01, dc0: 2B, dc1: 00 00 00 00, dc1: F8 00 F8 00]
    caught_by: data-without-write
  depth-undefined: {about: COLMOD asks for 8-bit pixels, after_init: [dc0: 3A, dc1: '02']}
  partial-pixel: {about: A command follows half a pixel, after_init: [dc0: 2C, dc1: FF, dc0: '00']}
  no-colmod:
    about: COLMOD is left out, so 16-bit pixels are taken as 18-bit ones
    case: mipi_dcs/back_to_normal
    before_init: [edit: {find: 3A, put: '26'}]
    caught_by: pixel-format
  window-reversed:
    about: A window has its end before its start
    after_init: [dc0: 2A, dc1: 00 10 00 00, dc0: 2C, dc1: FF FF]
  window-beyond-ram:
    about: A window ends at column 400
    after_init: [dc0: 2A, dc1: 00 00 01 90, dc0: 2C, dc1: FF FF]
  window-too-large:
    about: A window's end is given as its start plus its size
    after_init: [dc0: 2A, dc1: 00 00 00 03, dc0: 2B, dc1: 00 00 00 03, dc0: 2C,
                 dc1: FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF]
  continue-without-start:
    about: 3Ch follows a new window
    modules: [st7789v-240x240, ili9341-240x320]
    after_init: [dc0: 2A, dc1: 00 00 00 03, dc0: 3C, dc1: FF FF]
  scroll-area:
    about: The scroll areas add up to 100 rows
    after_init: [dc0: '33', dc1: 00 00 00 64 00 00, dc0: '37', dc1: 00 01]
  scroll-start: {about: Scrolling starts at row 400, after_init: [dc0: '37', dc1: 01 90]}

  no-slpout:
    about: SLPOUT is left out of the start-up
    case: mipi_dcs/rotations
    before_init: [edit: {find: '11'}]
    caught_by: glass-dark
    says: no 11h (SLPOUT)
  never-on:
    about: DISPON is left out of the start-up
    case: mipi_dcs/rotations
    before_init: [edit: {find: '29'}]
    caught_by: glass-dark
    says: no 29h (DISPON)
  colour-order:
    about: MADCTL has the other colour order
    case: mipi_dcs/back_to_normal
    before_init: [edit: {dc: 1, after: '36', flip: '08'}]
  inversion:
    about: The glass is left in the other state of inversion
    modules: [st7735s-128x160, ili9341-240x320]
    case: mipi_dcs/back_to_normal
    before_init: [edit: {find: '20', put: '21'}]
  no-invon:
    about: INVON is left out on IPS glass
    modules: st7789v-240x240
    case: mipi_dcs/back_to_normal
    before_init: [edit: {find: '21'}]
    caught_by: inversion
  missing-offset:
    about: The picture is turned with no offset for the hidden rows
    modules: st7789v-240x240
    case: frame/full
    before_init: [edit: {dc: 1, after: '36', flip: C0}]
  wrong-offset:
    about: The driver is for the green tab, whose glass begins at column 2
    modules: st7735s-128x160
    case: frame/full
    after_init: [edit: {dc: 1, after: 2A, find: 00 00 00 7F, put: 00 02 00 81}]
    caught_by: missing-offset
  slow-frame:
    about: A pause after every strobe makes the frames slower
    modules: [st7735s-128x160/8080, st7789v-240x240/8080, ili9341-240x320/8080]
    case: frame/full
    after_init: [phases_ns: {write_gap: 96}]
    caught_by: frame-over-budget
