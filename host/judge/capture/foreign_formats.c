/* Files that users bring and that hold no samples which panelrig can read. */
#include "host/judge/capture/format.h"

#include <string.h>

#define SIGN(bytes, offset) bytes, sizeof(bytes) - 1, offset
#define NO_SIGN NULL, 0, 0

#define AS_TABLE "save the waveform as CSV, with the digital channels"
#define AS_DUMP "have the simulator write VCD"
#define UNPACK "; unpack it first"
#define A_PICTURE "a picture, not a capture; export the samples as VCD or CSV"

/* Where no description of a format was to be had, the ending of its name has to do. */
static const struct {
    const char *sign;
    size_t size;
    size_t offset;
    const char *ending;
    const char *advice;
} formats[] = {
    {SIGN("Data save", 5), ".logicdata",
     "a .logicdata file of Saleae Logic 1, which panelrig does not read; in Logic 1.x choose "
     "Options, Export data, and export it as CSV or VCD"},
    {SIGN(SALEAE_MAGIC, 0), NULL, "one channel of a Saleae binary export; name its folder instead"},
    {SIGN("RG0", 0), NULL, "a Rigol oscilloscope's .bin file; to export it, " AS_TABLE},
    {SIGN("AG1", 0), NULL, "a Keysight oscilloscope's .bin file; to export it, " AS_TABLE},
    {NO_SIGN, ".wfm", "an oscilloscope's own .wfm file; to export it, " AS_TABLE},
    {NO_SIGN, ".kvdat", "a .kvdat file of Kingst VIS; export the data from there as CSV"},
    {NO_SIGN, ".alc", "an .alc file of Zeroplus; export the waveform from there as CSV or text"},
    {NO_SIGN, ".dwf3work", "a workspace of Digilent WaveForms; export the acquisition as CSV"},
    {NO_SIGN, ".dwf3logic", "a project of Digilent WaveForms; export the acquisition as CSV"},
    {NO_SIGN, ".fst", "an FST dump; export it as VCD with GTKWave's fst2vcd, or " AS_DUMP},
    {SIGN("GHDLwave", 0), ".ghw", "a GHW dump of GHDL; export it as VCD, with --vcd=FILE"},
    {NO_SIGN, ".wlf", "a WLF dump of ModelSim or Questa; export it with wlf2vcd, or " AS_DUMP},
    {NO_SIGN, ".fsdb", "an FSDB dump of Verdi; export it with fsdb2vcd, or " AS_DUMP},
    {NO_SIGN, ".wdb", "a WDB dump of Vivado; to export it, " AS_DUMP},
    {SIGN("\x1F\x8B", 0), NULL, "packed with gzip" UNPACK},
    {SIGN("\xFD"
          "7zXZ",
          0),
     NULL, "packed with xz" UNPACK},
    {SIGN("\x28\xB5\x2F\xFD", 0), NULL, "packed with zstd" UNPACK},
    {SIGN("1AY&SY", 4), NULL, "packed with bzip2" UNPACK},
    {SIGN("7z\xBC\xAF", 0), NULL, "packed with 7-Zip" UNPACK},
    {SIGN("Rar!\x1A", 0), NULL, "packed with RAR" UNPACK},
    {SIGN("\xD0\xCF\x11\xE0", 0), NULL, "a spreadsheet or a document; export the table as CSV"},
    {SIGN("\x89PNG", 0), NULL, A_PICTURE},
    {SIGN("\xFF\xD8\xFF", 0), NULL, A_PICTURE},
    {SIGN("\x7F"
          "ELF",
          0),
     NULL, "a program, not a capture; record its bus with an analyzer"},
};

const char *foreign_format_advice(const char *path, const char *start, size_t size)
{
    g_autofree char *lower = g_ascii_strdown(path ? path : "", -1);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        bool signed_so = formats[i].sign && formats[i].offset + formats[i].size <= size &&
                         memcmp(start + formats[i].offset, formats[i].sign, formats[i].size) == 0;
        if (signed_so || (formats[i].ending && g_str_has_suffix(lower, formats[i].ending))) {
            return formats[i].advice;
        }
    }
    return NULL;
}
