# The pins are those of section 4.1 of the module's sheet.
heading: PCOG12864P-O on SPI, 8080 or 6800
modules: [pcog12864p]
buses: [spi, 8080, 6800]
bench: pcog12864p
volts: 3.0 V
channels: {d0: 0, d1: 1, d2: 2, d3: 3, d4: 4, d5: 5, d6: 6, d7: 7,
           wr: 8, rd: 9, dc: 10, cs: 11, mark: 12, res: 13, vdd_en: 14}
parts: [switch, data, control, analyzer, pico-with-3v3]

title: PCOG12864P-O
pins:
  - {pin: 1, name: VSS, net: GND}
  - {pin: 2, name: VDD, net: rail, note: 2.9 to 3.1 V}
  - {pin: 3, name: NC}
  - {pin: 4, name: /RES, signal: res}
  - {pin: 5, name: /CS1, signal: cs}
  - {pin: 6, name: RS, signal: dc}
  - {pin: 7, name: R/W, signal: wr, note: /WR on 8080}
  - {pin: 8, name: E, signal: rd, note: /RD on 8080}
  - {pin: 9, name: D0, signal: d0}
  - {pin: 10, name: D1, signal: d1}
  - {pin: 11, name: D2, signal: d2}
  - {pin: 12, name: D3, signal: d3}
  - {pin: 13, name: D4, signal: d4}
  - {pin: 14, name: D5, signal: d5}
  - {pin: 15, name: D6, signal: d6, note: the clock on SPI}
  - {pin: 16, name: D7, signal: d7, note: the data on SPI}
  - {pin: 17, name: C86, signal: strap1, note: high for 6800}
  - {pin: 18, name: P/S, signal: strap0, note: low for SPI}
  - {pin: 19, name: LED+, net: 5 V backlight, danger: '5 V, 45 mA'}
  - {pin: 20, name: LED-, net: GND}
