#include "host/judge/diagnosis/nine_bits.h"

#define EDGES_AT_ONCE 1024

static signal_set filtered(struct nine_bit_filter *filter, signal_set levels)
{
    bool clock_rose = filter->started && levels & ~filter->levels & LINE(SCK);
    filter->started = true;
    filter->levels = levels;
    filter->hiding &= (levels & LINE(SCK)) != 0;
    if (levels & LINE(CS)) {
        filter->framed = true;
        filter->clocks = 0;
    } else if (clock_rose) {
        filter->hiding = filter->clocks == 0;
        filter->dc = !filter->hiding ? filter->dc : levels & LINE(MOSI) ? LINE(DC) : 0;
        filter->clocks = (filter->clocks + 1) % 9;
    }
    levels = (levels & ~LINE(DC) & ~(filter->hiding ? LINE(SCK) : 0)) | filter->dc;
    return filter->framed ? levels : levels | LINE(CS);
}

bool nine_bit_filter_feed(void *context, const struct edge *edges, size_t count)
{
    struct nine_bit_filter *filter = context;
    struct edge batch[EDGES_AT_ONCE];
    bool wanted = true;
    for (size_t done = 0; done < count && wanted; done += EDGES_AT_ONCE) {
        size_t size = MIN(count - done, EDGES_AT_ONCE);
        for (size_t i = 0; i < size; i++) {
            batch[i] =
                (struct edge){edges[done + i].at_ps, filtered(filter, edges[done + i].levels)};
        }
        wanted = filter->next.take(filter->next.context, batch, size);
    }
    return wanted;
}
