/* Replies that the program of every kind of analyzer sends. analyzer.c reads them. */
#pragma once

#include "host/bench/live/analyzer.h"

void samples_send(const struct samples *samples);
void analyzer_error_send(enum exit_status status, const char *text);
