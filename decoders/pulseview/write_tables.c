/* A step of the build: prints the command table of the controller that it is given, for pd.py. */
#include <json.h>
#include <stdio.h>

#include "decoders/model/model.h"

static json_object *row_of(const struct command *command)
{
    json_object *row = json_object_new_object();
    json_object_object_add(row, "code", json_object_new_int(command->code));
    json_object_object_add(row, "mask", json_object_new_int(command->mask));
    json_object_object_add(row, "parameter_count", json_object_new_int(command->parameter_count));
    json_object_object_add(row, "name", json_object_new_string(command->name));
    json_object_object_add(row, "forbidden", json_object_new_boolean(command->forbidden));
    return row;
}

int main(int argc, char **argv)
{
    const struct controller *controller = argc == 2 ? controller_find(argv[1]) : NULL;
    if (!controller) {
        return 1;
    }
    json_object *buses = json_object_new_array();
    for (int bus = 0; bus < BUS_COUNT; bus++) {
        if (controller->buses & 1U << bus) {
            json_object_array_add(buses, json_object_new_string(bus_name((enum bus)bus)));
        }
    }
    json_object *commands = json_object_new_array();
    for (size_t i = 0; i < controller->command_count; i++) {
        json_object_array_add(commands, row_of(&controller->commands[i]));
    }
    json_object *table = json_object_new_object();
    json_object_object_add(table, "id", json_object_new_string(controller->name));
    json_object_object_add(table, "buses", buses);
    json_object_object_add(table, "commands", commands);
    return puts(json_object_to_json_string_ext(table, JSON_C_TO_STRING_PRETTY)) < 0;
}
