#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/bench/bench.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/bench_file.h"
#include "host/bench/live/bench_lock.h"
#include "host/bench/live/boot_drive.h"
#include "host/bench/live/serial_port.h"
#include "host/cli/cli.h"

#define PATIENCE_S 20
#define PAUSE_US 200000
#define HELLO_TIMEOUT_MS 2000

struct flashing {
    const char *port; /* this and the serial number may be NULL */
    const char *serial;
    const char *drive;
    const char *image_path;
    const char *build;
};

static bool runs_the_build(const struct flashing *job, GError **error)
{
    g_autofree char *path = serial_port_find(job->port, job->serial, error);
    struct serial_port *serial = path ? serial_port_open(path, error) : NULL;
    struct link link = {serial_port_stream(serial), g_random_int(), HELLO_TIMEOUT_MS};
    struct firmware_facts facts;
    bool answered = serial && link_hello(&link, &facts, error);
    serial_port_close(serial);
    return answered && (strcmp(facts.hello.build, job->build) == 0 ||
                        bench_error(error, "the Pico still runs the build %s", facts.hello.build));
}

static bool is_before(int64_t deadline_us)
{
    g_usleep(PAUSE_US);
    return g_get_monotonic_time() < deadline_us;
}

static int64_t patience_ends_us(void)
{
    return g_get_monotonic_time() + (int64_t)PATIENCE_S * G_USEC_PER_SEC;
}

static char *await_drive(GError **error)
{
    for (int64_t deadline_us = patience_ends_us(); !*error && is_before(deadline_us);) {
        char *folder = boot_drive_find(error);
        if (folder) {
            return folder;
        }
    }
    if (!*error) {
        error_set(error, EXIT_BENCH_ERROR,
                  "no Pico's boot drive appeared; plug the Pico in with BOOTSEL held down, mount "
                  "the drive RPI-RP2, and give its folder with --drive");
    }
    return NULL;
}

static bool flash(const struct flashing *job, const char *port_path, GError **error)
{
    if (port_path) {
        serial_port_ask_for_bootloader(port_path);
    }
    g_autofree char *drive = job->drive ? g_strdup(job->drive) : await_drive(error);
    if (!drive || !boot_drive_write(drive, job->image_path, error)) {
        return false;
    }
    for (int64_t deadline_us = patience_ends_us(); is_before(deadline_us);) {
        if (runs_the_build(job, NULL)) {
            return true;
        }
    }
    return runs_the_build(job, error);
}

/* A Pico without our firmware, or in its bootloader, has no port, and so cannot be in use. */
static bool flash_if_needed(const struct flashing *job, bool forced, GError **error)
{
    g_autofree char *port_path = serial_port_find(job->port, job->serial, NULL);
    int lock = port_path ? bench_lock_take(port_path, error) : -1;
    if (port_path && lock < 0) {
        return false;
    }
    bool needed = forced || !runs_the_build(job, NULL);
    bool done = !needed || flash(job, port_path, error);
    if (done) {
        printf("The Pico %s runs the build %s.\n", needed ? "now" : "already", job->build);
    }
    if (lock >= 0) {
        close(lock);
    }
    return done;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *bench_path = NULL;
    g_autofree char *drive = NULL;
    gboolean forced = false;
    const GOptionEntry own[] = {
        TEXT_OPTION("bench", &bench_path, "The bench file that names the Pico", "FILE"),
        TEXT_OPTION("drive", &drive, "Where the drive RPI-RP2 is mounted", "DIR"),
        FLAG_OPTION("force", &forced, "Flash even if the Pico runs this build"),
        {0}};
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){0, own, 0, 1}, arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(bench_file_t) file = bench_path ? bench_file_load(bench_path, error) : NULL;
    g_autofree char *image_path = *error ? NULL : firmware_image_find(options.operands[0], error);
    struct firmware_facts image;
    if (!image_path || !firmware_image_facts(image_path, &image, error)) {
        return EXIT_BAD_INPUT;
    }
    struct flashing job = {file ? file->pico_port : NULL, file ? file->pico_serial : NULL, drive,
                           image_path, image.hello.build};
    return flash_if_needed(&job, forced, error) ? EXIT_PASS : EXIT_BENCH_ERROR;
}

const struct cli_command flash_command = {
    "flash",
    72,
    "[FILE.uf2]",
    "Put the firmware on the Pico",
    "The image is booted on the emulator first, and afterwards the Pico must report its build.\n"
    "The first time, plug the Pico in with its BOOTSEL button held down.\n",
    run};
