/* Users bring captures of broken drivers, so no traffic may take a model outside its memory. */
#include "tests/support/wave.h"

#define ROUNDS 40
#define TRANSFERS_IN_A_ROUND 1500

/* Mostly opcodes from the table and small or extreme values, since those reach the deepest. */
static uint8_t likely_byte(GRand *random, const struct controller *controller)
{
    static const uint8_t edge_values[] = {0,    0,    0,    1,    0x3F, 0x7F,
                                          0x83, 0x84, 0x9F, 0xA0, 0xAF, 0xFF};
    uint8_t any = (uint8_t)g_rand_int(random);
    const struct command *command =
        &controller->commands[g_rand_int_range(random, 0, (int)controller->command_count)];
    switch (g_rand_int_range(random, 0, 3)) {
    case 0:
        return (uint8_t)(command->code | (any & ~command->mask));
    case 1:
        return edge_values[any % COUNT_OF(edge_values)];
    default:
        return any;
    }
}

static void send_i2c_address(struct model *model, struct transfer transfer)
{
    transfer.op = TRANSFER_START;
    model->module->controller->transfer(model, &transfer);
    transfer.op = TRANSFER_ADDRESS;
    transfer.byte = 0x78;
    model->module->controller->transfer(model, &transfer);
}

static void send_traffic(struct model *model, GRand *random, int64_t *now_ps)
{
    const struct controller *controller = model->module->controller;
    bool dc = false;
    for (int i = 0; i < TRANSFERS_IN_A_ROUND; i++) {
        *now_ps += g_rand_int_range(random, 0, 50) ? 5 * PS_PER_US : 30 * PS_PER_MS;
        dc ^= g_rand_int_range(random, 0, 3) == 0;
        bool reads = controller->answer && g_rand_int_range(random, 0, 12) == 0;
        struct transfer transfer = {*now_ps - PS_PER_US,
                                    *now_ps,
                                    reads ? TRANSFER_READ : TRANSFER_WRITE,
                                    reads ? controller->answer(model, dc, *now_ps)
                                          : likely_byte(random, controller),
                                    dc,
                                    true};
        if (model->module->bus == BUS_I2C && i % 6 == 0) {
            send_i2c_address(model, transfer);
            transfer.byte &= 0xC0;
        }
        controller->transfer(model, &transfer);
    }
}

static void assert_random_traffic_fails(const char *id, uint32_t seed)
{
    g_autoptr(profile_t) profile = profile_load(id, NULL);
    const struct module_spec *module = &profile->buses[0].spec;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    struct analysis *analysis = analysis_new(&(struct analysis_setup){
        .module = module, .bus = module->bus, .probed = ~(signal_set)0, .resolution = {1, 0}});
    const struct edge start[] = {{0, UNPROBED_LEVELS & ~(seed % 2 ? LINE(RES) : 0)},
                                 {PS_PER_S, UNPROBED_LEVELS}};
    int64_t now_ps = 2 * PS_PER_S;
    analysis_feed(analysis, start, COUNT_OF(start));

    send_traffic((struct model *)analysis_model(analysis), random, &now_ps);

    struct result *result = analysis_finish(analysis, now_ps);
    cr_expect_eq(result->verdict, VERDICT_FAIL, "%s, seed %u", id, seed);
    result_free(result);
    analysis_free(analysis);
}

Test(any_traffic, random_bytes_fail_and_do_no_harm)
{
    g_auto(GStrv) ids = profile_installed_ids();
    for (size_t i = 0; ids[i]; i++) {
        for (uint32_t seed = 0; seed < ROUNDS; seed++) {
            assert_random_traffic_fails(ids[i], seed);
        }
    }
}
