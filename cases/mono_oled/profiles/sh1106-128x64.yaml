id: sh1106-128x64
name: 1.3 inch monochrome OLED
controller: sh1106
glass: {width: 128, height: 64}

power:
  pins: [res, vdd_en]
  needs_reset: true
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms

# Many makers sell this module, and no sheet of theirs was read. The wiring of the glass is the one
# that the public drivers imply.
settings:
  vdd: {value: 3.3, min: 1.65, max: 3.5, source: assumed, about: logic supply in volts; selects the timing tables}
  sa0: {value: -1, source: assumed,
        about: "0 for address 3Ch, 1 for 3Dh; -1 takes either, and the rig then sends to 3Ch"}
  acknowledges: {value: true, source: assumed, about: the module's SDA output is wired}
  reset_pin: {value: true, source: assumed, about: false for a board that resets itself at power-up}
  cs_pin: {value: true, source: assumed, about: false for a board that ties CS low}
  charge_pump: {value: true, source: assumed, about: false for a board that supplies the glass itself}
  first_column: {value: 2, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: true, source: assumed, about: the picture is upright with A1h}
  upright_reversed: {value: true, source: assumed, about: the picture is upright with C8h}
  com_pins: {value: 18, source: assumed, about: the parameter of DAh that the rows are wired for; 18 is 12h}
  contrast: {value: 128, min: 0, max: 255, source: assumed, about: contrast that the reference driver sets}
  scl_period_ns: {value: 0, min: 0, max: 100000, source: assumed,
                  about: the rig's I2C clock is no faster than this; 0 for as fast as the limits allow}
  rise_allowance_ns: {value: 300, min: 0, max: 10000, source: assumed,
                      about: the rig allows this long for the pull-ups to raise a line}

timing:
  - source: SH1106 datasheet, reset timing
    from_vdd: [2.4, 1.65]
    limits:
      tRW: {measure: reset-low, min_ns: [5000, 10000]}

# tR-reset is the sheet's tR, the longest that the chip takes to reset; its other tR is the rise
# time. On I2C a legal START and the clock's first low phase take about as long, or longer.
buses:
  - bus: i2c
    frame_budget_ms: 30
    timing:
      - source: SH1106 datasheet AC characteristics 5
        limits:
          fSCL: {measure: cycle, min_ns: 2500} # as the period
          TLOW: {measure: clock-low, min_ns: 1300}
          THIGH: {measure: clock-high, min_ns: 600}
          THD:START: {measure: start-hold, min_ns: 600}
          TSU:START: {measure: start-setup, min_ns: 600}
          TSU:STOP: {measure: stop-setup, min_ns: 600}
          TSU:DATA: {measure: data-setup, min_ns: 100}
          # Working hosts go past the maximum of 900, so only the minimum is judged.
          THD:DATA: {measure: clock-to-data, min_ns: 0}
          TBUF: {measure: bus-free, min_ns: 1300}
          tR: {measure: none, max_ns: 300}
          tF: {measure: none, max_ns: 300}

  - bus: spi
    only_on_request: true
    frame_budget_ms: 6
    timing:
      - source: SH1106 datasheet AC characteristics 3
        from_vdd: [2.4, 1.65]
        limits:
          tSCYC: {measure: cycle, min_ns: [250, 500]}
          tSLW: {measure: clock-low, min_ns: [100, 200]}
          tSHW: {measure: clock-high, min_ns: [100, 200]}
          tSDS: {measure: data-setup, min_ns: [100, 200]}
          tSDH: {measure: data-hold, min_ns: [100, 200]}
          tSAS: {measure: latch-address-setup, min_ns: [150, 300]}
          tSAH: {measure: latch-address-hold, min_ns: [150, 300]}
          tCSS: {measure: select-setup, min_ns: [120, 240]}
          tCSH: {measure: select-hold, min_ns: [60, 120]}
          tR: {measure: none, max_ns: [15, 30]}
          tF: {measure: none, max_ns: [15, 30]}
      - source: SH1106 datasheet, reset timing
        from_vdd: [2.4, 1.65]
        limits:
          tR-reset: {measure: reset-recovery, min_ns: [1000, 2000]}

  - bus: spi3
    only_on_request: true
    frame_budget_ms: 6
    timing:
      - source: SH1106 datasheet AC characteristics 4
        from_vdd: [2.4, 1.65]
        limits:
          tSCYC: {measure: cycle, min_ns: [250, 500]}
          tSLW: {measure: clock-low, min_ns: [100, 200]}
          tSHW: {measure: clock-high, min_ns: [100, 200]}
          tSDS: {measure: data-setup, min_ns: [100, 200]}
          tSDH: {measure: data-hold, min_ns: [100, 200]}
          tCSS: {measure: select-setup, min_ns: [120, 240]}
          tCSH: {measure: select-hold, min_ns: [60, 120]}
          tR: {measure: none, max_ns: [15, 30]}
          tF: {measure: none, max_ns: [15, 30]}
      - source: SH1106 datasheet, reset timing
        from_vdd: [2.4, 1.65]
        limits:
          tR-reset: {measure: reset-recovery, min_ns: [1000, 2000]}

  - bus: 8080
    only_on_request: true
    frame_budget_ms: 2
    timing:
      - source: SH1106 datasheet AC characteristics 1
        from_vdd: [2.4, 1.65]
        limits:
          tCYC8: {measure: cycle, min_ns: [300, 600]}
          tAS8: {measure: address-setup, min_ns: 0}
          tAH8: {measure: address-hold, min_ns: 0}
          tCCLW: {measure: write-strobe, min_ns: [100, 200]}
          tCCHW: {measure: write-gap, min_ns: [100, 200]}
          tCCLR: {measure: read-strobe, min_ns: [120, 240]}
          tCCHR: {measure: read-gap, min_ns: [100, 200]}
          tDS8: {measure: data-setup, min_ns: [40, 80]}
          tDH8: {measure: data-hold, min_ns: [15, 30]}
          tACC8: {measure: access, max_ns: [140, 280]}
          tCH8: {measure: none, min_ns: [10, 20], max_ns: [70, 140]}
          tR: {measure: none, max_ns: [15, 30]}
          tF: {measure: none, max_ns: [15, 30]}
      - source: SH1106 datasheet, reset timing
        from_vdd: [2.4, 1.65]
        limits:
          tR-reset: {measure: reset-recovery, min_ns: [1000, 2000]}

  - bus: 6800
    only_on_request: true
    frame_budget_ms: 2
    timing:
      - source: SH1106 datasheet AC characteristics 2
        from_vdd: [2.4, 1.65]
        limits:
          tCYC6: {measure: cycle, min_ns: [300, 600]}
          tAS6: {measure: address-setup, min_ns: 0}
          tAH6: {measure: address-hold, min_ns: 0}
          tEWHW: {measure: write-strobe, min_ns: [100, 200]}
          tEWLW: {measure: write-gap, min_ns: [100, 200]}
          tEWHR: {measure: read-strobe, min_ns: [120, 240]}
          tEWLR: {measure: read-gap, min_ns: [100, 200]}
          tDS6: {measure: data-setup, min_ns: [40, 80]}
          tDH6: {measure: data-hold, min_ns: [15, 30]}
          tACC6: {measure: access, max_ns: [140, 280]}
          tOH6: {measure: none, min_ns: [10, 20], max_ns: [70, 140]}
          tR: {measure: none, max_ns: [15, 30]}
          tF: {measure: none, max_ns: [15, 30]}
      - source: SH1106 datasheet, reset timing
        from_vdd: [2.4, 1.65]
        limits:
          tR-reset: {measure: reset-recovery, min_ns: [1000, 2000]}
