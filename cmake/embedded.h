/* Text files that the build puts into the program: see cmake/Embed.cmake. */
#pragma once

struct embedded_file {
    const char *name;
    const char *text;
};
