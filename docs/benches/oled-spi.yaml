# An OLED board that is set for SPI. docs/bench.md explains every key.
name: oled-spi

analyzer:
  driver: fx2lafw
  samplerate: 24 MHz
  skew_ns: 5 # assumed; measure yours

channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6}

module: [ssd1306-128x64, ssd1306-128x32, sh1106-128x64] # keep the one that is plugged in
buses: [spi, spi3] # keep the one that the board is set for
supply_volts: 3.3
