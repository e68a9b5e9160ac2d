# The pins are those of section 7 of the module's sheet.
heading: HTM240128A on 8080
modules: [htm240128a]
buses: [8080]
bench: htm240128a
volts: 5 V
channels: {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
           wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}
parts: [contrast, switch, data, control, analyzer, pico-with-3v3]

title: HTM240128A
pins:
  - {pin: 1, name: FGND, net: GND, note: the frame}
  - {pin: 2, name: VSS, net: GND}
  - {pin: 3, name: VDD, net: rail, danger: 4.75 to 5.25 V}
  - {pin: 4, name: Vo, net: Vo, danger: 'an input, negative'}
  - {pin: 5, name: /WR, signal: wr}
  - {pin: 6, name: /RD, signal: rd}
  - {pin: 7, name: /CE, signal: cs}
  - {pin: 8, name: C/D, signal: dc}
  - {pin: 9, name: /RES, signal: res}
  - {pin: 10, name: DB0, signal: d0}
  - {pin: 11, name: DB1, signal: d1}
  - {pin: 12, name: DB2, signal: d2}
  - {pin: 13, name: DB3, signal: d3}
  - {pin: 14, name: DB4, signal: d4}
  - {pin: 15, name: DB5, signal: d5}
  - {pin: 16, name: DB6, signal: d6}
  - {pin: 17, name: DB7, signal: d7}
  - {pin: 18, name: FS, signal: strap0, note: 'high for 6×8, low for 8×8'}
  - {pin: 19, name: VEE, net: VEE, danger: 'an output, negative'}
  - {pin: 20, name: BLA, net: 5 V backlight, danger: '5 V, 180 mA'}
  - {pin: 21, name: BLK, net: GND}
