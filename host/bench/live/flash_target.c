#include "host/bench/live/flash_target.h"

static const struct boot_drive *drive_at(const GArray *drives, size_t index)
{
    return &g_array_index(drives, struct boot_drive, index);
}

static const struct boot_drive *drive_in_folder(const GArray *drives, const char *folder)
{
    for (size_t i = 0; folder && i < drives->len; i++) {
        if (g_strcmp0(drive_at(drives, i)->folder, folder) == 0) {
            return drive_at(drives, i);
        }
    }
    return NULL;
}

static const struct found_pico *pico_on_port(const GArray *picos, const char *port)
{
    for (size_t i = 0; i < picos->len; i++) {
        if (g_strcmp0(g_array_index(picos, struct found_pico, i).path, port) == 0) {
            return &g_array_index(picos, struct found_pico, i);
        }
    }
    return NULL;
}

static bool choose_running(const char *port, const struct found_pico *pico,
                           struct flash_target *target)
{
    *target = (struct flash_target){port, pico};
    if (pico && !pico->runs_the_rig) {
        target->doubt = "the Pico runs other firmware, which would be lost";
    }
    return true;
}

static bool choose_waiting(struct flash_wish wish, const GArray *drives, const char *doubt,
                           struct flash_target *target, GError **error)
{
    const struct boot_drive *named = drive_in_folder(drives, wish.drive);
    if (!named && drives->len > 1) {
        return bench_error(error, "several Picos wait for firmware; name one with --drive");
    }
    const struct boot_drive *lone = drives->len && !wish.drive ? drive_at(drives, 0) : NULL;
    *target = (struct flash_target){.drive = named ? named : lone, .doubt = doubt};
    return true;
}

static bool choose_named(struct flash_wish wish, const GArray *picos, const GArray *drives,
                         struct flash_target *target, GError **error)
{
    g_autoptr(GError) absence = NULL;
    const struct found_pico *pico = wish.port ? NULL : pico_choose(picos, wish.serial, &absence);
    if (pico || wish.port_is_there) {
        return choose_running(pico ? pico->path : wish.port,
                              pico ? pico : pico_on_port(picos, wish.port), target);
    }
    if (drives->len == 0) {
        return wish.port ? bench_error(error, "no Pico is at %s", wish.port)
                         : bench_error(error, "%s", absence->message);
    }
    return choose_waiting(wish, drives,
                          "the bench file's Pico is not plugged in, and a Pico that waits for "
                          "firmware does not tell which it is",
                          target, error);
}

bool flash_target_choose(struct flash_wish wish, const GArray *picos, const GArray *drives,
                         struct flash_target *target, GError **error)
{
    if (wish.port || wish.serial) {
        return choose_named(wish, picos, drives, target, error);
    }
    if (picos->len == 0 || drive_in_folder(drives, wish.drive)) {
        return choose_waiting(wish, drives, NULL, target, error);
    }
    if (drives->len > 0) {
        return choose_waiting(wish, drives,
                              "several Picos are plugged in; the one that waits for firmware "
                              "would be flashed",
                              target, error);
    }
    const struct found_pico *pico = pico_choose(picos, NULL, error);
    return pico && choose_running(pico->path, pico, target);
}

const struct boot_drive *flash_drive_at(const char *place, const GArray *before, const GArray *now)
{
    const struct boot_drive *fresh = NULL;
    size_t fresh_count = 0;
    for (size_t i = 0; i < now->len; i++) {
        const struct boot_drive *drive = drive_at(now, i);
        if (place && g_strcmp0(drive->place, place) == 0) {
            return drive;
        }
        bool was_there = drive_in_folder(before, drive->folder);
        for (size_t k = 0; drive->place && k < before->len; k++) {
            was_there |= g_strcmp0(drive_at(before, k)->place, drive->place) == 0;
        }
        if (!was_there && !(place && drive->place)) {
            fresh = drive;
            fresh_count++;
        }
    }
    return fresh_count == 1 ? fresh : NULL;
}
