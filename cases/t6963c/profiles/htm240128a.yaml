id: htm240128a
name: HTM240128A monochrome LCD
controller: t6963c
glass: {width: 240, height: 128}

power:
  pins: [res, vdd_en]
  # Some working drivers have no reset pin, so the model only warns of a missing reset.
  needs_reset: false
  inputs_low_when_off: false
  settle_us: 5000 # assumed: common load switches take up to 2 ms
  level_shifted: true

settings:
  # The FS pin of HTM240128A 7 chooses it, and no capture shows that pin.
  font_width: {value: 6, choices: [6, 8], source: assumed,
               about: dots in a byte of text or graphics; 6 with the FS pin high and 8 with it low}
  power_up_reset_us: {value: 1000, source: HTM240128A 9.4, about: shortest reset after power-up}
  # The module sheet gives none of these. Its 64 Hz with 40 columns implies the oscillator.
  strapped_columns: {value: 40, choices: [32, 40, 64, 80], source: assumed,
                     about: columns that the MD2 and MD3 pins set}
  oscillator_khz: {value: 5243, source: assumed, about: clock of the controller}
  ram_kb: {value: 8, source: assumed, about: display RAM on the module}

timing:
  - source: T6963C datasheet, 5 clocks at the fastest oscillator of 5.5 MHz
    limits:
      # The module sheet asks for 1 ms, but speaks only of power-up.
      tRES: {measure: reset-low, min_ns: 900, advised_min_ns: 1000000}

# The strap is FS.
buses:
  - bus: 8080
    straps: [font_width=6]
    frame_budget_ms: 80
    timing:
      - source: HTM240128A 6
        limits:
          tCDS: {measure: latch-address-setup, min_ns: 100}
          tCDH: {measure: latch-address-hold, min_ns: 10}
          tCE: {measure: select-pulse, min_ns: 80}
          # A read that meets tRD can still end before tACC has passed.
          tRD: {measure: read-strobe, min_ns: 80, advised_min_ns: 150}
          tWR: {measure: write-strobe, min_ns: 80}
          tDS: {measure: data-setup, min_ns: 80}
          tDH: {measure: data-hold, min_ns: 40}
          tACC: {measure: access, max_ns: 150}
          tOH: {measure: none, min_ns: 10, max_ns: 50}
      # The datasheet has no symbols for these. They are measured where no status showed ready.
      - source: T6963C datasheet, 16 clocks at the fastest oscillator of 5.5 MHz
        limits:
          tBYTE: {measure: byte-pace, min_ns: 2900}
          tCMD: {measure: command-wait, min_ns: 2900}

inspection:
  plan: {level: II, major: 0.65, minor: 2.5, source: HTM240128A 11.1}
  classes: HTM240128A 11.4 and 11.5
  conditions: Naked eye, from 30 cm and within 45 degrees of straight on, in 800 lux
  checks:
    function: {class: major, during: every-pattern, source: HTM240128A 11.4,
               about: 'The pattern is whole: no open or shorted segment, uneven contrast or smearing'}
    leakage: {class: major, source: HTM240128A 11.4, about: No leak of liquid crystal}
    outline: {class: major, source: HTM240128A 11.4, about: The outline is within the drawing}
    # The columns of the sheet's first two tables have slipped, so the inspector is sent to them.
    spots: {class: minor, during: all-off, source: HTM240128A 11.5 item 1,
            about: 'Spots over 0.15 mm are within the counts of the table, and not clustered'}
    lines: {class: minor, during: all-off, source: HTM240128A 11.5 item 2,
            about: 'Lines over 0.02 mm wide are within the counts of the table; at most 4 spots and lines in all'}
    orientation: {class: minor, source: HTM240128A 11.5 item 3,
                  about: No misaligned liquid crystal in the viewing area}
    polarizer: {class: minor, source: HTM240128A 11.5.4.1,
                about: The polarizer covers the viewing area and stays within the glass}
    scratches: {class: minor, source: HTM240128A 11.5.4.2,
                about: 'Scratches, bubbles and dents: at most 3 of 0.2 to 0.5 mm, 2 up to 1 mm, none larger'}
  readings:
    idd: {class: major, unit: mA, max: 12.0, source: HTM240128A 3, about: Logic supply current at 5 V}
    iee: {class: major, unit: mA, max: 2.0, source: HTM240128A 3, about: LCD supply current at -10 V}
    angle: {class: minor, during: laboratory, unit: deg, min: 50, source: HTM240128A 4,
            about: Viewing angle with a contrast of 3}
  reliability:
    # The column of STN at normal temperature. The sheet gives no criteria.
    tests:
      heat-storage: {source: HTM240128A 10, about: '240 h at 65 °C, off'}
      cold-storage: {source: HTM240128A 10, about: '240 h at -15 °C, off'}
      heat-operation: {source: HTM240128A 10, about: '240 h at 60 °C, on'}
      cold-operation: {source: HTM240128A 10, about: '240 h at -10 °C, on'}
      humidity: {source: HTM240128A 10, about: '240 h at 45 °C and 90 % RH'}
      thermal-shock: {source: HTM240128A 10,
                      about: '5 cycles of 60 min at -20 and at 70 °C, 5 min apart'}
  requirements:
    bus-timing: {source: HTM240128A 6, about: Writes and reads at the shortest times,
                 tested_by: unit/minimum_timing}
    access-time: {source: HTM240128A 6, about: Read access time, tested_by: unit/access}
    logic-levels: {source: HTM240128A 3, about: Input levels,
                   untestable: a logic analyzer sees no voltages}
    supply-range: {source: HTM240128A 3, about: It works from 4.75 to 5.25 V,
                   untestable: the bench has one supply voltage}
    life: {source: HTM240128A 10, about: '50,000 hours',
           untestable: no inspection of a lot lasts that long}
