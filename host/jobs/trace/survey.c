#include "host/jobs/trace/survey.h"

#include "host/judge/identify/channel_advice.h"

#define FEWEST_BUS_EDGES 8
#define FEWEST_PARALLEL_PINS 8

/* The busiest pin with this function, among every `stride`th from `first`, as the chip has them. */
static int busiest(const struct traced_run *recording, enum gpio_function function, int first,
                   int stride)
{
    const struct gpio_activity *gpios = recording->board->gpios;
    int best = NO_CHANNEL;
    for (int gpio = first; gpio < GPIO_COUNT; gpio += stride) {
        if (traced_run_function(recording, gpio) == function && gpios[gpio].edges > 1 &&
            (best == NO_CHANNEL || gpios[gpio].edges > gpios[best].edges)) {
            best = gpio;
        }
    }
    return best;
}

static enum bus guess_bus(const struct traced_run *recording, const struct profile *profile)
{
    int busy_pins = 0;
    for (int gpio = 0; gpio < GPIO_COUNT; gpio++) {
        busy_pins += recording->board->gpios[gpio].edges >= FEWEST_BUS_EDGES;
    }
    bool has_spi = busiest(recording, GPIO_SPI, 2, 4) != NO_CHANNEL;
    bool has_i2c = busiest(recording, GPIO_I2C, 1, 2) != NO_CHANNEL;
    bool is_parallel = busy_pins >= FEWEST_PARALLEL_PINS;
    const struct {
        bool fits;
        enum bus bus;
    } guesses[] = {{has_spi, BUS_SPI},      {has_i2c, BUS_I2C},        {is_parallel, BUS_8080},
                   {is_parallel, BUS_6800}, {busy_pins == 2, BUS_I2C}, {true, BUS_SPI}};
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        if (guesses[i].fits && (!profile || profile_bus(profile, guesses[i].bus))) {
            return guesses[i].bus;
        }
    }
    return profile ? profile->buses[0].bus : BUS_SPI;
}

static void name_pins_of_blocks(const struct traced_run *recording, enum bus bus,
                                struct channel_map *map)
{
    channel_map_clear(map);
    if (bus == BUS_I2C) {
        map->channel_of[SIGNAL_SDA] = busiest(recording, GPIO_I2C, 0, 2);
        map->channel_of[SIGNAL_SCL] = busiest(recording, GPIO_I2C, 1, 2);
    } else if (bus_is_spi(bus)) {
        map->channel_of[SIGNAL_CS] = busiest(recording, GPIO_SPI, 1, 4);
        map->channel_of[SIGNAL_SCK] = busiest(recording, GPIO_SPI, 2, 4);
        map->channel_of[SIGNAL_MOSI] = busiest(recording, GPIO_SPI, 3, 4);
    }
}

/* The advice for a capture's channels serves, since channel n is GPIO n. */
bool survey_guess(const struct traced_run *recording, const struct profile *profile,
                  const char *bus, struct survey *survey, GError **error)
{
    *survey = (struct survey){guess_bus(recording, profile)};
    if (bus && !bus_from_name(bus, &survey->bus)) {
        return input_error(error, "unknown bus '%s'; use " BUS_NAMES_TEXT, bus);
    }
    struct channel_map map;
    name_pins_of_blocks(recording, survey->bus, &map);
    g_autoptr(capture_t) capture = capture_open(recording->capture_path, VCD_RATE_HZ, error);
    struct channel_advice advice;
    if (!capture || !channel_advice(capture, survey->bus, &map, &advice, error)) {
        return false;
    }
    g_free(advice.listing);
    survey->pins = advice.suggestion;
    if (!survey->pins && !(bus_needed_signals(survey->bus) & ~channel_map_signals(&map))) {
        survey->pins = g_strdup_printf("sda=%d,scl=%d", map.channel_of[SIGNAL_SDA],
                                       map.channel_of[SIGNAL_SCL]);
    }
    return true;
}

bool survey_lists(const struct traced_run *recording, int gpio)
{
    return gpio_function_name(traced_run_function(recording, gpio)) ||
           recording->board->ever_driven >> gpio & 1;
}

void survey_add_json(const struct traced_run *recording, const struct survey *survey,
                     json_object *document)
{
    json_set_text(document, "verdict", verdict_name(VERDICT_INCONCLUSIVE));
    json_set_text(document, "bus", bus_name(survey->bus));
    json_set_text(document, "suggested_pins", survey->pins);
    json_object *gpios = json_add_array(document, "gpios");
    for (int gpio = 0; gpio < GPIO_COUNT; gpio++) {
        if (survey_lists(recording, gpio)) {
            json_object *item = json_append_object(gpios);
            json_set_integer(item, "gpio", gpio);
            json_set_text(item, "function",
                          gpio_function_name(traced_run_function(recording, gpio)));
            json_set_flag(item, "driven", recording->board->ever_driven >> gpio & 1);
            json_set_integer(item, "edges", (int64_t)recording->board->gpios[gpio].edges);
        }
    }
}
