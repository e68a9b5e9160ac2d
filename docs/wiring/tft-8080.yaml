# No board's sheet was read: these are the names that makers commonly print.
heading: An ST7735S, ST7789V or ILI9341 board on 8080
modules: [st7735s-128x160, st7789v-240x240, ili9341-240x320]
buses: [8080]
bench: tft-8080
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
  - {name: DC or RS, signal: dc}
  - {name: WR, signal: wr}
  - {name: RD, signal: rd}
  - {name: D0, signal: d0}
  - {name: D1, signal: d1}
  - {name: D2, signal: d2}
  - {name: D3, signal: d3}
  - {name: D4, signal: d4}
  - {name: D5, signal: d5}
  - {name: D6, signal: d6}
  - {name: D7, signal: d7}
  - {name: TE}
  - {name: LED or BLK, net: backlight, danger: as the board's maker says}
