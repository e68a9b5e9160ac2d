# The pins are those of section 5.2 of the module's sheet.
heading: TM128160GKFWG, the main panel on 8080 and the sub panel on I2C
modules: [tm128160-main, tm128160-sub]
buses: [8080, i2c]
bench: logic16
volts: 3.0 V
channels: {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
           wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, scl: 14, sda: 15}
parts: [switch, data, control, analyzer, pico-with-3v3]

title: TM128160GKFWG
pins:
  - {pin: 1, name: VBAT, net: 3.8 V supply, danger: 3.6 to 4.5 V}
  - {pin: 2, name: VBAT, net: 3.8 V supply, danger: 3.6 to 4.5 V}
  - {pin: 3, name: GND, net: GND}
  - {pin: 4, name: DISP-RST, signal: res}
  - {pin: 5, name: SDA, signal: sda, pull_up: 3.3 kΩ, note: sub panel}
  - {pin: 6, name: SCL, signal: scl, pull_up: 3.3 kΩ, note: sub panel}
  - {pin: 7, name: LED-EN, net: GND, note: low lights the backlight}
  - {pin: 8, name: ON-OFF, signal: vdd_en, note: past the transceivers}
  - {pin: 9, name: VIBRATOR, danger: not used}
  - {pin: 10, name: LCD-CS, signal: cs}
  - {pin: 11, name: RS, signal: dc}
  - {pin: 12, name: WR, signal: wr}
  - {pin: 13, name: RD, signal: rd}
  - {pin: 14, name: DB0, signal: d0}
  - {pin: 15, name: DB1, signal: d1}
  - {pin: 16, name: DB2, signal: d2}
  - {pin: 17, name: DB3, signal: d3}
  - {pin: 18, name: DB4, signal: d4}
  - {pin: 19, name: DB5, signal: d5}
  - {pin: 20, name: DB6, signal: d6}
  - {pin: 21, name: DB7, signal: d7}
  - {pin: 22, name: SP+, danger: not used}
  - {pin: 23, name: SP-, danger: not used}
  - {pin: 24, name: REC+, danger: not used}
  - {pin: 25, name: GND, net: GND}
  - {pin: 26, name: GND, net: GND}
  - {pin: 27, name: REC-, danger: not used}
  - {pin: 28, name: LED-B, danger: not used}
  - {pin: 29, name: LED-G, danger: not used}
  - {pin: 30, name: LED-R, danger: not used}
