#include <pico/unique_id.h>
#include <tusb.h>

/* Raspberry Pi's identifiers for a CDC port made with the Pico SDK. */
#define VENDOR_ID 0x2E8A
#define PRODUCT_ID 0x000A

#define INTERFACE_COUNT 2
#define ENDPOINT_NOTIFY 0x81
#define ENDPOINT_OUT 0x02
#define ENDPOINT_IN 0x82
#define MAX_CURRENT_MA 500 /* the module may be fed from the same cable */
#define LANGUAGE_US_ENGLISH 0x0409
#define MAX_STRING_LENGTH 31

enum string_index {
    STRING_LANGUAGE,
    STRING_MAKER,
    STRING_PRODUCT,
    STRING_SERIAL
};

static const tusb_desc_device_t device = {
    .bLength = sizeof device,
    .bDescriptorType = TUSB_DESC_DEVICE,
    .bcdUSB = 0x0200,
    .bDeviceClass = TUSB_CLASS_MISC,
    .bDeviceSubClass = MISC_SUBCLASS_COMMON,
    .bDeviceProtocol = MISC_PROTOCOL_IAD,
    .bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
    .idVendor = VENDOR_ID,
    .idProduct = PRODUCT_ID,
    .bcdDevice = 0x0100,
    .iManufacturer = STRING_MAKER,
    .iProduct = STRING_PRODUCT,
    .iSerialNumber = STRING_SERIAL,
    .bNumConfigurations = 1,
};

static const uint8_t configuration[] = {
    TUD_CONFIG_DESCRIPTOR(1, INTERFACE_COUNT, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0,
                          MAX_CURRENT_MA),
    TUD_CDC_DESCRIPTOR(0, 0, ENDPOINT_NOTIFY, 8, ENDPOINT_OUT, ENDPOINT_IN, 64),
};

const uint8_t *tud_descriptor_device_cb(void)
{
    return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(uint8_t index)
{
    (void)index;
    return configuration;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, uint16_t langid)
{
    (void)langid;
    static uint16_t descriptor[1 + MAX_STRING_LENGTH];
    char serial[2 * PICO_UNIQUE_BOARD_ID_SIZE_BYTES + 1];
    pico_get_unique_board_id_string(serial, sizeof serial);
    const char *const strings[] = {
        [STRING_MAKER] = "Raspberry Pi", [STRING_PRODUCT] = "panelrig", [STRING_SERIAL] = serial};
    if (index >= TU_ARRAY_SIZE(strings)) {
        return NULL;
    }
    size_t length = 0;
    if (index == STRING_LANGUAGE) {
        descriptor[++length] = LANGUAGE_US_ENGLISH;
    } else {
        for (const char *c = strings[index]; *c && length < MAX_STRING_LENGTH; c++) {
            descriptor[++length] = (uint8_t)*c;
        }
    }
    descriptor[0] = (uint16_t)(TUSB_DESC_STRING << 8 | 2 * (length + 1));
    return descriptor;
}
