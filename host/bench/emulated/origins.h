/* Which code each change of the emulated Pico's pins came from. */
#pragma once

#include "decoders/analysis/result.h"
#include "host/bench/emulated/source_lines.h"

/* What moved the pin. */
enum agent {
    AGENT_CPU,
    AGENT_SPI,
    AGENT_I2C,
    AGENT_PIO
};

/* For a block, the store that queued the word, or that started the DMA which did. */
struct cause {
    int64_t at_ps;
    uint32_t stack; /* 0 for none */
    enum agent agent;
};

struct origins;

/* The path may be NULL. The file is opened only if a stack is asked for. */
struct origins *origins_new(const char *elf_path);
void origins_free(struct origins *origins);

/* Stacks are numbered from 1 as they are added. Each is an address on top of an earlier one. */
void origins_add_stack(struct origins *origins, uint32_t address, uint32_t below);
void origins_forget_stacks(struct origins *origins);

void origins_add_change(struct origins *origins, int64_t at_ps, struct cause cause);

/* Forgets the changes. The times that are asked for count from here on. */
void origins_restart(struct origins *origins, int64_t start_ps);

/* Of the last change up to this time. Its own time is then that of the first in a row like it. */
struct cause origins_cause_at(const struct origins *origins, int64_t at_ps);

/* The two edges of an interval, in the order of time. */
struct cause origins_start_of(const struct origins *origins, struct interval interval);
struct cause origins_end_of(const struct origins *origins, struct interval interval);

bool origins_have_lines(struct origins *origins);

/* Of struct source_frame, innermost first. */
GArray *origins_frames(struct origins *origins, uint32_t stack);

/* As frames_text gives it; empty for no stack. */
char *origins_text(struct origins *origins, uint32_t stack);

/* The text, and then where: "TEXT, at send (lcd.c:41)". */
char *origins_locate(struct origins *origins, const char *text, uint32_t stack);

/* The stack behind the first failure among a result's reasons, or 0. */
uint32_t origins_of_failure(const struct origins *origins, const struct result *result);
