# A TFT board that is set for SPI. docs/bench.md explains every key.
name: tft-spi

analyzer:
  driver: fx2lafw
  samplerate: 24 MHz
  skew_ns: 5 # assumed; measure yours

channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6}

module: [st7735s-128x160, st7789v-240x240, ili9341-240x320] # keep the one that is plugged in
buses: [spi, spi3] # keep the one that the board is set for
supply_volts: 3.3
