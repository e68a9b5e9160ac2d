/* Runs programs as a user would, in the test's own folder. */
#pragma once

#include "host/base/error.h"
#include "host/base/json.h"
#include "tests/support/scratch.h"

struct ran {
    int status; /* 128 plus the signal, if one ended it */
    const char *out;
    const char *err;
};

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

const char *panelrig_path(void);

/* The folder of the release build, which the sanitized one shares its firmware with. */
const char *release_build(void);

/* For long runs of what shorter tests cover under the sanitizers, which would triple their time. */
const char *fast_panelrig_path(void);
#define fast_panelrig(...) run_program(WORDS(fast_panelrig_path(), __VA_ARGS__))

struct ran run_program(const char *const *argv);
#define panelrig(...) run_program(WORDS(panelrig_path(), __VA_ARGS__))

void assert_status(struct ran ran, enum exit_status status);

/* Exit 2, with a message that holds this text. */
void assert_refused(struct ran ran, const char *cause);

json_object *json_of(const char *text);
double json_number(json_object *object, const char *key);

/* The object in one of the document's arrays that has this text under `key`, or NULL. */
json_object *json_find(json_object *document, const char *array, const char *key, const char *text);

/* The first value that a query gives on the store in the test's folder, as text. */
const char *stored(const char *sql);
