/* One self-contained HTML page, from JSON data and the .html, .css and .js files under reports/. */
#pragma once

#include "reports/data/json.h"

/* Files are named without their folders. */
struct page {
    const char *title;  /* plain text */
    const char *markup; /* what goes inside <body> */
    const char *style;  /* follows base.css; may be NULL */
    const char *script; /* a module, which gets the data from pageData() of dom.js */
    json_object *data;
};

/*
 * The script and the modules that it imports are joined into one. So imports must be plain
 * (`import { a, b } from './file.js';`), and no two of the files may declare the same name.
 * A style may likewise `@import './file.css';`.
 */
char *page_render(const struct page *page);
