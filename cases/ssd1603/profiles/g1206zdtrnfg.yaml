id: g1206zdtrnfg
name: G1206ZDTRNFG-B1 bistable cholesteric LCD
controller: ssd1603
glass: {width: 128, height: 64}
step_timeout_ms: 45000 # an update takes 23.5 s in the coldest band

power:
  pins: [res, busy, vdd_en]
  needs_reset: false
  inputs_low_when_off: true # G1206ZDTRNFG-B1 10 (3)
  settle_us: 5000 # assumed: common load switches take up to 2 ms
  level_shifted: true

settings:
  temperature: {value: 25, source: assumed, about: of the glass in degrees C; selects the phase durations}
  code_700ms: {value: 0, source: assumed,
               about: "duration code of 700 ms (27 to 31), needed below -15 C; 0 while it is unknown"}
  voltage_byte: {value: 64, source: Kent Displays sample code, about: parameter of 80h that gives 24 V}
  pump_rise_ms: {value: 160, source: Kent Displays sample code at 3.3 V,
                 about: an update sooner than this after the pump starts gets a warning}
  busy_tolerance_percent: {value: 20, source: assumed,
                           about: BUSY may differ this much from the sum of the phases}
  # The module sheet's figures are missing, and it gives no start-up sequence.
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: false, source: assumed, about: the picture is upright with A1h}
  upright_reversed: {value: false, source: assumed, about: the picture is upright with C8h}
  bias: {value: 9, choices: [4, 5, 6, 7, 8, 9], source: assumed,
         about: the reference driver sets a bias of 1 over this}
  clear_repeats: {value: 1, choices: [1, 2, 3, 4, 5, 6, 7], source: assumed,
                  about: how often the reference driver clears the active area}
  pump_wait_ms: {value: 300, min: 0, max: 2000, source: Kent Displays sample code,
                 about: how long the reference driver lets the pump run before an update}

tables:
  # From and below, in degrees C; then in ms: view area clear, idle 1, active area clear, idle 2, drive.
  phase_durations:
    source: G1206ZDTRNFG-B1 Table 7
    rows:
      - [50, 70, 6, 12, 100, 12, 6]
      - [10, 50, 18, 12, 100, 12, 18]
      - [0, 10, 35, 12, 150, 12, 35]
      - [-5, 0, 50, 12, 200, 12, 50]
      - [-10, -5, 80, 12, 250, 12, 80]
      - [-15, -10, 150, 12, 350, 12, 150]
      - [-20, -15, 350, 12, 700, 12, 350]

timing:
  - source: G1206ZDTRNFG-B1 Table 2, RESET
    limits:
      tRES: {measure: reset-low, min_ns: 20000}
  - source: G1206ZDTRNFG-B1 Table 8, which gives only a typical 1.8 s at 25 C
    limits:
      tREFRESH: {measure: busy}

buses:
  - bus: spi
    clock_idle: low
    frame_budget_ms: 16 # for loading RAM; the update is tREFRESH
    timing:
      # The figure is missing. The edges are those of the same maker's SSD1353.
      - source: G1206ZDTRNFG-B1 Table 6
        limits:
          tcycle: {measure: cycle, min_ns: 60}
          tAS: {measure: latch-address-setup, min_ns: 10}
          tAH: {measure: latch-address-hold, min_ns: 20}
          tDSW: {measure: data-setup, min_ns: 30}
          tDHW: {measure: data-hold, min_ns: 30}
          tCLKL: {measure: clock-low, min_ns: 30}
          tCLKH: {measure: clock-high, min_ns: 30}
          tCSS: {measure: select-setup, min_ns: 30}
          tCSH: {measure: select-hold, min_ns: 30}
          tR: {measure: none, max_ns: 10}
          tF: {measure: none, max_ns: 10}

# The sheet gives no sampling plan and no visual criteria.
inspection:
  readings:
    ici: {class: major, unit: mA, max: 2.0, source: G1206ZDTRNFG-B1 7.1, about: Supply current of VCI at 3.0 V}
  reliability:
    # The sheet gives neither durations nor criteria, and its optical figures are only typical.
    tests:
      heat-storage: {source: G1206ZDTRNFG-B1 6.2, about: Stored at 80 °C}
      cold-storage: {source: G1206ZDTRNFG-B1 6.2, about: Stored at -30 °C}
      heat-operation: {source: G1206ZDTRNFG-B1 6.2, about: Operated at 70 °C}
      cold-operation: {source: G1206ZDTRNFG-B1 6.2, about: Operated at -20 °C}
      humidity: {source: G1206ZDTRNFG-B1 6.2, about: 'Up to 90 % RH, without condensation'}
      vibration: {source: G1206ZDTRNFG-B1 6.2, about: 'Packed, by GB/T 5170.14-2009'}
  requirements:
    bus-timing: {source: G1206ZDTRNFG-B1 7.2, about: Writes at the shortest times,
                 untestable: it is only written}
    logic-levels: {source: G1206ZDTRNFG-B1 7.1, about: Input levels,
                   untestable: a logic analyzer sees no voltages}
    supply-range: {source: G1206ZDTRNFG-B1 7.1, about: It works with VCI up to 3.5 V,
                   untestable: the bench has one supply voltage}
    outline: {source: G1206ZDTRNFG-B1 4, about: Dimensions,
              untestable: it needs the drawing and a gauge}
