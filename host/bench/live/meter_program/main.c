/* Takes one reading through libsigrok, by the order of meter.c. It never sets a supply's outputs.
 */
#include <libsigrok/libsigrok.h>
#include <math.h>
#include <unistd.h>

#include "host/base/json.h"
#include "host/base/process.h"

#define SAMPLES 3

struct samples {
    enum sr_mq quantity;
    enum sr_unit unit;
    int count;
    double sum;
    bool foreign; /* the meter is set to something else */
};

static bool is_of_kind(const struct sr_dev_driver *driver, uint32_t kind)
{
    g_autoptr(GArray) keys = sr_dev_options(driver, NULL, NULL);
    bool found = false;
    for (size_t i = 0; keys && i < keys->len; i++) {
        found |= g_array_index(keys, uint32_t, i) == kind;
    }
    return found;
}

static struct sr_dev_driver *find_driver(struct sr_context *context, const char *name)
{
    for (struct sr_dev_driver **driver = sr_driver_list(context); *driver; driver++) {
        /* The demo driver calls itself a multimeter, and makes its numbers up. */
        if (g_str_equal((*driver)->name, name) && !is_of_kind(*driver, SR_CONF_DEMO_DEV) &&
            (is_of_kind(*driver, SR_CONF_MULTIMETER) ||
             is_of_kind(*driver, SR_CONF_POWER_SUPPLY))) {
            return *driver;
        }
    }
    return NULL;
}

static GSList *with_option(GSList *options, uint32_t key, const char *text)
{
    if (!text) {
        return options;
    }
    struct sr_config *option = g_new(struct sr_config, 1);
    *option = (struct sr_config){key, g_variant_ref_sink(g_variant_new_string(text))};
    return g_slist_append(options, option);
}

static struct sr_dev_inst *open_device(struct sr_context *context, json_object *order,
                                       GError **error)
{
    struct sr_dev_driver *driver = find_driver(context, json_text(order, "driver"));
    if (!driver || sr_driver_init(context, driver) != SR_OK) {
        error_set(error, EXIT_BENCH_ERROR,
                  "libsigrok has no such driver of a multimeter or a supply; see 'sigrok-cli -L'");
        return NULL;
    }
    GSList *options = with_option(NULL, SR_CONF_CONN, json_text(order, "connection"));
    options = with_option(options, SR_CONF_SERIALCOMM, json_text(order, "serialcomm"));
    g_autoptr(GSList) devices = sr_driver_scan(driver, options);
    const char *cause = !devices ? "no instrument answers; check its power and its connection"
                        : devices->next ? "several instruments answer; give one's connection"
                        : sr_dev_open(devices->data) != SR_OK ? "it cannot be opened; is it in use?"
                                                              : NULL;
    if (cause) {
        error_set(error, EXIT_BENCH_ERROR, "%s", cause);
        return NULL;
    }
    return devices->data;
}

static void take_packet(const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet,
                        void *data)
{
    (void)device;
    struct samples *samples = data;
    const struct sr_datafeed_analog *analog = packet->payload;
    if (packet->type != SR_DF_ANALOG || analog->num_samples == 0) {
        return;
    }
    const struct sr_analog_meaning *meaning = analog->meaning;
    const unsigned not_live = SR_MQFLAG_AC | SR_MQFLAG_HOLD | SR_MQFLAG_RELATIVE | SR_MQFLAG_MIN;
    g_autofree float *values =
        g_new0(float, (size_t)analog->num_samples *MAX(1, g_slist_length(meaning->channels)));
    samples->foreign |= meaning->mq != samples->quantity || meaning->unit != samples->unit ||
                        meaning->mqflags & not_live;
    if (sr_analog_to_float(analog, values) == SR_OK) {
        samples->sum += values[0];
        samples->count++;
    }
}

