/*
 * Runs one of sigrok's stock bus decoders. It has a process of its own because it brings Python
 * with it, and because libsigrokdecode 0.5.3 can abort as it shuts down.
 */
#include "decoders/core/basics.h"
#include "host/base/process.h"
#include "host/judge/cross_check/cross_check_wire.h"

#include <libsigrokdecode/libsigrokdecode.h>
#include <string.h>
#include <unistd.h>

#define MAX_STOCK_CHANNELS 9

/* Only the order of the samples counts, but some decoders will not start without a rate. */
#define NOMINAL_RATE_HZ 1000000

static const struct stock_decoder {
    const char *id;
    const char *byte_classes; /* a pattern for the annotations that hold a byte */
    const char *option;
    const char *option_value;
    struct {
        const char *id;
        int bit;
    } channels[MAX_STOCK_CHANNELS];
} stock_decoders[] = {
    {"spi",
     "^mosi-data$",
     NULL,
     NULL,
     {{"clk", STOCK_CLOCK_BIT}, {"mosi", STOCK_DATA_BIT}, {"cs", STOCK_SELECT_BIT}}},
    {"i2c",
     "^(address|data)-(read|write)$",
     "address_format",
     "unshifted",
     {{"scl", STOCK_CLOCK_BIT}, {"sda", STOCK_DATA_BIT}}},
    {"parallel",
     "^items?$",
     NULL,
     NULL,
     {{"clk", STOCK_CLOCK_BIT},
      {"d0", 0},
      {"d1", 1},
      {"d2", 2},
      {"d3", 3},
      {"d4", 4},
      {"d5", 5},
      {"d6", 6},
      {"d7", 7}}},
};

struct listener {
    uint64_t byte_classes; /* bit n stands for annotation class n */
    GByteArray *bytes;
};

/* The last text of an annotation is its shortest: the byte in hexadecimal, or I2C's R or W. */
static void take_annotation(struct srd_proto_data *data, void *context)
{
    struct listener *listener = context;
    const struct srd_proto_data_annotation *annotation = data->data;
    guint64 byte = 0;
    if (listener->byte_classes >> annotation->ann_class & 1 &&
        g_ascii_string_to_unsigned(annotation->ann_text[g_strv_length(annotation->ann_text) - 1],
                                   16, 0, UINT16_MAX, &byte, NULL)) {
        g_byte_array_append(listener->bytes, &(uint8_t){(uint8_t)byte}, 1);
    }
}

static GHashTable *new_variant_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_variant_unref);
}

static struct srd_session *start_session(const struct stock_decoder *stock, const char *word_bits,
                                         struct listener *listener)
{
    struct srd_session *session = NULL;
    if (srd_init(NULL) != SRD_OK || srd_decoder_load(stock->id) != SRD_OK ||
        srd_session_new(&session) != SRD_OK) {
        return NULL;
    }
    int class = 0;
    for (GSList *item = srd_decoder_get_by_id(stock->id)->annotations; item; item = item->next) {
        bool holds_byte = g_regex_match_simple(stock->byte_classes, *(char **)item->data, 0, 0);
        listener->byte_classes |= (uint64_t)holds_byte << class ++;
    }
    g_autoptr(GHashTable) options = new_variant_table();
    g_autoptr(GHashTable) channels = new_variant_table();
    if (stock->option) {
        g_hash_table_insert(options, (char *)stock->option,
                            g_variant_ref_sink(g_variant_new_string(stock->option_value)));
    }
    if (word_bits) {
        GVariant *size = g_variant_new_int64(g_ascii_strtoll(word_bits, NULL, 10));
        g_hash_table_insert(options, (char *)"wordsize", g_variant_ref_sink(size));
    }
    for (size_t i = 0; i < MAX_STOCK_CHANNELS && stock->channels[i].id; i++) {
        g_hash_table_insert(channels, (char *)stock->channels[i].id,
                            g_variant_ref_sink(g_variant_new_int32(stock->channels[i].bit)));
    }
    struct srd_decoder_inst *instance = srd_inst_new(session, stock->id, options);
    bool ready =
        instance && srd_inst_channel_set_all(instance, channels) == SRD_OK &&
        srd_pd_output_callback_add(session, SRD_OUTPUT_ANN, take_annotation, listener) == SRD_OK &&
        srd_session_metadata_set(session, SRD_CONF_SAMPLERATE,
                                 g_variant_new_uint64(NOMINAL_RATE_HZ)) == SRD_OK &&
        srd_session_start(session) == SRD_OK;
    return ready ? session : NULL;
}

static void serve(const struct stock_decoder *stock, const char *word_bits)
{
    static stock_sample samples[STOCK_MAX_SAMPLES];
    struct listener listener = {.bytes = g_byte_array_new()};
    struct srd_session *session = start_session(stock, word_bits, &listener);
    uint32_t count = 0;
    for (uint64_t done = 0;
         session && socket_receive(PROCESS_SOCKET_FD, &count, sizeof count, STOCK_TIMEOUT_MS) &&
         count <= STOCK_MAX_SAMPLES &&
         socket_receive(PROCESS_SOCKET_FD, samples, count * sizeof *samples, STOCK_TIMEOUT_MS) &&
         srd_session_send(session, done, done + count, (const uint8_t *)samples,
                          count * sizeof *samples, sizeof *samples) == SRD_OK;
         done += count) {
        uint32_t size = listener.bytes->len;
        socket_send(PROCESS_SOCKET_FD, &size, sizeof size);
        socket_send(PROCESS_SOCKET_FD, listener.bytes->data, size);
        g_byte_array_set_size(listener.bytes, 0);
    }
}

/* Takes a decoder's id, and for SPI perhaps the bits of a word, whose last eight are the byte. */
int main(int argc, char **argv)
{
    for (size_t i = 0; i < COUNT_OF(stock_decoders) && argc >= 2; i++) {
        if (strcmp(argv[1], stock_decoders[i].id) == 0) {
            serve(&stock_decoders[i], argv[2]);
            _exit(EXIT_PASS);
        }
    }
    g_printerr("This program is started by 'panelrig check --cross-check'.\n");
    return EXIT_BAD_INPUT;
}
