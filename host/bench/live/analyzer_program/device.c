#include "host/bench/live/analyzer_program/device.h"

#include <string.h>

#include "host/base/text.h"
#include "host/bench/live/analyzer.h"
#include "host/bench/served/probes.h"

/* The option for the stand-in of `panelrig emulate`, which can do more than its driver knows. */
#define SERVED_OPTION "served"

static char *first_logged;
static bool is_served;

bool device_is_served(void)
{
    return is_served;
}

static int keep_logged(void *unused, int level, const char *format, va_list arguments)
{
    (void)unused;
    if (level <= SR_LOG_WARN && !first_logged) {
        first_logged = g_strdup_vprintf(format, arguments);
    }
    return SR_OK;
}

void log_start(void)
{
    sr_log_callback_set(keep_logged, NULL);
}

char *log_take(void)
{
    return g_steal_pointer(&first_logged);
}

static bool is_logic_analyzer(const struct sr_dev_driver *driver)
{
    g_autoptr(GArray) keys = sr_dev_options(driver, NULL, NULL);
    bool analyzes = false;
    for (size_t i = 0; keys && i < keys->len; i++) {
        analyzes |= g_array_index(keys, uint32_t, i) == SR_CONF_LOGIC_ANALYZER;
    }
    return analyzes;
}

static GSList *scan(struct sr_context *context, struct sr_dev_driver *driver,
                    const char *connection)
{
    if (sr_driver_init(context, driver) != SR_OK) {
        return NULL;
    }
    g_autoptr(GVariant) text =
        g_variant_ref_sink(g_variant_new_string(connection ? connection : ""));
    GSList option = {&(struct sr_config){SR_CONF_CONN, text}, NULL};
    return sr_driver_scan(driver, connection ? &option : NULL);
}

static void set_name(json_object *object, const struct sr_dev_inst *device)
{
    const char *vendor = sr_dev_inst_vendor_get(device);
    g_autofree char *name =
        g_strjoin(" ", vendor ? vendor : "", sr_dev_inst_model_get(device), NULL);
    json_set_text(object, "name", g_strstrip(name));
}

/* Without a connection, drivers look only on USB. The demo driver always finds its own device. */
void devices_list(struct sr_context *context, json_object *reply)
{
    json_object *list = json_add_array(reply, "devices");
    for (struct sr_dev_driver **driver = sr_driver_list(context); *driver; driver++) {
        if (!is_logic_analyzer(*driver) || strcmp((*driver)->name, "demo") == 0) {
            continue;
        }
        g_autoptr(GSList) devices = scan(context, *driver, NULL);
        for (GSList *each = devices; each; each = each->next) {
            json_object *entry = json_append_object(list);
            json_set_text(entry, "driver", (*driver)->name);
            set_name(entry, each->data);
        }
    }
}

static struct sr_dev_driver *find_driver(struct sr_context *context, const char *name,
                                         GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (struct sr_dev_driver **driver = sr_driver_list(context); *driver; driver++) {
        if (strcmp((*driver)->name, name) == 0) {
            return *driver;
        }
        if (is_logic_analyzer(*driver)) {
            g_ptr_array_add(names, (void *)(*driver)->name);
        }
    }
    g_ptr_array_add(names, NULL);
    g_autofree char *mend = suggest_name(name, (const char *const *)names->pdata);
    error_set(error, EXIT_BAD_INPUT, "libsigrok has no driver '%s'; %s", name, mend);
    return NULL;
}

bool device_can_set(const struct sr_dev_inst *device, uint32_t key)
{
    return sr_dev_config_capabilities_list(device, NULL, (int)key) & SR_CONF_SET;
}

bool device_set(const struct sr_dev_inst *device, uint32_t key, GVariant *value, GError **error)
{
    return sr_config_set(device, NULL, key, value) == SR_OK ||
           bench_error(error, "the analyzer refused its setting %s",
                       sr_key_info_get(SR_KEY_CONFIG, key)->id);
}

/* In the spellings of sigrok-cli. */
static GVariant *parse_option(int type, const char *text)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    bool flag = false;
    uint64_t whole = 0;
    double low = 0;
    double high = 0;
    switch (type) {
    case SR_T_STRING:
        return g_variant_new_string(text);
    case SR_T_BOOL:
        return parse_flag(text, &flag) ? g_variant_new_boolean(flag) : NULL;
    case SR_T_UINT64:
        return sr_parse_sizestring(text, &whole) == SR_OK ? g_variant_new_uint64(whole) : NULL;
    case SR_T_FLOAT:
        return parse_number(text, &low) ? g_variant_new_double(low) : NULL;
    case SR_T_DOUBLE_RANGE:
        return g_strv_length(ends) == 2 && parse_number(ends[0], &low) &&
                       parse_number(ends[1], &high)
                   ? g_variant_new("(dd)", low, high)
                   : NULL;
    default:
        return NULL;
    }
}

