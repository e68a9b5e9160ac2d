id: bl160128a
name: Bolymin BL160128A colour OLED
controller: ssd1353
glass: {width: 160, height: 128}

power:
  pins: [res, vdd_en, vcc_en]
  needs_reset: true
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms

settings:
  # The sheet's figure of the panel is missing. Drivers for this module send A0h 74h and A8h 7Fh.
  upright_remap: {value: 0x34, source: assumed, about: bits 5 to 1 of A0h for an upright picture with red first}
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  external_vcc: {value: false, source: assumed, about: pin 16 is the 17 V input and not DISPOFF,
                 harm: "17 V on the DISPOFF of the other variant destroys it, and only the 17 V variant
                   must have its supply before the display comes on; find out which you have"}
  reads_three_bytes: {value: false, source: assumed, about: RAM reads give 3 bytes a pixel at any colour depth}
  # No source gives these times.
  drawing_us: {value: 2000, source: assumed, about: wait after a drawing command}
  vcc_settle_us: {value: 10000, min: 0, max: 1000000, source: assumed, about: wait from VCC on to display on}
  discharge_us: {value: 10000, min: 0, max: 1000000, source: assumed, about: wait from display off to VCC off}
  # The sheet recommends no drive levels, so these are the chip's reset values.
  contrast: {value: 128, min: 1, max: 255, source: assumed, about: contrast that the reference driver sets}
  master_current: {value: 15, min: 0, max: 15, source: assumed, about: current that the reference driver sets}

timing:
  - source: BL160128A 10.1
    limits:
      t1: {measure: reset-low, min_ns: 100000}
      # The module's sheet asks for 3 us, and the chip's for 100 us.
      t2: {measure: reset-to-vcc, min_ns: 3000, advised_min_ns: 100000}
      tOFF: {measure: vcc-to-vdd-off, min_ns: 0}
  - source: BL160128A 9
    limits:
      tR: {measure: none, max_ns: 15}
      tF: {measure: none, max_ns: 15}

# The module ships strapped for 8080, and its connector has no pins to choose another bus.
buses:
  - bus: 8080
    frame_budget_ms: 16
    timing:
      - source: BL160128A 9-2
        limits:
          tcycle: {measure: cycle, min_ns: 300}
          tAS: {measure: address-setup, min_ns: 10}
          tAH: {measure: address-hold, min_ns: 0}
          tDSW: {measure: data-setup, min_ns: 40}
          tDHW: {measure: data-hold, min_ns: 7}
          tDHR: {measure: none, min_ns: 20}
          tOH: {measure: none, max_ns: 70}
          tACC: {measure: access, max_ns: 140}
          tPWLR: {measure: read-strobe, min_ns: 150}
          tPWLW: {measure: write-strobe, min_ns: 60}
          tPWHR: {measure: read-gap, min_ns: 60}
          tPWHW: {measure: write-gap, min_ns: 60}
          tCS: {measure: select-setup, min_ns: 0}
          tCSH: {measure: select-hold, min_ns: 0}
          tCSF: {measure: deselect-to-write, min_ns: 20}

  - bus: 6800
    frame_budget_ms: 16
    timing:
      - source: BL160128A 9-1
        limits:
          tcycle: {measure: cycle, min_ns: 300}
          tAS: {measure: address-setup, min_ns: 0}
          tAH: {measure: address-hold, min_ns: 0}
          tDSW: {measure: data-setup, min_ns: 40}
          tDHW: {measure: data-hold, min_ns: 7}
          tDHR: {measure: none, min_ns: 20}
          tOH: {measure: none, max_ns: 70}
          tACC: {measure: access, max_ns: 140}
          # The strobe is the overlap of E high and CS low. The sheet has one symbol for both ways.
          PWCSL: {measure: write-strobe, min_ns: 60}
          PWCSH: {measure: write-gap, min_ns: 60}
          PWCSL(read): {measure: read-strobe, min_ns: 120}
          PWCSH(read): {measure: read-gap, min_ns: 60}

  - bus: spi
    clock_idle: high
    frame_budget_ms: 100
    timing:
      - source: BL160128A 9-3
        limits:
          tcycle: {measure: cycle, min_ns: 250}
          tAS: {measure: latch-address-setup, min_ns: 150}
          tAH: {measure: latch-address-hold, min_ns: 150}
          tCSS: {measure: select-setup, min_ns: 120}
          tCSH: {measure: select-hold, min_ns: 60}
          tDSW: {measure: data-setup, min_ns: 100}
          tDHW: {measure: data-hold, min_ns: 100}
          tCLKL: {measure: clock-low, min_ns: 100}
          tCLKH: {measure: clock-high, min_ns: 100}

# The sheet gives no sampling plan and no visual criteria, and only typical supply currents.
inspection:
  readings:
    contrast: {class: minor, min: 2000, source: BL160128A 5, about: Contrast ratio in a dark room}
    angle: {class: minor, during: laboratory, unit: deg, min: 160, source: BL160128A 5,
            about: Viewing angle}
    vcc: {class: minor, during: laboratory, unit: V, min: 16.5, max: 17.5, source: BL160128A 4,
          about: Panel supply,
          untestable: 'pin 16 is an input, and the variant with a converter has no pin for it'}
  reliability:
    # The sheet gives no criteria.
    tests:
      heat-storage: {source: BL160128A 12, about: '240 h at 85 °C, off'}
      heat-operation: {source: BL160128A 12, about: '120 h at 70 °C, on'}
      cold-operation: {source: BL160128A 12, about: '120 h at -40 °C, on'}
      humidity: {source: BL160128A 12, about: '120 h at 65 °C and 90 % RH, on'}
      thermal-shock: {source: BL160128A 12,
                      about: '100 cycles of 30 min at -40 and at 85 °C, 3 min apart'}
      vibration: {source: BL160128A 12, about: 2 h on each axis at 5 to 50 Hz and 0.5 g}
      drop: {source: BL160128A 12, about: 'From 120 cm, on a corner, 3 edges and the faces'}
      esd: {source: BL160128A 12, about: '10 air discharges of ±8 kV, off'}
  requirements:
    bus-timing: {source: BL160128A 9, about: Writes and reads at the shortest times,
                 tested_by: unit/minimum_timing}
    access-time: {source: BL160128A 9, about: Read access time, tested_by: unit/access}
    logic-levels: {source: BL160128A 4, about: Input and output levels,
                   untestable: a logic analyzer sees no voltages}
    supply-range: {source: BL160128A 4, about: It works from 2.4 to 3.5 V,
                   untestable: the bench has one supply voltage}
    power-sequence: {source: BL160128A 10.1,
                     about: VCC steady before display on; the panel discharged before VCC goes off,
                     untestable: 'the sheet gives no times, and it is the duty of the driver'}
    outline: {source: BL160128A 13, about: Dimensions, untestable: it needs the drawing and a gauge}
    life: {source: BL160128A 3, about: '13,700 hours for blue at 80 cd/m²',
           untestable: no inspection of a lot lasts that long}
