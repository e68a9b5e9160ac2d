/*
 * What comes before a proper reset is not the module's business: pins twitch while a host boots.
 * It is put aside at the reset, and dropped once traffic follows. A chip that was really started
 * ends the prelude for good.
 */
#pragma once

#include "decoders/model/model.h"

struct prelude {
    bool over;
    bool put_aside;
    struct measures measures;
    struct findings findings;

    /* What was dropped. */
    int64_t until_ps; /* NO_TIME if nothing was */
    uint64_t bytes;
    uint64_t finding_count;
    int64_t reset_ps;
};

/* As a reset begins, before the model hears of it. */
void prelude_end_if_started(struct prelude *prelude, const struct model *model);

/* As a proper reset ends. Findings after `until_ps` stay. */
void prelude_put_aside(struct prelude *prelude, struct model *model, int64_t until_ps);
void prelude_drop(struct prelude *prelude, struct model *model);

/* With no traffic after the reset, what came before it is all that there is to judge. */
void prelude_finish(struct prelude *prelude, struct model *model);
