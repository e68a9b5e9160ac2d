id: pcog12864p
name: P-tec PCOG12864P-O monochrome LCD
controller: st7565p
glass: {width: 128, height: 64}

power:
  pins: [res, vdd_en]
  needs_reset: true
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms
  level_shifted: true

settings:
  # The module is rated for 2.9 to 3.1 V, between two tables, so the 2.7 V ones apply.
  vdd: {value: 3.0, min: 1.8, max: 3.6, rated: [2.9, 3.1], source: PCOG12864P-O 5.3,
        about: logic supply in volts; selects the timing tables}
  bias: {value: 9, choices: [7, 9], source: PCOG12864P-O 2, about: the glass wants a bias of 1 over this}
  booster: {value: 4, source: PCOG12864P-O 4.2, about: multiple of the booster circuit}
  power_circuits: {value: 7, min: 0, max: 7, source: PCOG12864P-O 4.2,
                   about: bits of the power control command that the glass needs}
  vlcd_min: {value: 10.1, source: PCOG12864P-O 5.3, about: lowest LCD supply in volts}
  vlcd_max: {value: 10.5, source: PCOG12864P-O 5.3, about: highest LCD supply in volts}
  # The module sheet's figure of RAM and glass is missing, and it shows no resistor strap.
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: false, source: assumed, about: the picture is upright with A1h}
  upright_reversed: {value: true, source: assumed, about: the picture is upright with C8h}
  resistor_ratio: {value: 5, min: 0, max: 7, source: assumed, about: ratio that the reference driver sets}
  volume: {value: 45, min: 0, max: 63, source: assumed, about: contrast that the reference driver sets}

timing:
  - source: ST7565P datasheet, reset timing
    from_vdd: [3.3, 2.7, 1.8]
    limits:
      tRW: {measure: reset-low, min_ns: [1000, 2000, 3000]}
      # The longest that the chip takes to reset, and so the least that the host must wait.
      tR: {measure: reset-recovery, min_ns: [1000, 2000, 3000]}
  - source: PCOG12864P-O 5.4, notes to the tables
    limits:
      tr: {measure: none, max_ns: 15}
      tf: {measure: none, max_ns: 15}

# The straps are P/S and C86.
buses:
  - bus: spi
    straps: [low, low]
    clock_idle: high
    frame_budget_ms: 16
    timing:
      - source: [PCOG12864P-O Table 30, PCOG12864P-O Table 31, PCOG12864P-O 5.4 serial at 1.8 V]
        from_vdd: [3.3, 2.7, 1.8]
        limits:
          tSCYC: {measure: cycle, min_ns: [50, 100, 200]}
          tSHW: {measure: clock-high, min_ns: [25, 50, 80]}
          tSLW: {measure: clock-low, min_ns: [25, 50, 80]}
          tSAS: {measure: latch-address-setup, min_ns: [20, 30, 60]}
          tSAH: {measure: latch-address-hold, min_ns: [10, 20, 30]}
          tSDS: {measure: data-setup, min_ns: [20, 30, 60]}
          tSDH: {measure: data-hold, min_ns: [10, 20, 30]}
          tCSS: {measure: select-setup, min_ns: [20, 30, 40]}
          tCSH: {measure: select-hold, min_ns: [40, 60, 100]}

  - bus: 8080
    straps: [high, low]
    frame_budget_ms: 4
    timing:
      - source: [PCOG12864P-O Table 24, PCOG12864P-O 5.4 8080 at 2.7 V, PCOG12864P-O Table 26]
        from_vdd: [3.3, 2.7, 1.8]
        limits:
          tAH8: {measure: address-hold, min_ns: 0}
          tAW8: {measure: address-setup, min_ns: 0}
          tCYC8: {measure: cycle, min_ns: [240, 400, 640]}
          tCCLW: {measure: write-strobe, min_ns: [80, 220, 360]}
          tCCHW: {measure: write-gap, min_ns: [80, 180, 280]}
          tCCLR: {measure: read-strobe, min_ns: [140, 220, 360]}
          tCCHR: {measure: read-gap, min_ns: [80, 180, 280]}
          tDS8: {measure: data-setup, min_ns: [40, 40, 80]}
          tDH8: {measure: data-hold, min_ns: 0}
          tACC8: {measure: access, max_ns: [70, 140, 240]}
          tOH8: {measure: none, min_ns: [5, 10, 10], max_ns: [50, 100, 200]}

  - bus: 6800
    straps: [high, high]
    frame_budget_ms: 4
    timing:
      - source: [PCOG12864P-O Table 27, PCOG12864P-O 5.4 6800 at 2.7 V, PCOG12864P-O Table 29]
        from_vdd: [3.3, 2.7, 1.8]
        limits:
          tAH6: {measure: address-hold, min_ns: 0}
          tAW6: {measure: address-setup, min_ns: 0}
          tCYC6: {measure: cycle, min_ns: [240, 400, 640]}
          # At 2.7 V one phase of E needs 220 ns and the other 180. The chip's figure gives the 220
          # to E low (reading 1), and a footnote to E high (reading 2). One of them must be kept.
          tEWLW: {measure: write-gap, min_ns: [80, 180, 360], advised_min_ns: [none, 220, none],
                  reading: 1, reading_min_ns: [none, 220, none]}
          tEWHW: {measure: write-strobe, min_ns: [80, 180, 280],
                  reading: 2, reading_min_ns: [none, 220, none]}
          tEWLR: {measure: read-gap, min_ns: [80, 180, 360], advised_min_ns: [none, 220, none],
                  reading: 1, reading_min_ns: [none, 220, none]}
          tEWHR: {measure: read-strobe, min_ns: [140, 180, 280],
                  reading: 2, reading_min_ns: [none, 220, none]}
          tDS6: {measure: data-setup, min_ns: [40, 40, 80]}
          tDH6: {measure: data-hold, min_ns: 0}
          tACC6: {measure: access, max_ns: [70, 140, 240]}
          tOH6: {measure: none, min_ns: [5, 10, 10], max_ns: [50, 100, 200]}

