# A Saleae Logic16 on both panels of the Tianma module. docs/bench.md explains every key.
name: incoming-goods

analyzer:
  driver: saleae-logic16 # libsigrok needs the firmware files from the vendor's software
  # Rate times channels may be 300 M at most. Only the channels of one bus are sampled at a time.
  samplerate: 16 MHz
  skew_ns: 2 # assumed; measure yours

# Sixteen channels hold both buses, the marker and reset. The order of power-up goes unjudged.
channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, scl: 14, sda: 15}

module: [tm128160-main, tm128160-sub]
buses: [8080, i2c]
supply_volts: 3.0

# The main panel is not switched on until it has the maker's codes for its LCD voltage.
# settings: {bias_code: ?, boost_code: ?, vci_code: ?, regulator_code: ?, contrast_code: ?}
