#include "host/bench/emulated/source_lines.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <gelf.h>
#include <unistd.h>

#include "host/base/text.h"

#define ROM_END 0x4000
#define MAX_NESTING 64
#define FRAMES_IN_TEXT 6

/* The Pico SDK and its libraries, the compiler's, an Arduino core, an RTOS, and the rig. */
#define LIBRARY_FILES                                                                              \
    "/src/(rp2_common|rp2040|common)/(pico_|hardware_|boot_|tinyusb|cmsis)|/tinyusb/src/|"         \
    "/(newlib|libgcc|libstdc\\+\\+-v3|arm-none-eabi)/|/cores/(rp2040|arduino)/|/FreeRTOS-Kernel/|" \
    "/rig-fw/(api|app|board|engines|faults|link|platforms|usb)/"

struct source_lines {
    int fd;
    Elf *elf;
    Dwarf *dwarf;
    GStringChunk *texts;
};

struct source_lines *source_lines_open(const char *elf_path)
{
    struct source_lines *lines = g_new0(struct source_lines, 1);
    elf_version(EV_CURRENT);
    lines->fd = elf_path ? open(elf_path, O_RDONLY | O_CLOEXEC) : -1;
    lines->elf = lines->fd >= 0 ? elf_begin(lines->fd, ELF_C_READ, NULL) : NULL;
    lines->dwarf = lines->elf ? dwarf_begin_elf(lines->elf, DWARF_C_READ, NULL) : NULL;
    lines->texts = g_string_chunk_new(1024);
    return lines;
}

void source_lines_close(struct source_lines *lines)
{
    if (lines) {
        dwarf_end(lines->dwarf);
        elf_end(lines->elf);
        if (lines->fd >= 0) {
            close(lines->fd);
        }
        g_string_chunk_free(lines->texts);
        g_free(lines);
    }
}

bool source_lines_exist(const struct source_lines *lines)
{
    return lines->dwarf;
}

static const char *symbol_at(Elf *elf, uint32_t address)
{
    for (Elf_Scn *section = NULL; elf && (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        bool has_symbols = gelf_getshdr(section, &header) && header.sh_type == SHT_SYMTAB;
        Elf_Data *data = has_symbols ? elf_getdata(section, NULL) : NULL;
        GElf_Sym symbol;
        for (int i = 0; data && gelf_getsym(data, i, &symbol); i++) {
            if (GELF_ST_TYPE(symbol.st_info) == STT_FUNC &&
                address - (symbol.st_value & ~1U) < symbol.st_size) {
                return elf_strptr(elf, header.sh_link, symbol.st_name);
            }
        }
    }
    return NULL;
}

/* Not every compiler writes the index of addresses that dwarf_addrdie needs. */
static bool find_unit(Dwarf *dwarf, uint32_t address, Dwarf_Die *unit)
{
    Dwarf_CU *next = NULL;
    while (dwarf && dwarf_get_units(dwarf, next, &next, NULL, NULL, unit, NULL) == 0) {
        if (dwarf_haspc(unit, address) > 0) {
            return true;
        }
    }
    return false;
}

/* The function at the address, then those inlined in it. dwarf_getscopes misses some of them. */
/* NOLINTNEXTLINE(misc-no-recursion): the depth is bounded */
static bool find_functions(Dwarf_Die *scope, uint32_t address, int depth, GArray *functions)
{
    Dwarf_Die child;
    for (bool more = depth < MAX_NESTING && dwarf_child(scope, &child) == 0; more;
         more = dwarf_siblingof(&child, &child) == 0) {
        int tag = dwarf_tag(&child);
        bool holds = dwarf_haspc(&child, address) > 0;
        if (holds && (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine)) {
            g_array_append_val(functions, child);
        }
        /* A lambda is described inside a function whose code it is no part of. */
        if ((holds || functions->len == 0) &&
            (find_functions(&child, address, depth + 1, functions) || holds)) {
            return true;
        }
    }
    return false;
}

static const char *kept_text(struct source_lines *lines, const char *text)
{
    g_autofree char *printable = text ? printable_text(text) : NULL;
    return text ? g_string_chunk_insert_const(lines->texts, printable) : NULL;
}

static void set_file(struct source_lines *lines, Dwarf_Die *unit, const char *file,
                     struct source_frame *frame)
{
    Dwarf_Attribute attribute;
    const char *folder = dwarf_formstring(dwarf_attr(unit, DW_AT_comp_dir, &attribute));
    bool is_relative_to_folder = file && folder && g_path_is_absolute(folder);
    g_autofree char *path =
        is_relative_to_folder ? g_canonicalize_filename(file, folder) : g_strdup(file);
    frame->file = kept_text(lines, path);
    frame->own = path && !g_regex_match_simple(LIBRARY_FILES, path, 0, 0);
}

static Dwarf_Word number_of(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr(die, name, &attribute), &number);
    return number;
}

static void move_to_caller(struct source_lines *lines, Dwarf_Die *unit, Dwarf_Die *inlined,
                           struct source_frame *frame)
{
    Dwarf_Files *files = NULL;
    dwarf_getsrcfiles(unit, &files, NULL);
    set_file(lines, unit, dwarf_filesrc(files, number_of(inlined, DW_AT_call_file), NULL, NULL),
             frame);
    frame->line = (int)number_of(inlined, DW_AT_call_line);
}

void source_lines_append(struct source_lines *lines, uint32_t address, GArray *frames)
{
    struct source_frame frame = {address};
    g_autoptr(GArray) functions = g_array_new(false, false, sizeof(Dwarf_Die));
    Dwarf_Die unit;
    if (address >= ROM_END && find_unit(lines->dwarf, address, &unit)) {
        Dwarf_Line *line = dwarf_getsrc_die(&unit, address);
        dwarf_lineno(line, &frame.line);
        set_file(lines, &unit, dwarf_linesrc(line, NULL, NULL), &frame);
        find_functions(&unit, address, 0, functions);
    }
    if (functions->len == 0) {
        frame.function =
            address < ROM_END ? "the boot ROM" : kept_text(lines, symbol_at(lines->elf, address));
        g_array_append_val(frames, frame);
    }
    for (size_t left = functions->len; left > 0; left--) {
        Dwarf_Die *function = &g_array_index(functions, Dwarf_Die, left - 1);
        frame.function = kept_text(lines, dwarf_diename(function));
        g_array_append_val(frames, frame);
        move_to_caller(lines, &unit, function, &frame);
    }
}

size_t frames_first_own(const GArray *frames)
{
    for (size_t i = 0; i < frames->len; i++) {
        if (g_array_index(frames, struct source_frame, i).own) {
            return i;
        }
    }
    return 0;
}

static void append_frame(GString *text, const struct source_frame *frame)
{
    g_autofree char *address = g_strdup_printf("0x%08x", frame->address);
    g_string_append_printf(text, "%s %s", text->len ? ", from" : "at",
                           frame->function ? frame->function : address);
    if (frame->file) {
        g_autofree char *name = g_path_get_basename(frame->file);
        g_string_append_printf(text, " (%s:%d)", name, frame->line);
    }
}

char *frames_text(const GArray *frames)
{
    GString *text = g_string_new(NULL);
    const struct source_frame *all = (const struct source_frame *)frames->data;
    bool has_own = frames->len && all[frames_first_own(frames)].own;
    for (size_t i = 0, shown = 0; i < frames->len && shown < FRAMES_IN_TEXT; i++) {
        if (all[i].own || !has_own) {
            append_frame(text, &all[i]);
            shown++;
        }
    }
    return g_string_free(text, false);
}
