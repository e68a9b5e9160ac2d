#include "reports/compare/comparison.h"

json_object *add_regression(const struct comparison *at, struct change change, const char *format,
                            ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_object *entry = changes_add_list(at->worse, change, format, arguments);
    va_end(arguments);
    if (entry) {
        change.before = at->before;
        since_add(entry, at->rules->past, since_find(at->rules->past, change));
    }
    return entry;
}
