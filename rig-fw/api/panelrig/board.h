/*
 * The rig's pin map, as GPIO numbers of a Raspberry Pi Pico. One map serves every module.
 *
 * SCK and MOSI are also D6 and D7. Some controllers have them there, so one wiring serves all of
 * their buses, and it is where the SPI0 block reaches. SDA and SCL are pins of I2C0.
 */
#pragma once

#define PANELRIG_PIN_D0 0 /* to D7 on GPIO 7 */
#define PANELRIG_PIN_SCK 6
#define PANELRIG_PIN_MOSI 7

/* The PIO engine sets these four as a group, so they must stay together and in this order. */
#define PANELRIG_PIN_WR 8 /* R/W on a 6800 bus */
#define PANELRIG_PIN_RD 9 /* E on a 6800 bus */
#define PANELRIG_PIN_DC 10
#define PANELRIG_PIN_CS 11

#define PANELRIG_PIN_DIR 12 /* for a data transceiver: high under power, except round reads */
#define PANELRIG_PIN_RES 13
#define PANELRIG_PIN_BUSY 14 /* the only input */
#define PANELRIG_PIN_MARK 15 /* to the analyzer alone: high for as long as a case runs */
#define PANELRIG_PIN_SDA 16
#define PANELRIG_PIN_SCL 17
#define PANELRIG_PIN_VDD_EN 18 /* to the switch of the logic supply: high is on */
#define PANELRIG_PIN_VCC_EN 19 /* to the switch of the panel supply: high is on */
#define PANELRIG_PIN_STRAP0 20 /* for pins that choose a bus or a font: see the profile */
#define PANELRIG_PIN_STRAP1 21

#define PANELRIG_PIN_COUNT 22
