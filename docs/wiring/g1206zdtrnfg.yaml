# The pins are those of section 5 of the module's sheet.
heading: G1206ZDTRNFG-B1 on SPI
modules: [g1206zdtrnfg]
buses: [spi]
bench: g1206zdtrnfg
volts: 3.0 V
channels: {sck: 0, mosi: 1, cs: 2, dc: 3, mark: 4, res: 5, vdd_en: 6, busy: 7}
parts: [switch, data, control, busy, analyzer, pico-with-3v3]

title: G1206ZDTRNFG-B1
pins:
  - {pin: 1, name: V0, net: V0, danger: 24 V}
  - {pin: 2, name: V4, danger: up to V0}
  - {pin: 3, name: V3, danger: up to V0}
  - {pin: 4, name: V2, danger: up to V0}
  - {pin: 5, name: V1, danger: up to V0}
  - {pin: 6, name: VDD, net: rail}
  - {pin: 7, name: VDDIO, net: rail, note: never above VDD}
  - {pin: 8, name: D/C, signal: dc}
  - {pin: 9, name: CS1, signal: cs}
  - {pin: 10, name: RESET, signal: res}
  - {pin: 11, name: SCLK, signal: sck}
  - {pin: 12, name: SD, signal: mosi}
  - {pin: 13, name: BUSY, signal: busy, pull_down: 47 kΩ, note: an output}
  - {pin: 14, name: VSS, net: GND}
  - {pin: 15, name: VCP1, net: V0, bypass: 'C5, 50 V', danger: 24 V}
  - {pin: 16, name: C1P, flying: 'C1, 50 V', danger: charge pump}
  - {pin: 17, name: C1N, danger: charge pump}
  - {pin: 18, name: VCP2, net: GND, capacitor: 'C6, 50 V', danger: charge pump}
  - {pin: 19, name: C2P, flying: 'C2, 50 V', danger: charge pump}
  - {pin: 20, name: C2N, danger: charge pump}
  - {pin: 21, name: VCP3, net: GND, capacitor: 'C7, 50 V', danger: charge pump}
  - {pin: 22, name: C3P, flying: 'C3, 50 V', danger: charge pump}
  - {pin: 23, name: C3N, danger: charge pump}
  - {pin: 24, name: VCP4, net: GND, capacitor: 'C8, 50 V', danger: charge pump}
  - {pin: 25, name: C4P, flying: 'C4, 50 V', danger: charge pump}
  - {pin: 26, name: C4N, danger: charge pump}
  - {pin: 27, name: VCI, net: rail}
  - {pin: 28, name: VSS, net: GND}
