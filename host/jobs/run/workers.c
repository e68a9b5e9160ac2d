#include "host/jobs/run/workers.h"

#include "host/base/process.h"
#include "host/base/terminal.h"

static void work(struct workers *workers, struct bench *bench)
{
    g_auto(case_process_t) process = {0};
    struct case_setting setting = {.process = &process, .bench = bench, .store = workers->store};
    for (;;) {
        g_mutex_lock(&workers->lock);
        size_t job = workers->error ? workers->job_count : workers->jobs_taken++;
        g_mutex_unlock(&workers->lock);
        if (job >= workers->job_count || interrupt_requested()) {
            return;
        }
        workers->do_job(workers, job, setting);
    }
}

/* If its bench does not start, the other workers take its share. */
static void *work_on_own_bench(void *workers)
{
    g_autoptr(bench_t) bench = bench_open(((struct workers *)workers)->more_benches, NULL);
    if (bench) {
        work(workers, bench);
    }
    return NULL;
}

bool workers_run(struct workers *workers, struct bench *bench, GError **error)
{
    size_t benches = workers->more_benches ? MIN(g_get_num_processors(), workers->job_count) : 1;
    GSList *threads = NULL;
    g_mutex_init(&workers->lock);
    for (size_t i = 1; i < benches; i++) {
        threads = g_slist_prepend(threads, g_thread_new("bench", work_on_own_bench, workers));
    }
    work(workers, bench);
    for (; threads; threads = g_slist_delete_link(threads, threads)) {
        g_thread_join(threads->data);
    }
    g_mutex_clear(&workers->lock);
    progress_clear();
    if (workers->error) {
        g_propagate_error(error, workers->error);
    }
    return !workers->error;
}
