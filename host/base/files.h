/* Whole files, and where panelrig's own are installed. */
#pragma once

#include "host/base/error.h"

/* Refuses a folder, or a file beyond the limit, before reading it. */
GBytes *file_read(const char *path, size_t max_bytes, GError **error);

/* Replaces the file as a whole or not at all, and waits until it is on the disk. */
bool file_write(const char *path, const void *data, size_t size, GError **error);

/* With all that it holds, as far as it can. Links are not followed. */
void folder_remove(const char *path);

/* Paths under share/panelrig and libexec/panelrig, found from the running program's own place. */
char *shared_file_path(const char *relative_path);
char *helper_program_path(const char *name);
