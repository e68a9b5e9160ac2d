/*
 * Under decoders/controllers/, a folder NAME defines `NAME_controller`, or else each of its files
 * chips/NAME.c does. CMake lists them.
 */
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

const char *controller_family(const struct controller *controller)
{
    return controller->family ? controller->family : controller->name;
}

bool controller_goes_by(const struct controller *controller, const char *name)
{
    return strcmp(controller->name, name) == 0 || strcmp(controller_family(controller), name) == 0;
}
