id: tm128160-main
name: Tianma TM128160GKFWG main panel, colour LCD
controller: hd66766
glass: {width: 128, height: 160}

# vdd_en is the module's ON-OFF pin.
power:
  pins: [res, vdd_en]
  needs_reset: false
  inputs_low_when_off: true
  settle_us: 1000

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
  bias_code: {value: 5, min: 0, max: 15, source: assumed, about: BS that the reference driver sets}
  boost_code: {value: 15, min: 0, max: 15, source: assumed, about: BT that the reference driver sets}
  boost_clock_code: {value: 7, min: 0, max: 7, source: assumed, about: DC that the reference driver sets}
  amplifier_code: {value: 2, min: 1, max: 3, source: assumed, about: AP that the reference driver sets}
  vci_code: {value: 3, min: 0, max: 7, source: assumed, about: VC that the reference driver sets}
  regulator_code: {value: 6, min: 0, max: 7, source: assumed, about: VR that the reference driver sets}
  contrast_code: {value: 44, min: 0, max: 127, source: assumed, about: CT that the reference driver sets}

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
               about: 'Pin holes, cracks and misshapen dots: at most 3 of 0.1 to 0.2 mm, none larger'}
    display-spots: {class: minor, during: all-on, source: TM128160GKFWG Appendix B,
                    about: 'At most 3 black spots of 0.1 to 0.2 mm, or lines of 0.02 to 0.05 mm by 0.5 mm; none larger'}
    leakage: {class: major, source: TM128160GKFWG Appendix A, about: No leak of liquid crystal}
    damage: {class: major, source: TM128160GKFWG 8 and Appendix A,
             about: 'No serious damage, and no crack that grows'}
    cracks: {class: minor, source: TM128160GKFWG Appendix A,
             about: 'Chips within the sizes of the table: at most 2 on pads or a side, 3 on corners, 5 in all'}
    polarizer: {class: minor, source: TM128160GKFWG Appendix A,
                about: 'The polarizer is on rightly, with at most 3 bubbles of 0.3 to 0.5 mm; scratches and rainbow within the limit specimen'}
    spots: {class: minor, source: TM128160GKFWG Appendix A,
            about: 'At most 3 black spots of 0.2 to 0.5 mm, or lines of 0.02 to 0.05 mm by 2 mm; none larger'}
  readings:
    idd-main: {class: minor, unit: mA, max: 2.5, source: TM128160GKFWG 5.1, about: Logic current of the main panel}
    idd-sub: {class: minor, unit: mA, max: 1, source: TM128160GKFWG 5.1, about: Logic current of the sub panel}
    led: {class: minor, unit: mA, max: 20, source: TM128160GKFWG 5.1, about: Backlight current}
    contrast: {class: minor, min: 30, max: 60, source: TM128160GKFWG 6.1, about: Contrast ratio}
