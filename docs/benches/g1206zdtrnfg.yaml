# The G1206ZDTRNFG-B1 on an 8-channel FX2 clone. docs/bench.md explains every key.
name: g1206zdtrnfg

analyzer:
  driver: fx2lafw
  samplerate: 24 MHz
  skew_ns: 5 # assumed; measure yours

channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6, busy: 7}

module: g1206zdtrnfg
buses: [spi]
supply_volts: 3.0
