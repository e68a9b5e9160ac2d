# An index goes with RS low and a value with RS high, each as two bytes.
modules: tm128160-main

faults:
  short-command-wait:
    about: The driver gives the oscillator 1 ms to start
    before_init: [neglect: {delays_beyond_us: 1000}]
    caught_by: tOSC
  half-word: {about: A value is sent as one byte, after_init: [dc0: 00 06, dc1: 00, dc0: 00 22]}
  unfinished-word: {about: The last value has lost a byte, at_end: [dc0: 00 06, dc1: 00]}
  lone-zero-index: {about: An index has lost its low byte, after_init: [dc0: 00, dc1: 00 00]}
  foreign-init:
    about: The start-up sequence is an HD66773's
    instead_of_init: [res: high, wait_us: 1000, dc0: 00 0C, dc1: 00 00, dc0: 00 0D, dc1: 04 01, dc0: 00 0E, dc1: 0D 18]
    caught_by: unknown-register
  frame-frequency-index: {about: The frame frequency goes to R08h, before_init: [edit: {find: 00 0B, put: 00 08}]}
  undefined-bits: {about: Power control 2 has its top bits set, after_init: [dc0: 00 0C, dc1: F0 03]}
  device-code: {about: The module is another chip, defect: wrong-id, instead_of_init: [res: high, wait_us: 1000, dc0: 00 00, read1: 2]}
  write-only-register: {about: The entry mode is read back, after_init: [dc0: 00 05, read1: 2]}

  swapped-address-bytes:
    about: The window's columns have their start in the high byte
    before_init: [edit: {dc: 1, after: 16, find: 7F 00, put: 00 7F}]
    caught_by: window-range
  pixels-without-write:
    about: R22h is not selected before the pixels
    case: frame/full
    after_init: [edit: {find: 00 22}]
    caught_by: data-without-write
  address-outside-window: {about: A pixel goes to column 130, after_init: [dc0: 00 21, dc1: 00 82, dc0: 00 22, dc1: FF FF]}
  window-wrap: {about: A frame has one pixel too many, after_init: [dc0: 00 22, dc1: FF FF]}
  address-after-read:
    about: A pixel is read and written back with no new address
    after_init: [dc0: 00 21, dc1: 00 00, dc0: 00 22, read1: 4, dc1: FF FF]
  ram-while-asleep:
    about: A pixel is written in sleep
    after_init: [dc0: 00 21, dc1: 00 00, dc0: 00 03, dc1: 5F 72, dc0: 00 22, dc1: FF FF]

  oscillator-not-started: {about: R00h is written as 0, before_init: [edit: {dc: 1, after: 00, find: 00 01, put: 00 00, once: true}]}
  amplifiers-off: {about: The display runs with AP at 0, after_init: [dc0: 00 03, dc1: 5F 70]}
  lcd-duty: {about: The duty is that of 176 rows, before_init: [edit: {dc: 1, after: 01, find: 00 13, put: 00 15}]}
  duty-range: {about: The duty is that of 256 rows, before_init: [edit: {dc: 1, after: 01, find: 00 13, put: 00 1F}]}
  screen-range: {about: The first screen ends past the duty, after_init: [dc0: 00 14, dc1: AF 00]}
  palette-order: {about: The palette falls, after_init: [dc0: 00 30, dc1: 00 3F, dc0: 00 31, dc1: 00 00]}

  never-on:
    about: R07h never gets D=11
    case: frame/full
    before_init: [edit: {dc: 1, after: 07, find: 00 03, put: 00 00}]
    caught_by: glass-dark
    says: the display is off
  left-asleep:
    about: The start-up ends asleep, and nothing wakes the chip
    case: frame/full
    after_init: [dc0: 00 03, dc1: 5F 72]
    caught_by: glass-dark
    says: the chip is asleep
  no-amplifiers:
    about: A frame is drawn with AP at 0
    case: frame/full
    after_init: [dc0: 00 03, dc1: 5F 70]
    caught_by: glass-dark
    says: the amplifiers are off
  no-oscillator:
    about: A frame is drawn, and R00h was written as 0
    case: frame/full
    before_init: [edit: {dc: 1, after: 00, find: 00 01, put: 00 00, once: true}]
    caught_by: glass-dark
    says: the oscillator was not started
  rows-not-scanned:
    about: The duty is that of 80 rows
    case: frame/full
    before_init: [edit: {dc: 1, after: 01, find: 00 13, put: 00 09}]
    caught_by: glass-dark
    says: rows

  mirrored:
    about: SGS is set, which also brings in the four unused segments
    case: frame/full
    before_init: [edit: {dc: 1, after: 01, find: 00 13, put: 01 13}]
    caught_by: picture
    says: mirrored left to right
