#include "reports/certificate/certificate.h"

#include "reports/data/fields.h"
#include "reports/page/page.h"

/* The decision, with all that nobody may miss who reads only that. */
static char *headline_of(json_object *lot)
{
    GString *text = g_string_new(field(lot, "decision") ? json_text(lot, "wording") : "draft");
    int silent = (int)json_integer(lot, "silent_units");
    if (silent > 0) {
        g_string_append_printf(text, ", with no sign of life from %d of %zu units", silent,
                               item_count(field(lot, "units")));
    }
    if (field(lot, "seal") && !field_flag(field(lot, "seal"), "intact")) {
        g_string_prepend(text, "SEAL BROKEN: the record now reads ");
    }
    return g_string_free(text, false);
}

char *certificate_render(json_object *lot)
{
    g_autofree char *headline = headline_of(lot);
    g_autofree char *title =
        g_strdup_printf("%sLot %s from %s: %s", json_integer(lot, "rehearsal") ? "Rehearsal: " : "",
                        json_text(lot, "lot"), json_text(lot, "supplier"), headline);
    json_set_text(lot, "headline", headline);
    return page_render(
        &(struct page){title, "certificate.html", "certificate.css", "certificate.js", lot});
}
