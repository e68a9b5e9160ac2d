id: tm128160-main
name: Tianma TM128160GKFWG main panel, colour LCD
controller: hd66766
glass: {width: 128, height: 160}

# vdd_en is the module's ON-OFF pin.
power:
  pins: [res, vdd_en]
  needs_reset: false
  inputs_low_when_off: true
  settle_us: 5000 # assumed: common load switches take up to 2 ms
  level_shifted: true

settings:
  # The module sheet does not say how RAM lies on the glass.
  first_column: {value: 0, source: assumed, about: lowest segment that is wired to the glass}
  upright_mirrored: {value: false, source: assumed, about: the picture is upright with SGS set}
  upright_reversed: {value: false, source: assumed, about: the picture is upright with CMS set}
  reversed_rows: {value: 160, source: assumed, about: rows of RAM that CMS turns over}
  # No source gives the bus timing.
  assumed_phase_ns: {value: 500, min: 10, max: 10000, source: assumed,
                     about: width of the strobes and gaps that the rig uses}
  # Nor the LCD drive. These codes work on other glass, of bias 1/12; this glass has 1/10.
  bias_code: {value: 5, min: 0, max: 15, source: assumed, about: BS that the reference driver sets,
              harm: &drive "these codes set the LCD voltage, and are those of other glass. This glass
                wants 16.8 V at a bias of 1/10, and over 20 V can destroy it; ask Tianma for its codes"}
  boost_code: {value: 15, min: 0, max: 15, source: assumed, harm: *drive,
               about: BT that the reference driver sets}
  vci_code: {value: 3, min: 0, max: 7, source: assumed, harm: *drive,
             about: VC that the reference driver sets}
  regulator_code: {value: 6, min: 0, max: 7, source: assumed, harm: *drive,
                   about: VR that the reference driver sets}
  contrast_code: {value: 44, min: 0, max: 127, source: assumed, harm: *drive,
                  about: CT that the reference driver sets}
  boost_clock_code: {value: 7, min: 0, max: 7, source: assumed, about: DC that the reference driver sets}
  amplifier_code: {value: 2, min: 1, max: 3, source: assumed, about: AP that the reference driver sets}

timing:
  - source: TM128160GKFWG 5.4, R00h
    limits:
      tOSC: {measure: command-wait, min_ns: 10000000}

buses:
  - bus: 8080
    frame_budget_ms: 60
    timing:
      # With the HD66766 datasheet at hand, add min_ns or max_ns here, and name it as the source.
      - source: no limit is known
        limits:
          tCYC: {measure: cycle}
          tPWLW: {measure: write-strobe}
          tPWHW: {measure: write-gap}
          tPWLR: {measure: read-strobe}
          tPWHR: {measure: read-gap}
          tAS: {measure: address-setup}
          tAH: {measure: address-hold}
          tDSW: {measure: data-setup}
          tH: {measure: data-hold}
          tDDR: {measure: access}
          tDHR: {measure: none}
          tRES: {measure: reset-low}
          tREC: {measure: reset-recovery}

# A unit is both panels. This profile holds the plan and the checklist for the whole of it.
inspection:
  unit: {part: tm128160, panels: [tm128160-main, tm128160-sub]}
  plan: {level: II, major: 1.0, minor: 2.5, source: TM128160GKFWG 8}
  classes: TM128160GKFWG 8
  conditions: Naked eye, from 25 cm, in normal light; look at both panels
  checks:
    function: {class: major, during: every-pattern, source: TM128160GKFWG Appendix B,
               about: 'The pattern is whole: no open segment or common, and no short'}
    uniformity: {class: minor, during: all-on, source: TM128160GKFWG Appendix B,
                 about: 'The viewing angle is right; contrast and crosstalk are within the limit specimen'}
    pinholes: {class: minor, during: all-on, source: TM128160GKFWG Appendix B,
               about: 'Pin holes and cracks in dots: at most 3 of 0.1 to 0.2 mm, and of those only 2 of
                       the second kind (A under 0.2 mm, D under 0.25); none larger. Misshapen dots: at most 3,
                       and only 2, 1 and 2 of the three kinds; 0.1 to 0.2 mm, or 0.8 to 1.2 of the width'}
    display-spots: {class: minor, during: all-on, source: TM128160GKFWG Appendix B,
                    about: 'At most 3 black spots of 0.1 to 0.2 mm, or lines of 0.02 to 0.05 mm by 0.5 mm; none larger'}
    leakage: {class: major, source: TM128160GKFWG Appendix A, about: No leak of liquid crystal}
    damage: {class: major, source: TM128160GKFWG 8 and Appendix A,
             about: 'No serious damage, and no crack that grows'}
    cracks: {class: minor, source: TM128160GKFWG Appendix A,
             about: 'Chips within the sizes of the table: at most 2 on pads or a side, 3 on corners,
                     5 in all; none on the contact side reaches the seal'}
    polarizer: {class: minor, source: TM128160GKFWG Appendix A,
                about: 'The polarizer is on rightly, with at most 3 bubbles of 0.3 to 0.5 mm; scratches and rainbow within the limit specimen'}
    spots: {class: minor, source: TM128160GKFWG Appendix A,
            about: 'At most 3 black spots of 0.2 to 0.5 mm, or lines of 0.02 to 0.05 mm by 2 mm; none larger'}
  readings:
    idd-main: {class: minor, unit: mA, max: 2.5, panel: tm128160-main, source: TM128160GKFWG 5.1,
               about: Logic current of the main panel, untestable: the connector has only VBAT}
    idd-sub: {class: minor, unit: mA, max: 1, panel: tm128160-sub, source: TM128160GKFWG 5.1,
              about: Logic current of the sub panel, untestable: the connector has only VBAT}
    led: {class: minor, unit: mA, max: 20, panel: tm128160-main, source: TM128160GKFWG 5.1,
          about: Backlight current, untestable: the connector has only VBAT}
    contrast: {class: minor, min: 30, max: 60, source: TM128160GKFWG 6.1, about: Contrast ratio}
    turn-on: {class: minor, during: laboratory, unit: ms, max: 150, source: TM128160GKFWG 6.1,
              about: Time to turn on}
    turn-off: {class: minor, during: laboratory, unit: ms, max: 100, source: TM128160GKFWG 6.1,
               about: Time to turn off}
    # The sheet gives the angles as ranges, which are taken as the least.
    main-x-minus: {class: minor, during: laboratory, unit: deg, min: 40, source: TM128160GKFWG 6.1,
                   about: Viewing angle of the main panel toward minus x}
    main-x-plus: {class: minor, during: laboratory, unit: deg, min: 35, source: TM128160GKFWG 6.1,
                  about: Viewing angle of the main panel toward plus x}
    main-y-minus: {class: minor, during: laboratory, unit: deg, min: 30, source: TM128160GKFWG 6.1,
                   about: Viewing angle of the main panel toward minus y}
    main-y-plus: {class: minor, during: laboratory, unit: deg, min: 30, source: TM128160GKFWG 6.1,
                  about: Viewing angle of the main panel toward plus y}
    sub-x-minus: {class: minor, during: laboratory, unit: deg, min: 60, source: TM128160GKFWG 6.1,
                  about: Viewing angle of the sub panel toward minus x}
    sub-x-plus: {class: minor, during: laboratory, unit: deg, min: 36, source: TM128160GKFWG 6.1,
                 about: Viewing angle of the sub panel toward plus x}
    sub-y-minus: {class: minor, during: laboratory, unit: deg, min: 42, source: TM128160GKFWG 6.1,
                  about: Viewing angle of the sub panel toward minus y}
    sub-y-plus: {class: minor, during: laboratory, unit: deg, min: 40, source: TM128160GKFWG 6.1,
                 about: Viewing angle of the sub panel toward plus y}
    brightness: {class: minor, during: laboratory, unit: cd/m², min: 100, source: TM128160GKFWG 6.3,
                 about: Brightness at the centre after 5 minutes}
    evenness: {class: minor, during: laboratory, unit: '%', min: 60,
               source: 'TM128160GKFWG 6.3, which prints 60 as a maximum',
               about: Dimmest of 9 spots over the brightest}
  reliability:
    criteria: TM128160GKFWG 7.2
    tests:
      heat-storage: {source: TM128160GKFWG 7.1, about: 240 h at 80 °C; then 4 h at 25 °C}
      cold-storage: {source: TM128160GKFWG 7.1, about: 240 h at -30 °C; then 4 h at 25 °C}
      humidity: {source: TM128160GKFWG 7.1, about: '240 h at 70 °C and 90 % RH; then 4 h at 25 °C'}
      thermal-shock: {source: TM128160GKFWG 7.1,
                      about: '10 cycles of 30 min at -30 and at 80 °C, 5 min apart; then 4 h'}
      vibration: {source: TM128160GKFWG 7.1, about: '120 min at 10 to 150 Hz and 100 m/s², packed'}
      shock: {source: TM128160GKFWG 7.1, about: 'A half sine of 300 m/s² and 18 ms, packed'}
      low-pressure: {source: TM128160GKFWG 7.1, about: 16 h at 25 kPa; then 2 h}
  requirements:
    main-timing: {source: TM128160GKFWG 5.3, about: Bus timing of the main panel,
                  untestable: no limits of it are known}
    sub-timing: {source: TM128160GKFWG 5.3, about: Bus timing of the sub panel,
                 untestable: it is only written}
    logic-levels: {source: TM128160GKFWG 5.1, about: Input levels,
                   untestable: a logic analyzer sees no voltages}
    supply-range: {source: TM128160GKFWG 5.1, about: It works over the range of VBAT,
                   untestable: the bench has one supply voltage}
    drive: {source: TM128160GKFWG 5.1, about: The main glass at 16.8 V and bias 1/10,
            untestable: 'no pin brings it out, and the sheet gives no codes for it'}
    outline: {source: TM128160GKFWG 7.2, about: Dimensions,
              untestable: it needs the drawing and a gauge}
