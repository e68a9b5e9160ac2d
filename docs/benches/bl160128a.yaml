# The BL160128A on a 16-channel FX2 clone. docs/bench.md explains every key.
name: bl160128a

analyzer:
  driver: fx2lafw
  samplerate: 12 MHz # the most for a 16-channel FX2
  skew_ns: 5 # assumed; measure yours

channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14, vcc_en: 15}

module: bl160128a
buses: [8080, 6800, spi] # keep the one that the module is set for; it ships as 8080
supply_volts: 3.3

# No run starts until you have found out whether pin 16 is the 17 V input, or DISPOFF.
# settings: {external_vcc: true or false}
