/*
 * The body of a program for an analyzer whose own software records to a file. It obeys the orders
 * of host/bench/live/analyzer.h, and turns each file into samples.
 */
#pragma once

#include "host/bench/live/recorder/recorded_file.h"

struct recording_job {
    json_object *settings; /* the order to open, with the bench file's settings */
    struct acquisition acquisition;
    bool triggered;
    const char *folder; /* empty at the start */
};

struct recorder {
    /* Checks what can be checked without a stimulus, and returns the analyzer's name. */
    char *(*open)(void *self, json_object *settings, GError **error);

    /* Returns once the software says that it samples. */
    bool (*start)(void *self, const struct recording_job *job, GError **error);

    /* Optional: fails if the recording has already ended. */
    bool (*is_recording)(void *self, GError **error);

    /* Returns the path of the capture. */
    char *(*finish)(void *self, const struct recording_job *job, GError **error);

    /* Ends whatever is under way, after any failure and at the end. */
    void (*close)(void *self);
};

/* Returns once panelrig has closed the socket. */
void recorder_serve(const struct recorder *recorder, void *self);

/* Sleeps, but returns false at once if panelrig has gone. Only while no order is due. */
bool recorder_pause(int64_t duration_ms, GError **error);

/* Fills in the bench file's probes, in the order of the channels on offer. Returns their number. */
int recorder_probes(json_object *settings, struct recorded_probe probes[ANALYZER_MAX_CHANNELS]);
