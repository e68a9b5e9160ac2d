/* How many faults fail, apart from those that are inconclusive, only warn or pass. */
#include "host/jobs/selftest/selftest.h"

static void count_planted(struct totals *totals, const struct trial *trial)
{
    enum verdict verdict = trial->outcome.verdict;
    if (!trial->as_due) {
        totals->escaped++;
    } else if (verdict == VERDICT_FAIL) {
        totals->planted[FATE_FAILED]++;
    } else {
        totals->planted[verdict == VERDICT_PASS ? FATE_WARNED : FATE_INCONCLUSIVE]++;
    }
}

struct totals selftest_totals(const struct selftest *selftest)
{
    struct totals totals = {0};
    for (size_t i = 0; i < selftest->faulty->len; i++) {
        count_planted(&totals, selftest->faulty->pdata[i]);
    }
    for (size_t i = 0; i < selftest->controls->len; i++) {
        const struct trial *trial = selftest->controls->pdata[i];
        totals.sound_controls += trial->as_due;
        for (guint j = 0; trial->swept && j < trial->swept->len; j++) {
            const struct swept_fault *fault = &g_array_index(trial->swept, struct swept_fault, j);
            totals.swept[fault->family][fault->fate]++;
            totals.swept_count[fault->family]++;
            totals.replayed++;
            totals.dark_passes += fault->fate == FATE_DARK_PASS;
        }
    }
    return totals;
}
