#include "host/judge/identify/wiring_search.h"

GArray *wirings_list(const struct probes *probes, unsigned buses, const struct channel_map *fixed)
{
    struct wiring_search search = {probes, buses, fixed,
                                   g_array_new(false, false, sizeof(struct wiring))};
    search_parallel_wirings(&search);
    search_serial_wirings(&search);
    return search.wirings;
}
