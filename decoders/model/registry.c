/* Every folder under decoders/controllers/ defines `<folder>_controller`; CMake lists them. */
#include "decoders/model/model.h"

#include <string.h>

#define CONTROLLER(name) extern const struct controller name##_controller;
#include "controller_list.inc"
#undef CONTROLLER

static const struct controller *const controllers[] = {
#define CONTROLLER(name) &name##_controller,
#include "controller_list.inc"
};

const struct controller *controller_at(size_t index)
{
    return index < COUNT_OF(controllers) ? controllers[index] : NULL;
}

const struct controller *controller_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(controllers); i++) {
        if (strcmp(controllers[i]->name, name) == 0) {
            return controllers[i];
        }
    }
    return NULL;
}
