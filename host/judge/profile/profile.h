/* A module's profile: one YAML file, checked whole when it is loaded. See docs/profiles.md. */
#pragma once

#include "decoders/model/model.h"
#include "host/judge/profile/inspection.h"

#define STRAP_COUNT 2
#define MAX_SUPPLY_COLUMNS 8

/* The settings that every module has. */
#define BUILT_IN_SOURCE "built in"
#define FRAME_BUDGET_SETTING "frame_budget_ms"
#define BUS_MARGIN_SETTING "bus_margin_ns"
#define PIN_CHANGE_SETTING "pin_change_ns"
#define BOARD_RESETS_SETTING "board_resets"
#define STEP_TIMEOUT_SETTING "step_timeout_ms"
#define SETTLE_SETTING "settle_us"

struct profile_setting {
    const char *name;
    const char *about;
    const char *source; /* NULL when the value is assumed */
    double value;
    double min;
    double max;
    double rated[2]; /* the range that the module is made for */
    bool whole;
    GArray *choices;  /* of double; empty for any value in the range */
    bool given;       /* by the user, in place of the profile's value */
    const char *harm; /* what a wrong value can do to the module, or NULL */
};

/* A datasheet symbol with its figures for each value of a setting, such as vdd, highest first. */
struct profile_limit {
    const struct profile_setting *by; /* NULL for a single column */
    size_t column_count;
    double from[MAX_SUPPLY_COLUMNS];
    struct limit columns[MAX_SUPPLY_COLUMNS];
};

/* A pin that is held high or low, or high only while a setting has some value. */
struct strap {
    bool high;
    const struct profile_setting *setting;
    double setting_value;
};

struct profile_bus {
    enum bus bus;
    struct strap straps[STRAP_COUNT];
    bool only_on_request; /* a run covers it if it is asked for, wired, or the only one that fits */
    bool clock_idles_high;   /* what the reference driver uses; the decoder takes either */
    signal_set idle_high;    /* lines of another panel on the connector */
    int64_t frame_budget_ps; /* for the cases; 0 for none */
    GArray *all_limits;      /* of struct profile_limit */
    GArray *limits;          /* of struct limit: the columns that the settings select */
    struct module_spec spec;
};

typedef struct profile {
    struct yaml_file *file; /* owns the texts */
    const char *id;
    const char *name;
    bool is_installed;                   /* it comes with panelrig, and so is none of the user's */
    struct module_spec common;           /* the part that all buses share */
    bool level_shifted;                  /* on a bench, its data lines pass a transceiver */
    GPtrArray *settings;                 /* of struct profile_setting */
    GArray *setting_values;              /* of struct setting */
    GArray *tables;                      /* of struct number_table */
    struct profile_bus buses[BUS_COUNT]; /* the default comes first */
    size_t bus_count;
    struct inspection inspection;
} profile_t;

/* Takes the id of an installed profile, or a path. */
struct profile *profile_load(const char *id_or_path, GError **error);
void profile_free(struct profile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(profile_t, profile_free)

GStrv profile_installed_ids(void);

/* NULL if the module lacks that bus. */
const struct profile_bus *profile_bus(const struct profile *profile, enum bus bus);

/* The bus of this name, or the default one for NULL. */
const struct profile_bus *profile_choose_bus(const struct profile *profile, const char *name,
                                             GError **error);

struct profile_setting *profile_setting(const struct profile *profile, const char *name);

/* Applies each KEY=VALUE to the profiles that have that setting. At least one must. */
bool profiles_apply_settings(struct profile *const *profiles, size_t count,
                             char *const *assignments, GError **error);

/* Refuses while a setting that can do harm has not been given, and says how to give it. */
bool profile_check_harmless(const struct profile *profile, GError **error);

/* The settings that the user gave, as KEY=VALUE. */
GStrv profile_given_settings(const struct profile *profile);

/* That of --set, or else the bus's. Those of installed profiles hold only the reference driver. */
int64_t profile_case_frame_budget_ps(const struct profile *profile, const struct profile_bus *bus,
                                     bool is_reference_driver);
int64_t profile_given_frame_budget_ps(const struct profile *profile);
bool strap_is_high(const struct strap *strap);
