id: ili9341-240x320
name: 240x320 colour TFT
controller: ili9341
glass: {width: 240, height: 320}

power:
  pins: [res, vdd_en]
  needs_reset: false
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms

# No module's sheet was at hand. The glass is as the public drivers take it to be.
settings:
  ram_columns: {value: 240, source: ILI9341, about: columns of the chip's RAM}
  ram_rows: {value: 320, source: ILI9341, about: rows of the chip's RAM}
  first_column: {value: 0, source: assumed, about: offset of the columns in the upright picture}
  first_row: {value: 0, source: assumed, about: offset of the rows in the upright picture}
  upright_madctl: {value: 0x40, source: assumed, about: MY and MX of 36h for an upright picture}
  bgr: {value: true, source: assumed, about: true colours need the BGR bit of 36h}
  inverted: {value: false, source: assumed, about: true colours need 21h (INVON)}
  cs_pin: {value: true, source: assumed, about: the board has a CS pin}
  reset_pin: {value: true, source: assumed, about: the board has a reset pin}

timing:
  - source: ILI9341, reset timing
    limits:
      tRW: {measure: reset-low, min_ns: 10000}
  - source: ILI9341, bus timing
    limits:
      tr: {measure: none, max_ns: 15}
      tf: {measure: none, max_ns: 15}

buses:
  - bus: spi
    clock_idle: low
    frame_budget_ms: 165
    timing:
      - source: ILI9341 18.3.4
        limits:
          twc: {measure: cycle, min_ns: 100}
          twrh: {measure: clock-high, min_ns: 40}
          twrl: {measure: clock-low, min_ns: 40}
          tds: {measure: data-setup, min_ns: 30}
          tdh: {measure: data-hold, min_ns: 30}
          tas: {measure: latch-address-setup, min_ns: 10}
          tah: {measure: latch-address-hold, min_ns: 10}
          tcss: {measure: select-setup, min_ns: 40}
          tcsh: {measure: select-hold, min_ns: 40}
          trc: {measure: read-cycle, min_ns: 150}
          trdh: {measure: read-gap, min_ns: 60}
          trdl: {measure: read-strobe, min_ns: 60}
          tacc: {measure: none, min_ns: 10}
          tod: {measure: none, min_ns: 10, max_ns: 50}

  - bus: spi3
    only_on_request: true
    clock_idle: low
    frame_budget_ms: 185
    timing:
      - source: ILI9341 18.3.3
        limits:
          tscycw: {measure: cycle, min_ns: 100}
          tshw: {measure: clock-high, min_ns: 40}
          tslw: {measure: clock-low, min_ns: 40}
          tsds: {measure: data-setup, min_ns: 30}
          tsdh: {measure: data-hold, min_ns: 30}
          tcss: {measure: select-setup, min_ns: 60}
          tcsh: {measure: select-hold, min_ns: 65}
          tchw: {measure: deselect, min_ns: 40}
          tscycr: {measure: read-cycle, min_ns: 150}
          tshr: {measure: read-gap, min_ns: 60}
          tslr: {measure: read-strobe, min_ns: 60}
          tscc: {measure: none, min_ns: 20}
          tacc: {measure: none, min_ns: 10}
          toh: {measure: none, min_ns: 10, max_ns: 50}

  # A strobe is the overlap with CS low, so its limits hold the set-up times of CS too.
  - bus: 8080
    frame_budget_ms: 16
    timing:
      - source: ILI9341 18.3.1
        limits:
          twc: {measure: cycle, min_ns: 66}
          twrl: {measure: write-strobe, min_ns: 15}
          twrh: {measure: write-gap, min_ns: 15}
          tast: {measure: address-setup, min_ns: 0}
          taht: {measure: address-hold, min_ns: 0}
          tdst: {measure: data-setup, min_ns: 10}
          tdht: {measure: data-hold, min_ns: 10}
          tcsf: {measure: deselect-to-write, min_ns: 10}
          trc: {measure: read-cycle, min_ns: 160}
          trdl: {measure: read-strobe, min_ns: 45}
          trdh: {measure: read-gap, min_ns: 90}
          trcfm: {measure: ram-read-cycle, min_ns: 450}
          trdlfm: {measure: ram-read-strobe, min_ns: 355}
          tratfm: {measure: access, max_ns: 340}
          trat: {measure: none, max_ns: 40}
          trod: {measure: none, min_ns: 20, max_ns: 80}
