#include "reports/suppliers/suppliers.h"

#include "reports/page/page.h"

char *suppliers_render(json_object *document)
{
    const char *title = json_integer(document, "rehearsal") ? "Rehearsal: suppliers" : "Suppliers";
    return page_render(
        &(struct page){title, "suppliers.html", "suppliers.css", "suppliers.js", document});
}
