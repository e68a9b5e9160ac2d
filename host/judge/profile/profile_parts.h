/* The readers of a profile's sections. Mistakes go to the YAML file. */
#pragma once

#include "host/judge/profile/profile.h"

void profile_read_settings(struct profile *profile, yaml_node_t *mapping);
void profile_read_tables(struct profile *profile, yaml_node_t *mapping);
void profile_read_buses(struct profile *profile, yaml_node_t *list, yaml_node_t *common_timing);

/* What the setting allows, if it does not allow this value; else NULL. */
char *setting_refusal(const struct profile_setting *setting, double value);
bool setting_parse_value(const char *text, double *value);

/* Fills in each bus's module_spec from the present settings. Says why they do not fit, or NULL. */
const char *profile_resolve(struct profile *profile);
