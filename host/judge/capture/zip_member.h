/* Reads a member of a ZIP archive piece by piece: libzip finds it, and ISA-L inflates it. */
#pragma once

#include "host/base/error.h"

#include <zip.h>

struct zip_member;

zip_t *zip_archive_open(const char *path, GError **error);

/* `path` is the archive's, for messages. */
struct zip_member *zip_member_open(zip_t *archive, const char *path, const char *name,
                                   GError **error);

/* The piece lasts until the next call. Its size is 0 at the end, once the checksum has agreed. */
bool zip_member_read(struct zip_member *member, const uint8_t **piece, size_t *size,
                     GError **error);
void zip_member_close(struct zip_member *member);

/* The size of a member, if it is a copy of another, byte for byte, and packs small; or else 0. */
uint64_t zip_member_size_if_twin(zip_t *archive, const char *name, const char *other_name);

/* A member in the INI format. */
GKeyFile *zip_member_keys(zip_t *archive, const char *path, const char *name, GError **error);

/* A small member, whole, as a string. */
char *zip_member_text(zip_t *archive, const char *path, const char *name, GError **error);
