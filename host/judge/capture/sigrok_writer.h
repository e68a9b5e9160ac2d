/* Writes a capture as a sigrok .sr file. The same samples always give the same bytes. */
#pragma once

#include "host/judge/capture/capture.h"

/* A section of the metadata that sigrok passes over. It holds the bench's notes. */
#define SIGROK_NOTES_GROUP "panelrig"

struct sigrok_writer;

/* The channels are these signals, in their order and under their names. */
struct sigrok_writer *sigrok_writer_new(signal_set signals, uint64_t rate_hz);

/* The levels from this sample on. Samples must not go back; the last call for one sample counts. */
void sigrok_writer_set(struct sigrok_writer *writer, uint64_t sample, signal_set levels);

/* Returns the file's contents, and frees the writer. */
GBytes *sigrok_writer_finish(struct sigrok_writer *writer, uint64_t sample_count,
                             const struct bench_notes *notes);
void sigrok_writer_free(struct sigrok_writer *writer);