static bool set_options(const struct sr_dev_inst *device, json_object *options, GError **error)
{
    json_object_object_foreach(options, name, text)
    {
        if (strcmp(name, SERVED_OPTION) == 0 &&
            strcmp(sr_dev_inst_driver_get(device)->name, "beaglelogic") == 0 &&
            parse_flag(json_object_get_string(text), &is_served)) {
            continue;
        }
        const struct sr_key_info *key = sr_key_info_name_get(SR_KEY_CONFIG, name);
        GVariant *value = key && device_can_set(device, key->key)
                              ? parse_option(key->datatype, json_object_get_string(text))
                              : NULL;
        if (!value || !device_set(device, key->key, value, NULL)) {
            return input_error(error, "the analyzer does not take %s: %s; see 'sigrok-cli --show'",
                               name, json_object_get_string(text));
        }
    }
    return true;
}

struct sr_dev_inst *device_open(struct sr_context *context, json_object *order, GError **error)
{
    struct sr_dev_driver *driver = find_driver(context, json_text(order, "driver"), error);
    if (!driver) {
        return NULL;
    }
    g_free(log_take());
    g_autoptr(GSList) devices = scan(context, driver, json_text(order, "connection"));
    if (!devices || devices->next) {
        error_set(error, EXIT_BENCH_ERROR,
                  devices ? "several analyzers answer to the driver %s; give one's connection"
                          : "no analyzer answers to the driver %s; is it plugged in?",
                  driver->name);
        return NULL;
    }
    if (sr_dev_open(devices->data) != SR_OK) {
        error_set(error, EXIT_BENCH_ERROR,
                  "the analyzer cannot be opened: it is in use, the udev rules are missing, or "
                  "libsigrok lacks its firmware file");
        return NULL;
    }
    return set_options(devices->data, json_object_object_get(order, "options"), error)
               ? devices->data
               : NULL;
}

static GVariant *listed(const struct sr_dev_inst *device, uint32_t key)
{
    GVariant *list = NULL;
    bool can_list = sr_dev_config_capabilities_list(device, NULL, (int)key) & SR_CONF_LIST;
    if (!can_list ||
        sr_config_list(sr_dev_inst_driver_get(device), device, NULL, key, &list) != SR_OK) {
        return NULL;
    }
    return list;
}

static void describe_rates(const struct sr_dev_inst *device, json_object *reply)
{
    g_autoptr(GVariant) offer = listed(device, SR_CONF_SAMPLERATE);
    const GVariantType *type = G_VARIANT_TYPE("at");
    g_autoptr(GVariant) list = offer ? g_variant_lookup_value(offer, "samplerates", type) : NULL;
    g_autoptr(GVariant) range =
        offer ? g_variant_lookup_value(offer, "samplerate-steps", type) : NULL;
    gsize count = 0;
    if (range) {
        const uint64_t *min_max_step = g_variant_get_fixed_array(range, &count, sizeof(uint64_t));
        json_set_integer(reply, "min_rate_hz", (int64_t)min_max_step[0]);
        json_set_integer(reply, "max_rate_hz", (int64_t)min_max_step[1]);
        return;
    }
    json_object *rates = json_add_array(reply, "rates_hz");
    const uint64_t *rates_hz =
        list ? g_variant_get_fixed_array(list, &count, sizeof(uint64_t)) : NULL;
    for (gsize i = 0; rates_hz && i < count; i++) {
        json_object_array_add(rates, json_object_new_int64((int64_t)rates_hz[i]));
    }
}

/* The channels and rates of the analyzers that it may stand in for. */
static void describe_stand_in(json_object *reply)
{
    static const int rates_khz[] = {100,    200,    250,    500,    1000,  2000,  3000,  4000,
                                    5000,   6000,   6250,   8000,   10000, 12000, 12500, 16000,
                                    20000,  24000,  25000,  32000,  40000, 50000, 80000, 100000,
                                    125000, 200000, 250000, 400000, 500000};
    json_object *rates = json_add_array(reply, "rates_hz");
    for (size_t i = 0; i < COUNT_OF(rates_khz); i++) {
        json_object_array_add(rates, json_object_new_int64((int64_t)1000 * rates_khz[i]));
    }
    json_object *names = json_add_array(reply, "channels");
    for (int channel = 0; channel < SERVED_CHANNELS; channel++) {
        g_autofree char *name = g_strdup_printf("%d", channel);
        json_object_array_add(names, json_object_new_string(name));
    }
}

void device_describe(struct sr_dev_inst *device, json_object *reply)
{
    set_name(reply, device);
    json_object *names = json_add_array(reply, "channels");
    for (GSList *each = sr_dev_inst_channels_get(device); each; each = each->next) {
        const struct sr_channel *channel = each->data;
        if (channel->type == SR_CHANNEL_LOGIC && channel->index < ANALYZER_MAX_CHANNELS) {
            json_object_array_put_idx(names, (size_t)channel->index,
                                      json_object_new_string(channel->name));
        }
    }
    describe_rates(device, reply);
    if (is_served) {
        describe_stand_in(reply);
    }
    json_set_flag(reply, "takes_limit", device_can_set(device, SR_CONF_LIMIT_SAMPLES));
    g_autoptr(GVariant) depth = listed(device, SR_CONF_LIMIT_SAMPLES);
    if (depth && g_variant_is_of_type(depth, G_VARIANT_TYPE("(tt)"))) {
        guint64 most = 0;
        g_variant_get_child(depth, 1, "t", &most);
        json_set_integer(reply, "max_samples", (int64_t)most);
    }
}
