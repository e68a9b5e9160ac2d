/*
 * Families of faults that are made from a sound capture, with no catalogue: every wiring fault, and
 * the omission of every command of the start-up. They are judged with no expected picture.
 */
#pragma once

#include "host/jobs/selftest/replay.h"

enum family {
    FAMILY_WIRING,
    FAMILY_OMISSIONS,
    FAMILY_COUNT
};

/* What became of a fault, by the verdict first and then by the glass. */
enum fate {
    FATE_FAILED,
    FATE_INCONCLUSIVE,
    FATE_WARNED,        /* it passes with a warning that the sound capture does not get */
    FATE_HARMLESS,      /* it passes, and the glass shows what was meant */
    FATE_OTHER_PICTURE, /* it passes, even if warned, and only an expected picture would tell */
    FATE_DARK_PASS,     /* it passes with no picture on the glass, which must never be */
    FATE_COUNT
};

struct swept_fault {
    enum family family;
    char *name; /* as "dc stuck low" */
    enum verdict verdict;
    enum fate fate;
    char *why; /* the first reason or new warning, or what the glass shows; NULL if harmless */
};

const char *family_name(enum family family);
const char *fate_name(enum fate fate);

/* Bit n of `families` stands for enum family n. Returns an array of struct swept_fault. */
GArray *sweep_run(const struct recording *recording, unsigned families);

int sweep_count(const GArray *faults, enum family family, enum fate fate);
