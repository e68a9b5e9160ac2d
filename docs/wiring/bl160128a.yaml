# The pins are those of section 7 of the module's sheet.
heading: BL160128A with its own converter, on 8080 or 6800
modules: [bl160128a]
buses: [8080, 6800]
bench: bl160128a
volts: 3.3 V
channels: {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
           wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14, vcc_en: 15}
parts: [switch, analyzer, pico]

title: BL160128A
pins:
  - {pin: 1, name: VSS, net: GND}
  - {pin: 2, name: VDD, net: rail, note: never over 3.5 V}
  - {pin: 3, name: CS, signal: cs}
  - {pin: 4, name: /RES, signal: res}
  - {pin: 5, name: D/C, signal: dc}
  - {pin: 6, name: RW, signal: wr, note: /WR on 8080}
  - {pin: 7, name: E, signal: rd, note: /RD on 8080}
  - {pin: 8, name: DB0, signal: d0}
  - {pin: 9, name: DB1, signal: d1}
  - {pin: 10, name: DB2, signal: d2}
  - {pin: 11, name: DB3, signal: d3}
  - {pin: 12, name: DB4, signal: d4}
  - {pin: 13, name: DB5, signal: d5}
  - {pin: 14, name: DB6, signal: d6}
  - {pin: 15, name: DB7, signal: d7}
  - {pin: 16, name: DISPOFF, signal: vcc_en, pull_down: 10 kΩ, note: only on this variant}
