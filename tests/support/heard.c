#include "tests/support/heard.h"

static void add_transfer(void *context, const struct transfer *transfer)
{
    GString *text = context;
    const char *kind = transfer->op == TRANSFER_READ ? "r" : transfer->dc ? "d" : "c";
    g_string_append_printf(text, "%s%s%02X", text->len ? " " : "", kind, transfer->byte);
}

struct observer heard_observer(GString *text)
{
    return (struct observer){.on_transfer = add_transfer, .context = text};
}

const char *wave_heard(struct wave *wave)
{
    g_autoptr(GString) text = g_string_new(NULL);
    wave->setup.observer = heard_observer(text);
    wave_judge(wave);
    wave->setup.observer = (struct observer){0};
    return text_of("%s", text->str);
}
