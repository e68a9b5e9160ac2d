# The Tianma module's sub panel alone, with the order of power-up. docs/bench.md explains every key.
name: tm128160-sub

analyzer:
  driver: fx2lafw
  samplerate: 24 MHz
  skew_ns: 5 # assumed; measure yours

channels: {scl: 0, sda: 1, mark: 4, res: 5, vdd_en: 6}

module: tm128160-sub
buses: [i2c]
supply_volts: 3.0