/* A hand-held meter cannot be set, so what it measures is checked on each sample. */
static bool sample_multimeter(struct sr_context *context, struct sr_dev_inst *device,
                              struct samples *samples, GError **error)
{
    if (sr_dev_config_capabilities_list(device, NULL, SR_CONF_MEASURED_QUANTITY) & SR_CONF_SET) {
        sr_config_set(device, NULL, SR_CONF_MEASURED_QUANTITY,
                      g_variant_new("(ut)", samples->quantity, (guint64)SR_MQFLAG_DC));
    }
    sr_config_set(device, NULL, SR_CONF_LIMIT_SAMPLES, g_variant_new_uint64(SAMPLES));
    struct sr_session *session = NULL;
    sr_session_new(context, &session);
    sr_session_dev_add(session, device);
    sr_session_datafeed_callback_add(session, take_packet, samples);
    if (sr_session_start(session) == SR_OK) {
        sr_session_run(session);
    }
    return !samples->foreign ||
           bench_error(error, "set it to DC %s, without hold or a relative reading",
                       samples->quantity == SR_MQ_CURRENT ? "current" : "voltage");
}

static bool sample_supply(struct sr_dev_inst *device, const char *channel, struct samples *samples,
                          GError **error)
{
    GSList *groups = sr_dev_inst_channel_groups_get(device);
    struct sr_channel_group *chosen = !channel && groups && !groups->next ? groups->data : NULL;
    for (GSList *each = groups; each; each = each->next) {
        struct sr_channel_group *group = each->data;
        chosen = g_strcmp0(group->name, channel) == 0 ? group : chosen;
    }
    if (!chosen && groups) {
        return bench_error(error, "give 'channel', one of its %u outputs, such as %s",
                           g_slist_length(groups), ((struct sr_channel_group *)groups->data)->name);
    }
    uint32_t key = samples->quantity == SR_MQ_CURRENT ? SR_CONF_CURRENT : SR_CONF_VOLTAGE;
    for (int i = 0; i < SAMPLES; i++) {
        g_autoptr(GVariant) value = NULL;
        if (sr_config_get(sr_dev_inst_driver_get(device), device, chosen, key, &value) == SR_OK &&
            g_variant_is_of_type(value, G_VARIANT_TYPE_DOUBLE)) {
            samples->sum += g_variant_get_double(value);
            samples->count++;
        }
    }
    return true;
}

static bool measure(json_object *order, json_object *reply, GError **error)
{
    struct sr_context *context = NULL;
    sr_log_loglevel_set(SR_LOG_NONE);
    if (sr_init(&context) != SR_OK) {
        return bench_error(error, "libsigrok did not start");
    }
    struct sr_dev_inst *device = open_device(context, order, error);
    if (!device) {
        return false;
    }
    bool is_supply = is_of_kind(sr_dev_inst_driver_get(device), SR_CONF_POWER_SUPPLY);
    struct samples samples = json_integer(order, "current")
                                 ? (struct samples){SR_MQ_CURRENT, SR_UNIT_AMPERE}
                                 : (struct samples){SR_MQ_VOLTAGE, SR_UNIT_VOLT};
    bool sampled = is_supply ? sample_supply(device, json_text(order, "channel"), &samples, error)
                             : sample_multimeter(context, device, &samples, error);
    const char *vendor = sr_dev_inst_vendor_get(device);
    g_autofree char *name = g_strjoin(" ", vendor ? vendor : "", sr_dev_inst_model_get(device),
                                      sr_dev_inst_sernum_get(device), NULL);
    sr_dev_close(device);
    if (!sampled) {
        return false;
    }
    if (samples.count < SAMPLES) {
        return bench_error(error, "its replies hold no reading");
    }
    if (!(fabs(samples.sum) < 1e30)) { /* SCPI says 9.9E37 */
        return bench_error(error, "it is overloaded; choose a higher range, and look for a short");
    }
    json_set_text(reply, "name", g_strstrip(name));
    json_set_flag(reply, "supply", is_supply);
    json_object_object_add(reply, "value", json_object_new_double(samples.sum / samples.count));
    return true;
}

int main(void)
{
    json_object *order = json_socket_receive(PROCESS_SOCKET_FD, G_MAXINT);
    json_object *reply = json_object_new_object();
    GError *error = NULL;
    if (order) {
        measure(order, reply, &error);
    }
    if (error) {
        json_set_text(reply, "error", error->message);
    }
    json_socket_send(PROCESS_SOCKET_FD, reply);
    _exit(EXIT_PASS); /* past the leak check: several of libsigrok's drivers leak */
}