# The sheet gives no sampling plan, and does not class its defects. Sizes are in millimetres.
inspection:
  classes: assumed
  conditions: Naked eye, from about 30 cm, in 1000 lux, with the backlight on
  checks:
    function: {class: major, during: every-pattern, source: PCOG12864P-O 3.3 items 1 to 4,
               about: 'The pattern is whole: nothing missing, shorted or abnormal'}
    pinholes: {class: minor, during: all-on, source: PCOG12864P-O 3.3 item 5,
               about: 'Pin holes and gaps in dots: at most 2 of 0.1 to 0.2 mm, 1 up to 0.25 mm, none larger'}
    display-spots:
      class: minor
      during: all-off
      source: PCOG12864P-O 3.3 item 6
      about: >-
        Steady spots: at most 3 of 0.1 to 0.2 mm, 1 up to 0.25 mm, none larger. Spots that change
        with the voltage: at most 3 of 0.3 to 0.5 mm, 1 up to 0.8 mm, none larger
    display-lines:
      class: minor
      during: all-off
      source: PCOG12864P-O 3.3 item 7 and note 2
      about: >-
        Steady lines: at most 3 of 0.05 to 0.1 mm by 2 mm. Lines that change with the voltage: at
        most 3 of 0.07 to 0.15 mm by 5 mm, 1 up to 0.3 mm wide. Wider ones count as spots. At most
        5 pin holes, spots and lines in any 1 cm²
    leakage: {class: major, source: PCOG12864P-O 3.2 items 1 and 2,
              about: 'No leak of liquid crystal, and no bubble in it'}
    cracks: {class: major, source: PCOG12864P-O 3.2 item 4,
             about: 'No crack that enters the glass, and at most 2 that do not'}
    chips: {class: minor, source: PCOG12864P-O 3.2 items 5 and 6,
            about: 'At most 1 protrusion, within the outline. At most 2 chips each: on the pad edge, of
                    1.5 mm by a third of the pad; on the other edges, of 2 by 1 mm; on the corners, of 1.5
                    by 1.5 mm. None deeper than the glass, and none into the active area or the seal'}
    rainbow: {class: minor, source: PCOG12864P-O 3.2 item 3,
              about: No two-coloured rainbow in the viewing area beyond the agreed limit sample}
    spots: {class: minor, source: PCOG12864P-O 3.2 item 7 and note 3,
            about: 'Spots: at most 2 of 0.1 to 0.2 mm, 1 up to 0.25 mm. Lines: at most 2 of 0.05 to 0.1 mm by 2 mm.
                    No more than about 1 visual defect in 1 cm²'}
    polarizer: {class: minor, source: PCOG12864P-O 3.2 item 8,
                about: 'Bubbles in the polarizer: at most 2 of 0.2 to 0.3 mm, 1 up to 0.5 mm'}
  readings:
    idd: {class: major, unit: mA, max: 1.0, source: PCOG12864P-O 5.3, about: Logic supply current}
    contrast: {class: minor, min: 8.4, source: PCOG12864P-O 5.2, about: Contrast ratio}
    turn-on: {class: minor, during: laboratory, unit: ms, max: 330, source: PCOG12864P-O 5.2,
              about: Time to turn on}
    turn-off: {class: minor, during: laboratory, unit: ms, max: 200, source: PCOG12864P-O 5.2,
               about: Time to turn off}
    angle-3h: {class: minor, during: laboratory, unit: deg, min: 43, source: PCOG12864P-O 5.2,
               about: Viewing angle toward 3 on the clock}
    angle-9h: {class: minor, during: laboratory, unit: deg, min: 45, source: PCOG12864P-O 5.2,
               about: Viewing angle toward 9 on the clock}
    angle-6h: {class: minor, during: laboratory, unit: deg, min: 39, source: PCOG12864P-O 5.2,
               about: Viewing angle toward 6 on the clock}
    angle-12h: {class: minor, during: laboratory, unit: deg, min: 26, source: PCOG12864P-O 5.2,
                about: Viewing angle toward 12 on the clock}
    led: {class: minor, during: laboratory, unit: mA, max: 60, source: PCOG12864P-O 3,
          about: Backlight current}
    led-voltage: {class: minor, during: laboratory, unit: V, min: 4.8, max: 5.2,
                  source: PCOG12864P-O 5.3, about: Backlight voltage at 45 mA}
    vlcd: {class: minor, during: laboratory, unit: V, min: 10.1, max: 10.5,
           source: PCOG12864P-O 5.3, about: LCD drive voltage, untestable: no pin brings it out}
    oscillator: {class: minor, during: laboratory, unit: kHz, min: 17, max: 24,
                 source: PCOG12864P-O 5.3, about: Frame frequency fM,
                 untestable: no pin brings it out}
  reliability:
    criteria: PCOG12864P-O 4.1-2
    drift: {idd: {under: 2}, contrast: {over: 0.5}}
    tests:
      cold-operation: {source: PCOG12864P-O 4.1-1,
                       about: '96 h at -20 °C, driven; then 24 h at room temperature'}
      heat-operation: {source: PCOG12864P-O 4.1-1,
                       about: '96 h at 70 °C, driven; then 24 h at room temperature'}
      cold-storage: {source: PCOG12864P-O 4.1-1,
                     about: '96 h at -30 °C, off; then 24 h at room temperature'}
      heat-storage: {source: PCOG12864P-O 4.1-1,
                     about: '96 h at 80 °C, off; then 24 h at room temperature'}
      humidity: {source: PCOG12864P-O 4.1-1,
                 about: '96 h at 40 °C and 95 % RH, off; then 24 h at room temperature'}
      thermal-shock: {source: PCOG12864P-O 4.1-1,
                      about: '5 cycles of 30 min at each storage limit, 5 min apart; then 24 h'}
  requirements:
    bus-timing: {source: PCOG12864P-O 5.4, about: Writes and reads at the shortest times,
                 tested_by: unit/minimum_timing}
    access-time: {source: PCOG12864P-O 5.4, about: Read access time, tested_by: unit/access}
    logic-levels: {source: PCOG12864P-O 5.3, about: Input and output levels,
                   untestable: a logic analyzer sees no voltages}
    supply-range: {source: PCOG12864P-O 5.3, about: It works from 2.9 to 3.1 V,
                   untestable: the bench has one supply voltage}
    narrow-dots: {source: PCOG12864P-O 3.3 note 1,
                  about: No display defect at all where a dot is under 3.0 mm wide,
                  untestable: 'these are 0.495 mm, so it contradicts items 5 to 7; ask the supplier'}
    outline: {source: PCOG12864P-O 3, about: Dimensions,
              untestable: it needs the drawing and a gauge}
    life: {source: PCOG12864P-O 4.2, about: '50,000 hours',
           untestable: no inspection of a lot lasts that long}
