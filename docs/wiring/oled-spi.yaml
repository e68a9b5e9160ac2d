# No board's sheet was read: these are the names that makers commonly print.
heading: An SSD1306 or SH1106 board on SPI
modules: [ssd1306-128x64, ssd1306-128x32, sh1106-128x64]
buses: [spi, spi3]
bench: oled-spi
volts: 3.3 V
channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6}
parts: [switch, analyzer, pico]

title: The board, whose order of pins varies
pins:
  - {name: GND, net: GND}
  - {name: VCC or VDD, net: rail}
  - {name: 'D0, SCK or CLK', signal: sck}
  - {name: 'D1, MOSI or DIN', signal: mosi}
  - {name: RES, signal: res}
  - {name: DC, signal: dc, note: low or absent on spi3}
  - {name: CS, signal: cs}
