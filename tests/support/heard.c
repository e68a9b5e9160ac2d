#include "tests/support/heard.h"

static char letter_of(const struct transfer *transfer)
{
    if (transfer->op == TRANSFER_WRITE) {
        return transfer->dc ? 'd' : 'c';
    }
    return transfer->op == TRANSFER_READ ? 'r' : 'a';
}

static void add_transfer(void *context, const struct transfer *transfer)
{
    GString *text = context;
    g_string_append(text, text->len ? " " : "");
    if (transfer->op == TRANSFER_START || transfer->op == TRANSFER_STOP) {
        g_string_append(text, transfer->op == TRANSFER_START ? "S" : "P");
        return;
    }
    g_string_append_printf(text, "%c%02X", letter_of(transfer), transfer->byte);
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
