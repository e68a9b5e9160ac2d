/* The texts that people give to lots, suppliers and units. */
#pragma once

#include "host/base/error.h"

#define MAX_NAME_CHARACTERS 100
#define MAX_REMARK_CHARACTERS 1000

/* Without the blanks round it, of any script. */
char *name_trimmed(const char *text);

/* The same for "Acme  Ltd" and "ACME LTD". */
char *name_key(const char *text);

/* Both refuse what is empty, too long, or not printable. `what` is for the message. */
bool name_check(const char *what, const char *text, GError **error);
bool remark_check(const char *what, const char *text, GError **error); /* NULL is in order */
