#include "host/judge/capture/zip_member.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <string.h>

#define MAX_TEXT_BYTES (1024 * 1024)
#define MAX_TWIN_BYTES (16 * 1024)

struct zip_member {
    const char *path;
    zip_stat_t listed;
    zip_file_t *file;
    uint64_t size;
    uint32_t crc;
    struct inflate_state inflater;
    uint8_t packed[64 * 1024];
    uint8_t piece[256 * 1024]; /* small enough to be in the cache still when it is scanned */
};

zip_t *zip_archive_open(const char *path, GError **error)
{
    int code = 0;
    zip_t *archive = zip_open(path, ZIP_RDONLY, &code);
    if (!archive) {
        zip_error_t cause;
        zip_error_init_with_code(&cause, code);
        error_set(error, EXIT_BAD_INPUT,
                  "%s: the file is truncated or damaged (%s); copy or save it again", path,
                  zip_error_strerror(&cause));
        zip_error_fini(&cause);
    }
    return archive;
}

static bool is_deflated(const struct zip_member *member)
{
    return member->listed.comp_method == ZIP_CM_DEFLATE;
}

struct zip_member *zip_member_open(zip_t *archive, const char *path, const char *name,
                                   GError **error)
{
    struct zip_member *member = g_new(struct zip_member, 1);
    member->path = path;
    member->size = 0;
    member->crc = 0;
    member->file = NULL;
    isal_inflate_init(&member->inflater);
    if (zip_stat(archive, name, 0, &member->listed) == 0) {
        member->file = zip_fopen(archive, name, is_deflated(member) ? ZIP_FL_COMPRESSED : 0);
    }
    if (!member->file) {
        error_set(error, EXIT_BAD_INPUT, "%s: its part '%s' cannot be read (%s); save it again",
                  path, name, zip_strerror(archive));
        g_free(member);
        return NULL;
    }
    return member;
}

/* Returns the size of the piece, or -1. */
static int64_t inflate_piece(struct zip_member *member)
{
    struct inflate_state *inflater = &member->inflater;
    inflater->next_out = member->piece;
    inflater->avail_out = sizeof member->piece;
    while (inflater->avail_out == sizeof member->piece &&
           inflater->block_state != ISAL_BLOCK_FINISH) {
        bool dry = false;
        if (inflater->avail_in == 0) {
            zip_int64_t size = zip_fread(member->file, member->packed, sizeof member->packed);
            inflater->next_in = member->packed;
            inflater->avail_in = size > 0 ? (uint32_t)size : 0;
            dry = size <= 0;
        }
        if (isal_inflate(inflater) != ISAL_DECOMP_OK) {
            return -1;
        }
        if (dry) {
            break;
        }
    }
    return (int64_t)(sizeof member->piece - inflater->avail_out);
}

bool zip_member_read(struct zip_member *member, const uint8_t **piece, size_t *size, GError **error)
{
    int64_t read = is_deflated(member)
                       ? inflate_piece(member)
                       : zip_fread(member->file, member->piece, sizeof member->piece);
    *piece = member->piece;
    *size = read > 0 ? (size_t)read : 0;
    member->size += *size;
    member->crc = crc32_gzip_refl(member->crc, member->piece, *size);
    bool whole = member->size == member->listed.size && member->crc == member->listed.crc;
    if (read < 0 || member->size > member->listed.size || (read == 0 && !whole)) {
        return input_error(error,
                           "%s: its part '%s' is damaged and fails its checksum; copy or save the "
                           "file again",
                           member->path, member->listed.name);
    }
    return true;
}

void zip_member_close(struct zip_member *member)
{
    if (member) {
        zip_fclose(member->file);
        g_free(member);
    }
}

static bool read_packed(zip_t *archive, const char *name, zip_stat_t *listed, uint8_t *packed)
{
    bool small = zip_stat(archive, name, 0, listed) == 0 && listed->comp_size <= MAX_TWIN_BYTES;
    zip_file_t *file = small ? zip_fopen(archive, name, ZIP_FL_COMPRESSED) : NULL;
    bool whole = file && zip_fread(file, packed, MAX_TWIN_BYTES) == (zip_int64_t)listed->comp_size;
    g_clear_pointer(&file, zip_fclose);
    return whole;
}

uint64_t zip_member_size_if_twin(zip_t *archive, const char *name, const char *other_name)
{
    zip_stat_t a;
    zip_stat_t b;
    uint8_t packed[2][MAX_TWIN_BYTES];
    bool twin = read_packed(archive, name, &a, packed[0]) &&
                read_packed(archive, other_name, &b, packed[1]) && a.size == b.size &&
                a.crc == b.crc && a.comp_method == b.comp_method && a.comp_size == b.comp_size &&
                memcmp(packed[0], packed[1], a.comp_size) == 0;
    return twin ? a.size : 0;
}

char *zip_member_text(zip_t *archive, const char *path, const char *name, GError **error)
{
    struct zip_member *member = zip_member_open(archive, path, name, error);
    bool sound = member && (member->listed.size <= MAX_TEXT_BYTES ||
                            input_error(error, "%s: its part '%s' is over 1 MiB", path, name));
    GString *text = g_string_new(NULL);
    for (size_t size = 1; sound && size > 0;) {
        const uint8_t *piece = NULL;
        sound = zip_member_read(member, &piece, &size, error);
        g_string_append_len(text, (const char *)piece, (gssize)size);
    }
    zip_member_close(member);
    return g_string_free(text, !sound);
}

GKeyFile *zip_member_keys(zip_t *archive, const char *path, const char *name, GError **error)
{
    g_autofree char *text = zip_member_text(archive, path, name, error);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    bool sound = text && (g_key_file_load_from_data(keys, text, strlen(text), 0, NULL) ||
                          input_error(error, "%s: its %s is damaged; save it again", path, name));
    return sound ? g_steal_pointer(&keys) : NULL;
}
