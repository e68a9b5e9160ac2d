#include "host/jobs/lot/sampling/switching.h"

#define TIGHTENING_WINDOW_LOTS 5
#define ACCEPTED_TO_LEAVE_TIGHTENED 5
#define REJECTED_TO_DISCONTINUE 5
#define MIL_ACCEPTED_TO_REDUCE 10
#define ISO_SCORE_TO_REDUCE 30

static struct switching spell_of(enum scrutiny scrutiny, const char *why)
{
    return (struct switching){.scrutiny = scrutiny, .why = why};
}

struct switching switching_start(void)
{
    return spell_of(SCRUTINY_NORMAL, "inspection starts on normal, and no rule has changed that");
}

static int score_after(int score, const struct past_lot *lot)
{
    if (lot->plan.accept < 2) {
        return score + 2;
    }
    return lot->defectives <= sampling_next_tighter_accept(lot->plan.accept) ? score + 3 : 0;
}

static void follow_acceptance(struct switching *state, const struct past_lot *lot)
{
    state->accepted_in_a_row++;
    state->score = score_after(state->score, lot);
    if (state->scrutiny == SCRUTINY_TIGHTENED &&
        state->accepted_in_a_row == ACCEPTED_TO_LEAVE_TIGHTENED) {
        *state = spell_of(SCRUTINY_NORMAL, "5 lots in a row were accepted on tightened inspection");
    } else if (state->scrutiny == SCRUTINY_REDUCED && lot->defectives > lot->plan.accept) {
        *state =
            spell_of(SCRUTINY_NORMAL, "a lot on reduced inspection was over its acceptance number");
    }
}

static void follow_rejection(struct switching *state)
{
    bool second_in_window =
        state->rejected > 0 && state->accepted_in_a_row + 2 <= TIGHTENING_WINDOW_LOTS;
    state->rejected++;
    state->accepted_in_a_row = state->score = 0;
    if (state->scrutiny == SCRUTINY_REDUCED) {
        *state = spell_of(SCRUTINY_NORMAL, "a lot was rejected on reduced inspection");
    } else if (state->scrutiny == SCRUTINY_NORMAL && second_in_window) {
        *state = spell_of(SCRUTINY_TIGHTENED, "2 of 5 or fewer lots in a row were rejected");
    } else if (state->scrutiny == SCRUTINY_TIGHTENED &&
               state->rejected == REJECTED_TO_DISCONTINUE) {
        state->discontinued = true;
        state->why = "5 lots were rejected in one spell of tightened inspection";
    }
}

/* A lot that was opened before a switch and closed after it can count only against its supplier. */
void switching_follow(struct switching *state, const struct past_lot *lot)
{
    if (lot->ordered) {
        *state = spell_of(lot->scrutiny, "it was ordered for an earlier lot");
    }
    if (state->discontinued || lot->defectives == NOT_COUNTED) {
        return;
    }
    if (lot->defectives >= lot->plan.reject) {
        follow_rejection(state);
    } else if (lot->scrutiny == state->scrutiny) {
        follow_acceptance(state, lot);
    }
}

bool switching_allows_reduced(const struct switching *state, enum standard standard)
{
    return state->scrutiny == SCRUTINY_NORMAL && standard != STANDARD_C0 &&
           (standard == STANDARD_MIL ? state->accepted_in_a_row >= MIL_ACCEPTED_TO_REDUCE
                                     : state->score >= ISO_SCORE_TO_REDUCE);
}

bool switching_allows(const struct switching *state, enum standard standard, enum scrutiny scrutiny)
{
    return scrutiny >= state->scrutiny ||
           (scrutiny == SCRUTINY_REDUCED && switching_allows_reduced(state, standard));
}
