# A four-pin OLED board. docs/bench.md explains every key.
name: oled-i2c

analyzer:
  driver: fx2lafw
  samplerate: 12 MHz # the most for a 16-channel FX2
  skew_ns: 5 # assumed; measure yours

channels: {sda: 7, scl: 8, mark: 4, vdd_en: 6}

module: [ssd1306-128x64, ssd1306-128x32, sh1106-128x64] # keep the one that is plugged in
buses: [i2c]
supply_volts: 3.3
settings: {reset_pin: false}
