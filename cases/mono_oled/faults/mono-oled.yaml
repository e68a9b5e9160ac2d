# Faults of both chips. They are planted on SPI, where a frame is quick, unless they belong to a bus.
modules: [ssd1306-128x64/spi, ssd1306-128x32/spi, sh1106-128x64/spi]

faults:
  unknown-opcode: {about: The software reset of an ST7565P is sent, after_init: [dc0: E2]}
  parameter-as-data:
    about: The contrast is sent with D/C high, as a TFT wants it
    after_init: [dc0: 81, dc1: 80]
    caught_by: missing-parameter
  parameter-range: {about: A precharge phase has no clocks, after_init: [dc0: D9 F0]}
  ignored-bits: {about: The display offset is 64, after_init: [dc0: D3 40]}
  too-many-rows:
    about: The start-up is for glass of 64 rows
    modules: ssd1306-128x32/spi
    before_init: [edit: {find: A8 1F DA 02, put: A8 3F DA 12}]
    caught_by: row-wiring
  too-few-rows:
    about: The start-up is for glass of 32 rows
    modules: [ssd1306-128x64/spi, sh1106-128x64/spi]
    before_init: [edit: {find: A8 3F DA 12, put: A8 1F DA 02}]
    caught_by: row-wiring
  rows-not-scanned:
    about: The multiplex ratio is 16
    case: frame/full
    after_init: [dc0: A8 0F]
    caught_by: glass-dark
    says: not scanned
  inverted:
    about: The display is set to inverse
    case: frame/full
    after_init: [dc0: A7]
    caught_by: picture
    says: it is inverted
