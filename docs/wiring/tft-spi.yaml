# No board's sheet was read: these are the names that makers commonly print.
heading: An ST7735S, ST7789V or ILI9341 board on SPI
modules: [st7735s-128x160, st7789v-240x240, ili9341-240x320]
buses: [spi, spi3]
bench: tft-spi
volts: 3.3 V
channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6}
parts: [switch, analyzer, pico]

title: The board, whose order of pins varies
pins:
  - {name: GND, net: GND}
  - {name: VCC or VDD, net: rail}
  - {name: 'SCL, SCK or CLK', signal: sck}
  - {name: 'SDA, SDI or MOSI', signal: mosi, resistor: 1 kΩ, note: if the chip answers on it; else 0 Ω}
  - {name: RES, signal: res}
  - {name: 'DC, RS or A0', signal: dc, note: low or absent on spi3}
  - {name: CS, signal: cs}
  - {name: SDO and TE}
  - {name: LED or BLK, net: backlight, danger: as the board's maker says}
