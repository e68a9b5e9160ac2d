# A DSLogic Plus on the BL160128A's 8080 bus. docs/bench.md explains every key.
name: lab

analyzer:
  # Only for the old model, 2a0e:0020, and with the firmware 1.x that
  # sigrok-fwextract-dreamsourcelab-dslogic installs. That of today's DSView does not work.
  driver: dreamsourcelab-dslogic
  samplerate: 100 MHz # the most for 16 channels; 200 MHz needs all probes on channels 0 to 7
  skew_ns: 2 # assumed; measure yours
  # 256 Mbit over 16 channels: 160 ms. A longer case is sampled more slowly, so that it fits.
  depth_samples: 16M
  options: {voltage_threshold: 1.6-1.6} # the first DSLogic model takes only 1.4-3.6

channels:
  {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
   wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14, vcc_en: 15}

module: bl160128a
buses: [8080]
supply_volts: 3.3

# No run starts until you have found out whether pin 16 is the 17 V input, or DISPOFF.
# settings: {external_vcc: true or false}
