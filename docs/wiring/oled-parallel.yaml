# No board's sheet was read: these are the names that makers commonly print.
heading: An SSD1306 or SH1106 board on 8080 or 6800
modules: [ssd1306-128x64, sh1106-128x64]
buses: [8080, 6800]
bench: oled-parallel
volts: 3.3 V
channels: {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
           wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}
parts: [switch, analyzer, pico]

title: The board, whose order of pins varies
pins:
  - {name: GND, net: GND}
  - {name: VCC or VDD, net: rail}
  - {name: CS, signal: cs}
  - {name: RES, signal: res}
  - {name: DC or A0, signal: dc}
  - {name: WR or R/W, signal: wr}
  - {name: RD or E, signal: rd}
  - {name: D0, signal: d0}
  - {name: D1, signal: d1}
  - {name: D2, signal: d2}
  - {name: D3, signal: d3}
  - {name: D4, signal: d4}
  - {name: D5, signal: d5}
  - {name: D6, signal: d6}
  - {name: D7, signal: d7}
