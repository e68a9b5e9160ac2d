# The HTM240128A, for an analyzer whose inputs take 5 V. docs/bench.md explains every key.
name: htm240128a

analyzer:
  driver: fx2lafw
  samplerate: 12 MHz # the most for a 16-channel FX2
  skew_ns: 5 # assumed; measure yours

channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}

module: htm240128a
buses: [8080]
supply_volts: 5.0
