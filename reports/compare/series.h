/* The stored readings of a case's times, night by night, as scatter.h judges them. */
#pragma once

#include "reports/compare/scatter.h"
#include "reports/compare/since.h"

/* One question's answers, kept by name, since the times of a case mostly move together. */
typedef struct logbook {
    struct past *past;
    struct question question; /* its rows are a time, a number for the case's setup, and a name */
    const char *drift_from;   /* a date; earlier nights show only the scatter */
    size_t nights_read;
    size_t nights_since; /* of those, from that date on */
    GHashTable *by_name;
} logbook_t;

struct logbook logbook_new(struct past *past, struct question question, const char *drift_from);
void logbook_clear(struct logbook *logbook);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(logbook_t, logbook_clear)

struct series {
    struct logbook *logbook;
    const char *name;
    int64_t before_ps;
    int64_t after_ps;
    double room_ps;
    double floor_ps;
};

/* From before to after, whether that is up or down. */
bool series_has_moved(const struct series *series);
struct since series_since(const struct series *series);
