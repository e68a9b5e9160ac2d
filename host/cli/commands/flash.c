#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/bench/bench.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/bench_file.h"
#include "host/bench/live/bench_lock.h"
#include "host/bench/live/flash_target.h"
#include "host/bench/live/usb_tree.h"
#include "host/cli/cli.h"

#define PATIENCE_S 20
#define PAUSE_US 200000
#define HELLO_TIMEOUT_MS 2000

struct flashing {
    const char *port; /* this and the next two may be NULL */
    const char *serial;
    const char *drive;
    const char *image_path;
    const char *build;
    bool forced;
    bool agreed;
    char *place; /* the Pico's socket, once it is known */
};

static char *place_of_port(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    return usb_device_behind(SYSFS_FOLDER, "class/tty", name).place;
}

/* Whether it is the rig's firmware at all goes into `heard`. */
static bool runs_the_build(const struct flashing *job, const char *path, bool *heard,
                           GError **error)
{
    struct serial_port *serial = path ? serial_port_open(path, error) : NULL;
    struct link link = {serial_port_stream(serial), g_random_int(), HELLO_TIMEOUT_MS};
    struct firmware_facts facts;
    bool answered = serial && link_hello(&link, &facts, error);
    serial_port_close(serial);
    *heard = link.heard;
    return answered && (strcmp(facts.hello.build, job->build) == 0 ||
                        bench_error(error, "the Pico still runs the build %s", facts.hello.build));
}

static char *port_after_flashing(const struct flashing *job, GError **error)
{
    if (job->port || job->serial || !job->place) {
        return serial_port_find(job->port, job->serial, error);
    }
    g_autoptr(GArray) picos = serial_ports_of_picos();
    for (size_t i = 0; i < picos->len; i++) {
        const char *path = g_array_index(picos, struct found_pico, i).path;
        g_autofree char *place = place_of_port(path);
        if (g_strcmp0(place, job->place) == 0) {
            return g_strdup(path);
        }
    }
    error_set(error, EXIT_BENCH_ERROR, "the Pico did not come back on USB");
    return NULL;
}

static bool has_come_back(const struct flashing *job, GError **error)
{
    bool heard = false;
    g_autofree char *path = port_after_flashing(job, error);
    return runs_the_build(job, path, &heard, error);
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

static char *await_drive(struct flashing *job, const GArray *before, GError **error)
{
    for (int64_t deadline_us = patience_ends_us(); is_before(deadline_us);) {
        g_autoptr(GArray) drives = boot_drives_find(SYSFS_FOLDER, MOUNT_TABLE, job->drive);
        const struct boot_drive *drive = flash_drive_at(job->place, before, drives);
        if (drive && !job->place) {
            job->place = g_strdup(drive->place);
        }
        if (drive && drive->folder) {
            return g_strdup(drive->folder);
        }
        if (drive && drive->device) {
            boot_drive_mount(drive);
        }
    }
    error_set(error, EXIT_BENCH_ERROR,
              "the Pico's boot drive did not appear; plug the Pico in with BOOTSEL held down, "
              "mount the drive RPI-RP2, and give its folder with --drive");
    return NULL;
}

/* Where nothing tells the Pico's socket, the user's word for its drive is all there is. */
static bool flash(struct flashing *job, struct flash_target target, const GArray *drives,
                  GError **error)
{
    if (target.port) {
        job->place = place_of_port(target.port);
        serial_port_ask_for_bootloader(target.port);
    } else if (target.drive) {
        job->place = g_strdup(target.drive->place);
    }
    const char *known = target.drive ? target.drive->folder : job->place ? NULL : job->drive;
    g_autofree char *folder = known ? g_strdup(known) : await_drive(job, drives, error);
    if (!folder || !boot_drive_write(folder, job->image_path, error)) {
        return false;
    }
    for (int64_t deadline_us = patience_ends_us(); is_before(deadline_us);) {
        if (has_come_back(job, NULL)) {
            return true;
        }
    }
    return has_come_back(job, error);
}

static bool user_agrees(const struct flashing *job, const char *doubt, GError **error)
{
    char answer[8] = "";
    if (!doubt || job->agreed) {
        return true;
    }
    if (isatty(STDIN_FILENO)) {
        fprintf(stderr, "panelrig: %s. Flash it? [y/N] ", doubt);
        if (fgets(answer, sizeof answer, stdin) && g_ascii_tolower(*answer) == 'y') {
            return true;
        }
    }
    return input_error(error, "nothing was flashed: %s; give --yes to go ahead", doubt);
}

/* Other firmware is not even spoken to. A port that USB says nothing about has to be asked. */
static bool flash_if_needed(struct flashing *job, struct flash_target target, const GArray *drives,
                            GError **error)
{
    bool heard = false;
    bool needed = !target.port || target.doubt || !runs_the_build(job, target.port, &heard, NULL);
    if (target.port && !target.pico && !heard) {
        target.doubt =
            "what is on that port does not answer as the rig, and its firmware would be lost";
    }
    needed |= job->forced;
    bool done =
        !needed || (user_agrees(job, target.doubt, error) && flash(job, target, drives, error));
    if (done) {
        printf("The Pico %s runs the build %s.\n", needed ? "now" : "already", job->build);
    }
    return done;
}

/* A Pico in its bootloader has no port, and so cannot be in use. */
static bool choose_and_flash(struct flashing *job, GError **error)
{
    g_autofree char *port = job->port ? realpath(job->port, NULL) : NULL;
    g_autofree char *folder = job->drive ? realpath(job->drive, NULL) : NULL;
    g_autoptr(GArray) picos = serial_ports_of_picos();
    g_autoptr(GArray) drives = boot_drives_find(SYSFS_FOLDER, MOUNT_TABLE, job->drive);
    struct flash_wish wish = {port ? port : job->port, port, job->serial,
                              folder ? folder : job->drive};
    struct flash_target target;
    if (!flash_target_choose(wish, picos, drives, &target, error)) {
        return false;
    }
    int lock = target.port ? bench_lock_take(target.port, error) : -1;
    bool done = (!target.port || lock >= 0) && flash_if_needed(job, target, drives, error);
    if (lock >= 0) {
        close(lock);
    }
    g_clear_pointer(&job->place, g_free);
    return done;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *bench_path = NULL;
    g_autofree char *drive = NULL;
    gboolean forced = false;
    gboolean agreed = false;
    const GOptionEntry own[] = {
        TEXT_OPTION("bench", &bench_path, "The bench file that names the Pico", "FILE"),
        TEXT_OPTION("drive", &drive, "Where the drive RPI-RP2 is mounted", "DIR"),
        FLAG_OPTION("force", &forced, "Flash even if the Pico runs this build"),
        FLAG_OPTION("yes", &agreed, "Replace other firmware, or flash an unknown Pico, unasked"),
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
    struct flashing job = {file ? file->pico_port : NULL,
                           file ? file->pico_serial : NULL,
                           drive,
                           image_path,
                           image.hello.build,
                           forced,
                           agreed};
    return choose_and_flash(&job, error) ? EXIT_PASS : EXIT_BENCH_ERROR;
}

const struct cli_command flash_command = {
    "flash",
    72,
    "[FILE.uf2]",
    "Put the firmware on the Pico",
    "The image is booted on the emulator first, and afterwards the Pico must report its build.\n"
    "The first time, plug the Pico in with its BOOTSEL button held down.\n"
    "It asks before it replaces other firmware, or flashes a Pico that it cannot identify.\n",
    run};
