# An 8-channel FX2 clone on the PCOG12864P-O's serial bus. docs/bench.md explains every key.
name: desk

# With one Pico plugged in, this may be left out. 'panelrig doctor' lists serial numbers.
# pico: {serial: E660C0D1C7654321}

analyzer:
  driver: fx2lafw # its firmware is in the Debian package sigrok-firmware-fx2lafw
  samplerate: 24 MHz # on a busy USB controller, samples get lost; then use 12 MHz
  skew_ns: 5 # assumed; measure yours

channels: {sck: D0, mosi: D1, cs: D2, dc: D3, mark: D4, res: D5, vdd_en: D6}

module: pcog12864p
buses: [spi]
supply_volts: 3.0
