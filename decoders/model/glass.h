/*
 * Whether what was written to RAM ever reaches the eye. A model only says what its chip shows at
 * the moment, as a view; the watch follows the views and the writes through the capture.
 *
 * RAM is cut into strips that are shown or hidden as a whole. For most chips a strip is a row.
 */
#pragma once

#include "decoders/core/basics.h"

#define STRIP_COUNT 2048
#define UNKNOWN_STRIP (STRIP_COUNT) /* for a byte whose place is not known */

/* A bus that is quiet for this long has said all that it had to say. */
#define REST_PS PS_PER_S

struct model;

enum glass_state {
    GLASS_UNKNOWN,
    GLASS_DARK,
    GLASS_SHOWING
};

struct glass {
    enum glass_state state;
    const char *cause; /* why it is not showing, as a clause that names the command */
    bool unasked;      /* no driver wants this, unlike sleep or a picture that waits its turn */
};

struct strips {
    uint8_t bits[STRIP_COUNT / 8 + 1];
};

struct view {
    struct glass glass;
    struct strips seen;       /* on the glass, while that is showing */
    struct strips withheld;   /* meant for the glass, but kept off it by a setting */
    struct glass withholding; /* that setting */
    bool may_be_meant;        /* drivers also use it to show one part, and hold back another */
};

/* A picture that has not been on the glass. */
struct loss {
    struct glass glass; /* no cause: nothing is lost */
    int64_t at_ps;
    bool final;        /* the capture shows that it will not get there */
    bool may_be_meant; /* as in the view */
};

struct glass_watch {
    struct view view;
    struct strips unseen;     /* they got part of a picture, and have not been shown since */
    uint64_t drawn;           /* writes that were not blank, since the last start */
    bool lit;                 /* the glass has been showing since then */
    bool shown;               /* and with a picture on it */
    bool wiped;               /* that start was a reset of a glass that was showing */
    int64_t waiting_from_ps;  /* of the oldest unseen strip, or NO_TIME */
    uint64_t repaints_before; /* at that time */
    bool rested;              /* since that time */
    int64_t active_ps;        /* the last write or reset */
    struct loss earlier_loss; /* to a reset, or with the supply */
};

static inline void strips_add(struct strips *strips, int strip)
{
    strips->bits[strip / 8] |= (uint8_t)(1 << (strip & 7));
}

static inline bool strips_have(const struct strips *strips, int strip)
{
    return strips->bits[strip / 8] >> strip % 8 & 1;
}

void strips_add_range(struct strips *strips, int first, int last);

static inline struct glass glass_dark(const char *cause)
{
    return (struct glass){GLASS_DARK, cause};
}

static inline struct glass glass_dark_unasked(const char *cause)
{
    return (struct glass){GLASS_DARK, cause, true};
}

/* For the register that switches the display: 0, 1 or UNKNOWN. */
struct glass glass_switched(int on, const char *cause_if_off);

const char *glass_state_name(enum glass_state state);

/* Bit n of `strips_drawn` stands for the strip `first + n`, which got something that is not blank.
 */
void glass_watch_write(struct model *model, int64_t at_ps, int first, uint8_t strips_drawn);
void glass_watch_activity(struct glass_watch *watch, int64_t at_ps);

/* After anything that may have changed the view. */
void glass_watch_look(struct model *model, int64_t at_ps);

/* Before the model hears of a reset, or of the loss of the supply. */
void glass_watch_restart(struct model *model, int64_t at_ps);

/* What has been lost if the capture ends now. */
struct loss glass_watch_loss(const struct model *model, int64_t end_ps);
