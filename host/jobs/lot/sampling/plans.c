#include "host/jobs/lot/sampling/plans.h"

#include <string.h>

const char *const standard_names[] = {"mil", "iso", "c0", NULL};
const char *const standard_titles[] = {"MIL-STD-105E", "ISO 2859-1", "c=0 (Squeglia)", NULL};
const char *const scrutiny_names[] = {"reduced", "normal", "tightened", NULL};

static const int largest_lot_of_band[] = {8,   15,   25,   50,    90,    150,    280,
                                          500, 1200, 3200, 10000, 35000, 150000, 500000};

/* For each level, the code letter of each band, and of the lots beyond the last. */
static const char *const letters_of_level[] = {
    "AAAABBBBCCCCDDD", "AAABBBCCCDDDEEE", "AABBCCDDEEFFGGH", "AABCCDEEFGGHJJK",
    "AABCCDEFGHJKLMN", "ABCDEFGHJKLMNPQ", "BCDEFGHJKLMNPQR"};

static const char letters[] = "ABCDEFGHJKLMNPQR";
static const int sample_sizes[] = {2,  3,   5,   8,   13,  20,  32,   50,
                                   80, 125, 200, 315, 500, 800, 1250, 2000};

/* A reduced sample is that of the letter two before. */
#define REDUCED_LETTERS_BACK 2

/*
 * Sample sizes and AQLs both rise in steps of the same ratio, so each master table is constant
 * along its diagonals, where letter + AQL is the same. These are the diagonals from the first that
 * holds a plan. Before them all arrows point down, to a larger sample, and after them up.
 */
#define FIRST_DIAGONAL 9
#define DIAGONALS 11
#define UP (-1)
#define DOWN (-2)

static const int normal_accepts[DIAGONALS] = {0, UP, DOWN, 1, 2, 3, 5, 7, 10, 14, 21};
static const int tightened_accepts[DIAGONALS] = {DOWN, 0, DOWN, DOWN, 1, 2, 3, 5, 8, 12, 18};
static const int iso_reduced_accepts[DIAGONALS] = {0, UP, DOWN, DOWN, 1, 2, 3, 5, 6, 8, 10};
static const int mil_reduced_accepts[DIAGONALS] = {0, UP, DOWN, 0, 1, 1, 2, 3, 5, 7, 10};

/* In every other table a lot is rejected at one more than its acceptance number. */
static const int mil_reduced_rejects[DIAGONALS] = {1, UP, DOWN, 2, 3, 4, 5, 6, 8, 10, 13};

/* The samples of zero-acceptance plans, for each band and AQL. */
#define ALL 0
static const int zero_sample_sizes[][10] = {
    {ALL, ALL, ALL, ALL, ALL, ALL, ALL, 5, 3, 2},   {ALL, ALL, ALL, ALL, ALL, 13, 8, 5, 3, 2},
    {ALL, ALL, ALL, ALL, 20, 13, 8, 5, 3, 3},       {ALL, ALL, ALL, 32, 20, 13, 8, 5, 5, 5},
    {ALL, 80, 50, 32, 20, 13, 8, 7, 6, 5},          {125, 80, 50, 32, 20, 13, 12, 11, 7, 6},
    {125, 80, 50, 32, 20, 20, 19, 13, 10, 7},       {125, 80, 50, 48, 47, 29, 21, 16, 11, 9},
    {125, 80, 75, 73, 47, 34, 27, 19, 15, 11},      {125, 120, 116, 73, 53, 42, 35, 23, 18, 13},
    {192, 189, 116, 86, 68, 50, 38, 29, 22, 15},    {294, 189, 135, 108, 77, 60, 46, 35, 29, 15},
    {294, 218, 170, 123, 96, 74, 56, 40, 29, 15},   {345, 270, 200, 156, 119, 90, 64, 40, 29, 15},
    {435, 303, 244, 189, 143, 102, 64, 40, 29, 15},
};

static size_t band_of(int lot_size)
{
    size_t band = 0;
    while (band < COUNT_OF(largest_lot_of_band) && lot_size > largest_lot_of_band[band]) {
        band++;
    }
    return band;
}

char sampling_code_letter(int lot_size, int level)
{
    return letters_of_level[level][band_of(lot_size)];
}

struct plan sampling_zero_plan(enum scrutiny scrutiny, int lot_size, int aql)
{
    int column = scrutiny == SCRUTINY_TIGHTENED ? MAX(0, aql - 1) : aql;
    int size = zero_sample_sizes[band_of(lot_size)][column];
    return (struct plan){size == ALL ? lot_size : size, 0, 1};
}

static const int *accepts_of(enum standard standard, enum scrutiny scrutiny)
{
    if (scrutiny == SCRUTINY_REDUCED) {
        return standard == STANDARD_MIL ? mil_reduced_accepts : iso_reduced_accepts;
    }
    return scrutiny == SCRUTINY_NORMAL ? normal_accepts : tightened_accepts;
}

struct plan sampling_plan(enum standard standard, enum scrutiny scrutiny, char code_letter, int aql)
{
    const int *accepts = accepts_of(standard, scrutiny);
    int diagonal = (int)(strchr(letters, code_letter) - letters) + aql - FIRST_DIAGONAL;
    diagonal = CLAMP(diagonal, 0, DIAGONALS - 1);
    while (accepts[diagonal] < 0) {
        diagonal += accepts[diagonal] == UP ? -1 : 1;
    }
    int letter = diagonal + FIRST_DIAGONAL - aql;
    if (scrutiny == SCRUTINY_REDUCED) {
        letter = MAX(0, letter - REDUCED_LETTERS_BACK);
    }
    return (struct plan){sample_sizes[letter], accepts[diagonal],
                         accepts == mil_reduced_accepts ? mil_reduced_rejects[diagonal]
                                                        : accepts[diagonal] + 1};
}

int sampling_next_tighter_accept(int accept)
{
    int tighter = 0;
    for (size_t i = 0; i < DIAGONALS && normal_accepts[i] < accept; i++) {
        tighter = MAX(tighter, normal_accepts[i]);
    }
    return tighter;
}
