/* The steps that a case has listed so far. */
#pragma once

#include <glib.h>

struct case_steps {
    GByteArray *program;
    size_t output_size;
};

extern struct case_steps case_steps;
