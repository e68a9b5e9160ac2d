id: tm128160-sub
name: Tianma TM128160GKFWG sub panel, monochrome OLED
controller: ssd1301
glass: {width: 96, height: 39}

power:
  pins: [res, vdd_en]
  needs_reset: false
  inputs_low_when_off: true # TM128160GKFWG 9.1.7
  settle_us: 5000 # assumed: common load switches take up to 2 ms
  level_shifted: true

settings:
  duty: {value: 40, source: TM128160GKFWG 1, about: the glass wants a multiplex ratio of this}
  i2c_khz: {value: 400, choices: [100, 400], source: assumed,
            about: 100 judges the bus by the Standard-mode limits and 400 by the Fast-mode ones}
  sa0: {value: -1, source: assumed,
        about: "0 for address 3Ch, 1 for 3Dh; -1 takes either, and the rig then sends to 3Ch"}
  acknowledges: {value: true, source: assumed, about: the module's SDA output is wired}
  # The module sheet does not say which segments and commons the glass uses.
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: false, source: assumed, about: the picture is upright with A1h}
  upright_reversed: {value: false, source: assumed, about: the picture is upright with C8h}
  contrast: {value: 128, min: 0, max: 255, source: assumed, about: contrast that the reference driver sets}
  # The chip's top rate is not known, so the rig keeps to 100 kHz.
  scl_period_ns: {value: 10000, min: 0, max: 100000, source: assumed,
                  about: the rig's clock is no faster than this; 0 for as fast as the limits allow}
  rise_allowance_ns: {value: 300, min: 0, max: 10000, source: assumed,
                      about: the rig allows this long for the pull-ups to raise a line}
  rail_decay_us: {value: 5000, min: 0, max: 1000000, source: assumed,
                  about: the pull-ups may keep SDA and SCL high for this long after vdd_en falls}

timing:
  # The SSD1301's own figure is not known, so a shorter pulse only warns.
  - source: SSD1305 datasheet, a related chip
    limits:
      tRES: {measure: reset-low, advised_min_ns: 3000}

buses:
  - bus: i2c
    idle_high: [cs, wr, rd] # of the main panel, which is on the same connector
    frame_budget_ms: 60
    timing:
      # These are the limits of the bus. None of the chip's own are published.
      - source: [NXP UM10204 Fast-mode bus limits, NXP UM10204 Standard-mode bus limits]
        by: i2c_khz
        from: [400, 100]
        limits:
          fSCL: {measure: cycle, min_ns: [2500, 10000]} # as the period
          tHD;STA: {measure: start-hold, min_ns: [600, 4000]}
          tLOW: {measure: clock-low, min_ns: [1300, 4700]}
          tHIGH: {measure: clock-high, min_ns: [600, 4000]}
          tSU;STA: {measure: start-setup, min_ns: [600, 4700]}
          tHD;DAT: {measure: clock-to-data, min_ns: 0}
          tVD;DAT: {measure: data-valid, max_ns: [900, 3450]}
          tVD;ACK: {measure: ack-valid, max_ns: [900, 3450]}
          tSU;DAT: {measure: data-setup, min_ns: [100, 250]}
          tSU;STO: {measure: stop-setup, min_ns: [600, 4000]}
          tBUF: {measure: bus-free, min_ns: [1300, 4700]}
          tSP: {measure: none, max_ns: [50, none]}
          tr: {measure: none, max_ns: [300, 1000]}
          tf: {measure: none, max_ns: 300}

# A unit is both panels. The main panel's profile holds the plan and the checklist.
inspection:
  unit: {part: tm128160, panels: [tm128160-main, tm128160-sub]}
