# Faults whose symbols or opcodes differ from the ILI9341's.
faults:
  fast-read-clock:
    about: A serial read runs at 8 MHz
    modules: [st7735s-128x160, st7789v-240x240, st7735s-128x160/spi3, st7789v-240x240/spi3]
    after_init: [phases_ns: {write_strobe: 64, write_gap: 64}, dc0: 0A 00]
    caught_by: tSCYCR
  short-read-high:
    about: A serial read has short high phases
    modules: [st7735s-128x160, st7789v-240x240, st7735s-128x160/spi3, st7789v-240x240/spi3]
    after_init: [phases_ns: {write_strobe: 160, write_gap: 48}, dc0: 0A 00]
    caught_by: tSHR
  short-read-low:
    about: A serial read has short low phases
    modules: [st7735s-128x160, st7789v-240x240, st7735s-128x160/spi3, st7789v-240x240/spi3]
    after_init: [phases_ns: {write_strobe: 48, write_gap: 160}, dc0: 0A 00]
    caught_by: tSLR
  fast-ram-read:
    about: RAM is read as fast as a register
    modules: [st7735s-128x160/8080, st7789v-240x240/8080]
    after_init: [phases_ns: {read_strobe: 200, read_gap: 104}, dc0: 2E, read1: 4]
    caught_by: tRCFM
  short-ram-read:
    about: RAM is read with the strobe for a register
    modules: [st7735s-128x160/8080, st7789v-240x240/8080]
    after_init: [phases_ns: {read_strobe: 200, read_gap: 400}, dc0: 2E, read1: 4]
    caught_by: tRDLFM
  nvm-read:
    about: The chip is told to read its NVM
    modules: [st7735s-128x160]
    after_init: [dc0: DE, dc1: 00 00]
    caught_by: nvm-command
  nvm-enable:
    about: The NVM gets a key
    modules: [st7789v-240x240]
    after_init: [dc0: FA, dc1: 00 00 00 00]
    caught_by: nvm-command
