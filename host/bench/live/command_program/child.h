/* The user's command as a child. It stays in our process group, so all that it starts ends with us.
 */
#pragma once

#include "host/base/error.h"

struct child {
    GPid pid; /* 0 once it has been reaped */
    int status;
    int input;
    int log;          /* a file, so that the child never waits for a reader */
    GString *printed; /* the end of the log, as far as it has been read */
};

/* Its standard output goes to `output_path`, or to the log if that is NULL. */
bool child_start(struct child *child, char **words, const char *working_folder,
                 const char *log_path, const char *output_path, GError **error);

bool child_has_ended(struct child *child);

/* Whether the text is in what it has printed since the last look. */
bool child_has_printed(struct child *child, const char *text);

/* Such as "; it last printed: TEXT", for the end of a message; or an empty text. */
char *child_last_words(struct child *child);

void child_signal(const struct child *child, int signal_number);
void child_send_newline(const struct child *child);

/* Asks it to end, if it has not. The group is killed when we have gone. */
void child_clear(struct child *child);
