# The parts that the diagrams share. Each other YAML file here is one diagram; after a change, run
# scripts/draw-wiring. The nets "supply" and "rail" get the diagram's volts: the rail is switched.
switch:
  title: 'U1: TPS22917, the switch of the rail'
  pins:
    - {name: VIN, net: supply, bypass: 10 µF}
    - {name: 'ON', signal: vdd_en, pull_down: 10 kΩ}
    - {name: VOUT, net: rail, bypass: 1 µF}
    - {name: QOD, net: rail, note: empties the rail}
    - {name: CT}
    - {name: GND, net: GND}

data:
  title: 'U2: 74LVCH8T245, for the data lines'
  pins:
    - {name: VCCA, net: Pico 3V3, bypass: 100 nF}
    - {name: VCCB, net: rail, bypass: 100 nF}
    - {name: DIR, signal: dir, pull_down: 10 kΩ}
    - {name: /OE and GND, net: GND}

control:
  title: 'U3: 74LVCH8T245, for the control lines'
  pins:
    - {name: VCCA and DIR, net: Pico 3V3, bypass: 100 nF}
    - {name: VCCB, net: rail, bypass: 100 nF}
    - {name: /OE and GND, net: GND}

busy:
  title: 'U4: 74LVC1T45, for BUSY'
  pins:
    - {name: VCCA, net: Pico 3V3, bypass: 100 nF}
    - {name: VCCB, net: rail, bypass: 100 nF}
    - {name: DIR and GND, net: GND}

panel-switch:
  title: 'U5: TPS22810, the switch of the panel supply'
  pins:
    - {name: VIN, net: 17 V supply, bypass: '1 µF, 50 V', danger: 17 V}
    - {name: EN/UVLO, signal: vcc_en, pull_down: 10 kΩ}
    - {name: VOUT, net: 17 V switched, danger: 17 V}
    - {name: QOD, note: must not discharge pin 16}
    - {name: CT}
    - {name: GND, net: GND}

contrast:
  title: 'RV1: trimmer of 20 kΩ, for the contrast'
  pins:
    - {name: one end, net: rail}
    - {name: wiper, net: Vo, danger: negative}
    - {name: other end, net: VEE, danger: negative}

analyzer:
  title: 'Analyzer: its other wires'
  pins:
    - {name: marker, signal: mark}
    - {name: ground, net: GND}

pico:
  title: 'Pico: fed from USB'
  pins:
    - &pico-ground {pin: 38, name: GND, net: GND, note: 'or pin 3, 8, 13, 18, 23 or 28'}

pico-with-3v3:
  title: 'Pico: fed from USB'
  pins:
    - {pin: 36, name: 3V3(OUT), net: Pico 3V3}
    - *pico-ground
