# The PCOG12864P-O on all three of its buses. docs/bench.md explains every key.
name: pcog12864p

analyzer:
  driver: fx2lafw
  samplerate: 12 MHz # the most for a 16-channel FX2
  skew_ns: 5 # assumed; measure yours

channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}

module: pcog12864p
buses: [spi, 8080, 6800]
supply_volts: 3.0
