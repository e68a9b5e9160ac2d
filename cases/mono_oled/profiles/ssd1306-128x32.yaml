id: ssd1306-128x32
name: 0.91 inch monochrome OLED
controller: ssd1306
glass: {width: 128, height: 32}

power:
  pins: [res, vdd_en]
  needs_reset: true
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms

# Many makers sell this module, and no sheet of theirs was read. The wiring of the glass is the one
# that the public drivers imply.
settings:
  sa0: {value: -1, source: assumed,
        about: "0 for address 3Ch, 1 for 3Dh; -1 takes either, and the rig then sends to 3Ch"}
  acknowledges: {value: true, source: assumed, about: the module's SDA output is wired}
  reset_pin: {value: true, source: assumed, about: false for a board that resets itself at power-up}
  cs_pin: {value: true, source: assumed, about: false for a board that ties CS low}
  charge_pump: {value: true, source: assumed, about: false for a board that supplies the glass itself}
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: true, source: assumed, about: the picture is upright with A1h}
  upright_reversed: {value: true, source: assumed, about: the picture is upright with C8h}
  com_pins: {value: 2, source: assumed, about: the parameter of DAh that the rows are wired for; 18 is 12h}
  contrast: {value: 128, min: 0, max: 255, source: assumed, about: contrast that the reference driver sets}
  scl_period_ns: {value: 0, min: 0, max: 100000, source: assumed,
                  about: the rig's I2C clock is no faster than this; 0 for as fast as the limits allow}
  rise_allowance_ns: {value: 300, min: 0, max: 10000, source: assumed,
                      about: the rig allows this long for the pull-ups to raise a line}

timing:
  - source: SSD1306 datasheet, power-on sequence
    limits:
      tRES: {measure: reset-low, min_ns: 3000}

buses:
  - bus: i2c
    frame_budget_ms: 15
    timing:
      - source: SSD1306 datasheet table 13-6
        limits:
          tcycle: {measure: cycle, min_ns: 2500}
          tHSTART: {measure: start-hold, min_ns: 600}
          tSSTART: {measure: start-setup, min_ns: 600}
          tSSTOP: {measure: stop-setup, min_ns: 600}
          tSD: {measure: data-setup, min_ns: 100}
          # The table has 0 for SDAOUT and 300 for SDAIN, and working hosts keep only the first.
          tHD: {measure: clock-to-data, min_ns: 0, advised_min_ns: 300}
          tIDLE: {measure: bus-free, min_ns: 1300}
          tR: {measure: none, max_ns: 300}
          tF: {measure: none, max_ns: 300}

  - bus: spi
    only_on_request: true
    frame_budget_ms: 2
    timing:
      - source: SSD1306 datasheet table 13-4
        limits:
          tcycle: {measure: cycle, min_ns: 100}
          tCLKL: {measure: clock-low, min_ns: 20}
          tCLKH: {measure: clock-high, min_ns: 20}
          tDSW: {measure: data-setup, min_ns: 15}
          tDHW: {measure: data-hold, min_ns: 15}
          tAS: {measure: latch-address-setup, min_ns: 15}
          tAH: {measure: latch-address-hold, min_ns: 15}
          tCSS: {measure: select-setup, min_ns: 20}
          tCSH: {measure: select-hold, min_ns: 10}
          tR: {measure: none, max_ns: 40}
          tF: {measure: none, max_ns: 40}

  - bus: spi3
    only_on_request: true
    frame_budget_ms: 2
    timing:
      - source: SSD1306 datasheet table 13-5
        limits:
          tcycle: {measure: cycle, min_ns: 100}
          tCLKL: {measure: clock-low, min_ns: 20}
          tCLKH: {measure: clock-high, min_ns: 20}
          tDSW: {measure: data-setup, min_ns: 15}
          tDHW: {measure: data-hold, min_ns: 15}
          tCSS: {measure: select-setup, min_ns: 20}
          tCSH: {measure: select-hold, min_ns: 10}
          tR: {measure: none, max_ns: 40}
          tF: {measure: none, max_ns: 40}
