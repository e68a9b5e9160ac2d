/* One recording, written as each analyzer's software would write it. */
#pragma once

#include "host/judge/capture/capture.h"
#include "tests/support/wave.h"

struct recorded_change {
    uint64_t sample;
    uint32_t levels; /* bit n is channel n */
};

struct recording {
    uint64_t rate_hz;
    uint64_t sample_count;
    int channel_count;
    const char *names[SIGNAL_COUNT];
    GArray *changes; /* the first is at sample 0 */
};

/* The wave's probed signals under their own names, sampled at this rate. */
struct recording recording_of(const struct wave *wave, uint64_t rate_hz);

enum export_format {
    EXPORT_SIGROK_2,
    EXPORT_SIGROK_1,
    EXPORT_DSVIEW,
    EXPORT_SIGROK_VCD,
    EXPORT_SIMULATOR_VCD,
    EXPORT_SIGROK_CSV,
    EXPORT_SIGROK_TIMED_CSV,
    EXPORT_LOGIC_1_CSV,
    EXPORT_LOGIC_2_CSV,
    EXPORT_LOGIC_2_ISO_CSV,
    EXPORT_KINGST_CSV,
    EXPORT_DSVIEW_CSV,
    EXPORT_WAVEFORMS_CSV,
    EXPORT_SAL_1,
    EXPORT_SAL_2,
    EXPORT_LAC,
    EXPORT_SALEAE_0,
    EXPORT_SALEAE_1,
    EXPORT_FORMAT_COUNT
};

/* Returns the path, whose name says nothing of the format. */
const char *export_recording(const struct recording *recording, enum export_format format);

/* What a digital-N.bin of a .sal file holds. It is trimmed unless `last_shown` is 0. */
struct sal_options {
    uint32_t version;
    uint64_t first_stored;
    uint64_t first_shown;
    uint64_t last_shown;
    void (*spoil)(GString *member); /* optional; for the last channel */
};

const char *export_sal(const char *name, const struct recording *recording,
                       struct sal_options options);
const char *export_lac(const char *name, const struct recording *recording);

/* A ZIP file of names and texts in turn. */
const char *scratch_zip(const char *name, const char *const *members);

/* Every edge of the first channels as "0:3 20:1 ...", in ns and hexadecimal; or the error. */
const char *edges_text(const char *path, uint64_t samplerate_hz);

struct capture *open_capture(const char *path, uint64_t samplerate_hz);

#define assert_edges(path, expected)                                       \
    do {                                                                   \
        const char *found = edges_text(path, 0);                           \
        cr_assert_str_eq(found, expected, "%s gives %.300s", path, found); \
    } while (0)

#define assert_unreadable(path, cause)                                                           \
    do {                                                                                         \
        const char *found = edges_text(path, 0);                                                 \
        cr_assert(g_str_has_prefix(found, "error: ") && strstr(found, cause), "%s gives %.300s", \
                  path, found);                                                                  \
    } while (0)
