#include "reports/certificate/certificate.h"

#include "reports/page/page.h"

char *certificate_render(json_object *lot)
{
    const char *decision = json_text(lot, "decision");
    g_autofree char *title = g_strdup_printf(
        "%sLot %s from %s: %s", json_integer(lot, "rehearsal") ? "Rehearsal: " : "",
        json_text(lot, "lot"), json_text(lot, "supplier"), decision ? decision : "draft");
    return page_render(
        &(struct page){title, "certificate.html", "certificate.css", "certificate.js", lot});
}
