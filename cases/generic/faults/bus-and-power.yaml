# Faults that several modules share. docs/selftest.md describes the keys.
modules: [pcog12864p, bl160128a, htm240128a, g1206zdtrnfg, tm128160-main,
          ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]

faults:
  traffic-during-reset:
    about: Bytes are sent before reset is released
    before_init: [dc0: 00 00]
  traffic-unpowered:
    about: The driver runs with the logic supply off
    before_power: [hold: {vdd_en: low}]
    instead_of_init: [dc0: 00 00]
  no-reset:
    about: The reset pin is tied high
    modules: [pcog12864p, bl160128a,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    before_power: [hold: {res: high}]
  driven-unpowered:
    about: Reset is driven high before the supply is on
    modules: [g1206zdtrnfg, tm128160-main, tm128160-sub]
    before_power: [hold: {res: high}, wait_us: 100, hold: {}]
  short-reset:
    about: The driver does not wait while reset is low
    modules: [pcog12864p, bl160128a, g1206zdtrnfg,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: reset/pulse
    before_init: [neglect: {delays_beyond_us: 0}]
    caught_by: reset-too-short

  fast-clock:
    about: The clock runs at 21 MHz
    modules: [pcog12864p]
    before_init: [phases_ns: {write_strobe: 24, write_gap: 24}]
    caught_by: tSCYC
  select-released-early:
    about: CS rises while the last bits are still in the transmit FIFO
    modules: [pcog12864p, bl160128a/spi, g1206zdtrnfg,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    after_init: [burst: {dc: 0, bytes: E3, select_lag_ns: -5000}]
  extra-clock:
    about: The clock makes one more edge as CS falls
    modules: [pcog12864p, bl160128a/spi, g1206zdtrnfg,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    after_init: [burst: {dc: 0, bytes: E3, extra_clocks: 1}]
    caught_by: partial-byte
  read-write-overlap:
    about: RD stays low through a write
    modules: [pcog12864p/8080, bl160128a, htm240128a, tm128160-main,
              ssd1306-128x64/8080, sh1106-128x64/8080]
    after_init: [hold: {rd: low}, dc1: 55 55, hold: {}]
  stuck-strobe:
    about: WR stays low through a run of bytes
    modules: [pcog12864p/8080, bl160128a, htm240128a, tm128160-main,
              ssd1306-128x64/8080, sh1106-128x64/8080]
    after_init:
      - hold: {wr: low}
      - dc1: 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA
      - hold: {}
  stuck-enable:
    about: E stays high through a frame
    modules: [pcog12864p/6800, bl160128a/6800]
    case: frame/full
    after_init: [hold: {e: high}]
    caught_by: stuck-strobe
  bus-contention:
    about: D0 is left an output during a read
    modules: [pcog12864p/8080, pcog12864p/6800, bl160128a, htm240128a, tm128160-main,
              ssd1306-128x64/8080, sh1106-128x64/8080]
    after_init: [hold: {d0: high}, read0: 2, hold: {}]

  never-on:
    about: AFh is left out of the start-up
    modules: [pcog12864p, bl160128a, tm128160-sub,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: frame/full
    before_init: [edit: {find: AF}]
    caught_by: glass-dark
    says: the display is off
  second-reset:
    about: Reset is pulsed again after the start-up
    modules: [pcog12864p, bl160128a, htm240128a, tm128160-main, tm128160-sub,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: frame/full
    after_init: [res: low, wait_us: 2000, res: high, wait_us: 2000]
    caught_by: glass-dark
    says: a second reset wiped the start-up
  all-dots-on:
    about: The test mode A5h is left on
    modules: [pcog12864p, bl160128a,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: frame/full
    after_init: [dc0: A5]
    caught_by: glass-dark
    says: A5h has all dots on

  flipped-bit:
    about: One bit of a frame is flipped
    modules: [pcog12864p, bl160128a, tm128160-main,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: frame/full
    after_init: [edit: {dc: 1, flip: 00 00 08, once: true}]
    caught_by: picture
    says: ': 1 of'
  slow-frame:
    about: A pause after every strobe makes the frames slower
    modules: [pcog12864p, g1206zdtrnfg, tm128160-main,
              ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]
    case: frame/rate
    after_init: [phases_ns: {write_gap: 2000}]
    caught_by: frame-over-budget

  wrong-read:
    about: The module drives its data lines only after the strobe has ended
    modules: [pcog12864p/8080, bl160128a, tm128160-main,
              ssd1306-128x64/8080, sh1106-128x64/8080]
    case: read/ram
    defect: slow-access=5000
    caught_by: read-mismatch
