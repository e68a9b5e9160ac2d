#include "host/base/error.h"

void error_set(GError **error, enum exit_status status, const char *format, ...)
{
    FORMAT_ARGUMENTS(message, format);
    g_set_error_literal(error, PANELRIG_ERROR, (int)status, message);
}

enum exit_status exit_status_of_error(const GError *error)
{
    return error->domain == PANELRIG_ERROR ? (enum exit_status)error->code : EXIT_BAD_INPUT;
}

enum exit_status exit_status_of_verdict(enum verdict verdict)
{
    switch (verdict) {
    case VERDICT_PASS:
        return EXIT_PASS;
    case VERDICT_FAIL:
        return EXIT_FAIL;
    case VERDICT_BENCH_ERROR:
        return EXIT_BENCH_ERROR;
    default:
        return EXIT_INCONCLUSIVE;
    }
}
