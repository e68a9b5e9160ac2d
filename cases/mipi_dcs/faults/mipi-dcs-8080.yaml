modules: [st7735s-128x160/8080, st7789v-240x240/8080, ili9341-240x320/8080]

faults:
  read-write-overlap: {about: RD stays low through a write, after_init: [hold: {rd: low}, dc1: 55 55, hold: {}]}
  stuck-strobe:
    about: WR stays low through a run of bytes
    after_init:
      - hold: {wr: low}
      - dc1: 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA 55 AA
      - hold: {}
  bus-contention: {about: D0 is left an output during a read, after_init: [dc0: 0A, hold: {d0: high}, read1: 2, hold: {}]}
  read-without-command: {about: A byte is read with no read command, after_init: [read1: 2]}
  wrong-read:
    about: The module drives its data lines only after the strobe has ended
    case: read/status
    defect: slow-access=5000
    caught_by: read-mismatch
