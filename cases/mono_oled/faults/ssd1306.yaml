modules: [ssd1306-128x64/spi, ssd1306-128x32/spi]

faults:
  no-charge-pump: {about: 8Dh 14h is left out of the start-up, before_init: [edit: {find: 8D 14}]}
  pump-off:
    about: The start-up is for a board with its own supply for the glass
    case: frame/full
    before_init: [edit: {find: 8D 14, put: 8D 10}]
    caught_by: glass-dark
    says: the charge pump is off
  foreign-opcode: {about: An SH1106's pump voltage is set, after_init: [dc0: 32]}
  vcomh-level: {about: DBh gets 40h, before_init: [edit: {find: DB 20, put: DB 40}]}
  page-overrun:
    about: 20h 00h is left out, so a frame meets page addressing
    case: frame/full
    before_init: [edit: {find: 2E 20 00, put: 2E}]
  window-cut:
    about: The window ends at column 128
    case: frame/full
    after_init: [edit: {find: 21 00 7F, put: 21 00 80}]
  window-order: {about: The window ends before it starts, after_init: [dc0: 21 10 08, dc1: 01]}
  addressing-mode: {about: Page commands come in horizontal addressing, after_init: [dc0: B0 10 00, dc1: 01]}
  column-offset:
    about: A page begins at column 2, as on an SH1106
    after_init:
      - dc0: 20 02 B0 10 02
      - dc1: 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55
      - dc1: 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55
      - dc1: 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55
      - dc1: 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55
  ram-while-scrolling:
    about: A frame is drawn with no 2Eh before it
    case: frame/full
    after_init: [dc0: 26 00 00 07 03 00 FF 2F]
  scroll-order: {about: Scrolling starts with no set-up, after_init: [dc0: 2F 2E]}
