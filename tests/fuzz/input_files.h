/* Turns a fuzzer's input into what a reader takes. Each returns a path that it uses again. */
#pragma once

#include <stddef.h>
#include <stdint.h>

const char *input_as_file(const uint8_t *data, size_t size);

/*
 * Checksums would stop nearly every change to a real archive, so it is made afresh. The input is
 * parts that end with a form feed: each a name, a line feed and the contents. A part named "!"
 * lists damage to the finished archive, as two bytes of place and one to put there.
 */
const char *input_as_archive(const uint8_t *data, size_t size);

/* Its halves become two channels. */
const char *input_as_saleae_folder(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
