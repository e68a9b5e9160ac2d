/* From an address in a program to its function, file and line, through libdw. */
#pragma once

#include "host/base/error.h"

struct source_frame {
    uint32_t address;
    const char *function; /* this and the file are NULL where the program does not say */
    const char *file;
    int line;
    bool own; /* the user's, and no part of the SDK, the C library or the rig */
};

struct source_lines;

/* With no path, or a file that cannot be read, all frames are bare addresses. */
struct source_lines *source_lines_open(const char *elf_path);
void source_lines_close(struct source_lines *lines);
bool source_lines_exist(const struct source_lines *lines);

/* Appends a frame, and one for each function that it is inlined in. Texts last until the close. */
void source_lines_append(struct source_lines *lines, uint32_t address, GArray *frames);

/* Of the user's own frames, if there are any: "at send (lcd.c:41), from draw (main.c:58)". */
char *frames_text(const GArray *frames);

/* The innermost of the user's own frames, or 0. */
size_t frames_first_own(const GArray *frames);
