# No board's sheet was read: these are the names that makers commonly print.
heading: An SSD1306 or SH1106 board on I2C
modules: [ssd1306-128x64, ssd1306-128x32, sh1106-128x64]
buses: [i2c]
bench: oled-i2c
volts: 3.3 V
channels: {mark: 4, res: 5, vdd_en: 6, sda: 7, scl: 8}
parts: [switch, analyzer, pico]

title: The board, whose order of pins varies
pins:
  - {name: GND, net: GND}
  - {name: VCC or VDD, net: rail}
  - {name: SCL, signal: scl, pull_up: 3.3 kΩ, note: no resistor if the board has one}
  - {name: SDA, signal: sda, pull_up: 3.3 kΩ, note: no resistor if the board has one}
  - {name: RES, signal: res, note: a four-pin board has none}
