#include "host/judge/capture/formats/vcd_selection.h"

#include "host/judge/capture/channel_names.h"

#include <string.h>

/* Enough to show that there is a choice to make. A design has a `clk` in every block. */
#define EQUALS_KEPT 4

bool vcd_user_wants(const struct capture *capture, const char *path)
{
    size_t path_size = strlen(path);
    for (char **name = capture->wanted_names; name && *name; name++) {
        const char *bracket = strrchr(*name, '[');
        const size_t sizes[] = {strlen(*name), bracket ? (size_t)(bracket - *name) : 0};
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            if (sizes[i] == 0 || sizes[i] > path_size) {
                continue;
            }
            const char *tail = path + path_size - sizes[i];
            if ((tail == path || tail[-1] == '.') && !g_ascii_strncasecmp(tail, *name, sizes[i])) {
                return true;
            }
        }
    }
    return false;
}

bool vcd_name_competes(struct vcd_selection *selection, const char *path, bool is_vector)
{
    g_autofree char *name = g_strconcat(path, is_vector ? "[0]" : "", NULL);
    if (!channel_name_is_known(name)) {
        return false;
    }
    bool competes = false;
    for (int bus = 0; bus < BUS_COUNT; bus++) {
        struct name_match match = channel_name_match(name, (enum bus)bus, true);
        int *best = &selection->best_score[bus][match.signal];
        int *equals = &selection->equals[bus][match.signal];
        if (match.score != NO_MATCH && match.score >= *best) {
            *equals = match.score > *best ? 1 : MIN(*equals, EQUALS_KEPT) + 1;
            *best = match.score;
            competes |= *equals <= EQUALS_KEPT;
        }
    }
    return competes;
}
