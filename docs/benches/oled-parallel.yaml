# An OLED board that is set for 8080 or 6800. docs/bench.md explains every key.
name: oled-parallel

analyzer:
  driver: fx2lafw
  samplerate: 12 MHz # the most for a 16-channel FX2
  skew_ns: 5 # assumed; measure yours

channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}

module: [ssd1306-128x64, sh1106-128x64] # keep the one that is plugged in
buses: [8080, 6800] # keep the one that the board is set for
supply_volts: 3.3
