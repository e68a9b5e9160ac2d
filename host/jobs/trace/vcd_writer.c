#include "host/jobs/trace/vcd_writer.h"

#include <errno.h>
#include <inttypes.h>

#define FIRST_CODE 'A'

bool vcd_writer_open(struct vcd_writer *writer, const char *path, const char *const names[32],
                     GError **error)
{
    *writer = (struct vcd_writer){fopen(path, "we"), .written = UINT32_MAX};
    if (!writer->file) {
        return bench_error(error, "%s: %s", path, g_strerror(errno));
    }
    fputs("$version panelrig trace, emulated $end\n$timescale 1 ns $end\n$scope module pico $end\n",
          writer->file);
    for (int channel = 0; channel < 32; channel++) {
        if (names[channel]) {
            fprintf(writer->file, "$var wire 1 %c %s $end\n", FIRST_CODE + channel, names[channel]);
            writer->channels |= 1U << channel;
        }
    }
    fputs("$upscope $end\n$enddefinitions $end\n", writer->file);
    return true;
}

/* By hand, since printf would take as long as the emulator. */
static void flush(struct vcd_writer *writer)
{
    uint32_t changed = writer->at_ns ? writer->levels ^ writer->written : UINT32_MAX;
    char line[24 + 3 * 32];
    char *start = line + 21;
    char *end = start;
    int64_t rest = writer->at_ns;
    do {
        *--start = (char)('0' + rest % 10);
    } while ((rest /= 10) > 0);
    *--start = '#';
    *end++ = '\n';
    for (uint32_t left = changed & writer->channels; left; left &= left - 1) {
        *end++ = (char)('0' + (writer->levels >> __builtin_ctz(left) & 1));
        *end++ = (char)(FIRST_CODE + __builtin_ctz(left));
        *end++ = '\n';
    }
    if (changed & writer->channels) {
        fwrite_unlocked(start, 1, (size_t)(end - start), writer->file);
    }
    writer->written = writer->levels;
}

void vcd_writer_set(struct vcd_writer *writer, int64_t at_ps, uint32_t levels)
{
    int64_t at_ns = (at_ps + PS_PER_NS - 1) / PS_PER_NS;
    if (at_ns > writer->at_ns) {
        flush(writer);
        writer->at_ns = at_ns;
    }
    writer->levels = levels;
}

bool vcd_writer_close(struct vcd_writer *writer, int64_t end_ps, GError **error)
{
    flush(writer);
    fprintf(writer->file, "#%" PRId64 "\n", MAX(end_ps / PS_PER_NS, writer->at_ns + 1));
    bool failed = ferror(writer->file);
    return (fclose(g_steal_pointer(&writer->file)) == 0 && !failed) ||
           bench_error(error,
                       "the capture could not be written in %s; free some room, or set TMPDIR",
                       g_get_tmp_dir());
}
