#include "host/bench/emulated/image/formats.h"

#include <gelf.h>

#define MAX_SEGMENTS 64

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Elf, elf_end)

static const char *processor_name(unsigned machine)
{
    static const struct {
        unsigned machine;
        const char *name;
    } names[] = {{EM_RISCV, "RISC-V, as in an RP2350 or an ESP32-C"},
                 {EM_XTENSA, "Xtensa, as in an ESP32"},
                 {EM_AVR, "an AVR"},
                 {EM_X86_64, "an x86-64 PC"},
                 {EM_386, "an x86 PC"},
                 {EM_AARCH64, "64-bit Arm"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].machine == machine) {
            return names[i].name;
        }
    }
    return "another processor";
}

static bool damaged(GError **error)
{
    return input_error(error, "the ELF file is cut short or damaged; build or copy it again");
}

/* A segment goes to its load address. The program's start-up code copies it on from there. */
static bool read_segments(Elf *elf, GBytes *file, struct image *image, GError **error)
{
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    size_t count = 0;
    if (elf_getphdrnum(elf, &count) != 0 || count > MAX_SEGMENTS) {
        return damaged(error);
    }
    for (size_t i = 0; i < count; i++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, (int)i, &segment)) {
            return damaged(error);
        }
        if (segment.p_type != PT_LOAD || segment.p_filesz == 0) {
            continue;
        }
        if (segment.p_offset > size || segment.p_filesz > size - segment.p_offset) {
            return damaged(error);
        }
        if (!image_put(image, (uint32_t)segment.p_paddr, bytes + segment.p_offset, segment.p_filesz,
                       error)) {
            return false;
        }
    }
    return true;
}

bool elf_read(GBytes *file, struct image *image, GError **error)
{
    elf_version(EV_CURRENT);
    g_autoptr(Elf) elf = elf_memory((char *)g_bytes_get_data(file, NULL), g_bytes_get_size(file));
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf, &header)) {
        return damaged(error);
    }
    if (header.e_machine != EM_ARM || header.e_ident[EI_CLASS] != ELFCLASS32) {
        return input_error(error, "it is built for %s; %s", processor_name(header.e_machine),
                           BUILD_FOR_RP2040);
    }
    if (header.e_type != ET_EXEC) {
        return input_error(error, "it is an object file or a library; give the linked program");
    }
    image->is_elf = true;
    image->entry = (uint32_t)header.e_entry;
    return read_segments(elf, file, image, error);
}
