id: st7789v-240x240
name: 240x240 IPS colour TFT
controller: st7789v
glass: {width: 240, height: 240}

power:
  pins: [res, vdd_en]
  needs_reset: false
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms

# No module's sheet was at hand. The glass is as the public drivers take it to be.
settings:
  ram_columns: {value: 240, source: ST7789VW, about: columns of the chip's RAM}
  ram_rows: {value: 320, source: ST7789VW, about: rows of the chip's RAM}
  first_column: {value: 0, source: assumed, about: offset of the columns in the upright picture}
  first_row: {value: 0, source: assumed, about: offset of the rows in the upright picture}
  upright_madctl: {value: 0, source: assumed, about: MY and MX of 36h for an upright picture}
  bgr: {value: false, source: assumed, about: true colours need the BGR bit of 36h}
  inverted: {value: true, source: assumed, about: true colours need 21h (INVON)}
  cs_pin: {value: true, source: assumed, about: the board has a CS pin}
  reset_pin: {value: true, source: assumed, about: the board has a reset pin}

timing:
  - source: ST7789VW, reset timing
    limits:
      tRW: {measure: reset-low, min_ns: 10000}
  - source: ST7789VW, bus timing
    limits:
      tr: {measure: none, max_ns: 15}
      tf: {measure: none, max_ns: 15}

buses:
  - bus: spi
    clock_idle: high
    frame_budget_ms: 55
    timing:
      - source: ST7789VW 7.4.3
        limits:
          tSCYCW: {measure: cycle, min_ns: 16}
          tSHW: {measure: clock-high, min_ns: 7}
          tSLW: {measure: clock-low, min_ns: 7}
          tSDS: {measure: data-setup, min_ns: 7}
          tSDH: {measure: data-hold, min_ns: 7}
          tDCS: {measure: latch-address-setup, min_ns: 10}
          tDCH: {measure: latch-address-hold, min_ns: 10}
          tCSS: {measure: select-setup, min_ns: 15}
          tCSH: {measure: select-hold, min_ns: 15}
          tCHW: {measure: deselect, min_ns: 40}
          tSCYCR: {measure: read-cycle, min_ns: 150}
          tSHR: {measure: read-gap, min_ns: 60}
          tSLR: {measure: read-strobe, min_ns: 60}
          tSCC: {measure: none, min_ns: 65}
          tACC: {measure: none, min_ns: 10, max_ns: 50}
          tOH: {measure: none, min_ns: 15, max_ns: 50}

  - bus: spi3
    only_on_request: true
    clock_idle: high
    frame_budget_ms: 60
    timing:
      - source: ST7789VW 7.4.2
        limits:
          tSCYCW: {measure: cycle, min_ns: 16}
          tSHW: {measure: clock-high, min_ns: 7}
          tSLW: {measure: clock-low, min_ns: 7}
          tSDS: {measure: data-setup, min_ns: 7}
          tSDH: {measure: data-hold, min_ns: 7}
          tCSS: {measure: select-setup, min_ns: 15}
          tCSH: {measure: select-hold, min_ns: 15}
          tCHW: {measure: deselect, min_ns: 40}
          tSCYCR: {measure: read-cycle, min_ns: 150}
          tSHR: {measure: read-gap, min_ns: 60}
          tSLR: {measure: read-strobe, min_ns: 60}
          tSCC: {measure: none, min_ns: 65}
          tACC: {measure: none, min_ns: 10, max_ns: 50}
          tOH: {measure: none, min_ns: 15, max_ns: 50}

  # A strobe is the overlap with CS low, so its limits hold the set-up times of CS too.
  - bus: 8080
    only_on_request: true
    frame_budget_ms: 12
    timing:
      - source: ST7789VW 7.4.1
        limits:
          tWC: {measure: cycle, min_ns: 66}
          tWRL: {measure: write-strobe, min_ns: 15}
          tWRH: {measure: write-gap, min_ns: 15}
          tAST: {measure: address-setup, min_ns: 0}
          tAHT: {measure: address-hold, min_ns: 10}
          tDST: {measure: data-setup, min_ns: 10}
          tDHT: {measure: data-hold, min_ns: 10}
          tCSH: {measure: write-select-hold, min_ns: 10}
          tCSF: {measure: deselect-to-write, min_ns: 10}
          tRC: {measure: read-cycle, min_ns: 160}
          tRDL: {measure: read-strobe, min_ns: 45}
          tRDH: {measure: read-gap, min_ns: 90}
          tRCFM: {measure: ram-read-cycle, min_ns: 450}
          tRDLFM: {measure: ram-read-strobe, min_ns: 355}
          tRATFM: {measure: access, max_ns: 340}
          tRAT: {measure: none, max_ns: 40}
          tODH: {measure: none, min_ns: 20, max_ns: 80}
