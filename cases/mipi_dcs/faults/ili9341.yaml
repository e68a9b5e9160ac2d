# Faults whose symbols or opcodes are the ILI9341's own.
faults:
  fast-read-clock:
    about: A serial read runs at 8 MHz
    modules: [ili9341-240x320]
    after_init: [phases_ns: {write_strobe: 64, write_gap: 64}, dc0: 0A 00]
    caught_by: trc
  short-read-high:
    about: A serial read has short high phases
    modules: [ili9341-240x320]
    after_init: [phases_ns: {write_strobe: 160, write_gap: 48}, dc0: 0A 00]
    caught_by: trdh
  short-read-low:
    about: A serial read has short low phases
    modules: [ili9341-240x320]
    after_init: [phases_ns: {write_strobe: 48, write_gap: 160}, dc0: 0A 00]
    caught_by: trdl
  fast-read-clock-3-wire:
    about: A serial read runs at 8 MHz
    modules: [ili9341-240x320/spi3]
    after_init: [phases_ns: {write_strobe: 64, write_gap: 64}, dc0: 0A 00]
    caught_by: tscycr
  short-read-high-3-wire:
    about: A serial read has short high phases
    modules: [ili9341-240x320/spi3]
    after_init: [phases_ns: {write_strobe: 160, write_gap: 48}, dc0: 0A 00]
    caught_by: tshr
  short-read-low-3-wire:
    about: A serial read has short low phases
    modules: [ili9341-240x320/spi3]
    after_init: [phases_ns: {write_strobe: 48, write_gap: 160}, dc0: 0A 00]
    caught_by: tslr
  fast-ram-read:
    about: RAM is read as fast as a register
    modules: [ili9341-240x320/8080]
    after_init: [phases_ns: {read_strobe: 200, read_gap: 104}, dc0: 2E, read1: 4]
    caught_by: trcfm
  short-ram-read:
    about: RAM is read with the strobe for a register
    modules: [ili9341-240x320/8080]
    after_init: [phases_ns: {read_strobe: 200, read_gap: 400}, dc0: 2E, read1: 4]
    caught_by: trdlfm
  nvm-key:
    about: The NVM gets a key
    modules: [ili9341-240x320]
    after_init: [dc0: D1, dc1: 00 00 00]
    caught_by: nvm-command
