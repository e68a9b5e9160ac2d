#include "reports/formats/formats.h"

#include "reports/page/page.h"

static char *report_html(json_object *report)
{
    bool regressed = item_count(field(field(report, "comparison"), "regressions")) > 0;
    g_autofree char *title =
        g_strdup_printf("%s%s: panelrig run %s%s", json_text(report, "verdict"),
                        regressed ? ", with regressions" : "", json_text(report, "run"),
                        field_flag(report, "emulated") ? " (emulated)" : "");
    return page_render(&(struct page){title, "report.html", "report.css", "report.js", report});
}

const struct report_format report_formats[] = {
    {"html", "report.html", report_html},
    {"junit", "report.xml", report_junit},
    {"csv", "report.csv", report_csv},
    {"json", "report.json", json_pretty},
    {0},
};
