/*
 * As Criterion begins to run tests, it maps each loaded library eleven times in search of hooks.
 * The linker's --wrap moves that search to its start, which all copies of the process share.
 */
struct criterion_test_set *initialize(void) __asm__("__real_criterion_initialize");
void find_hooks(void) __asm__("__real_cri_report_init");

struct criterion_test_set *initialize_and_find_hooks(void) __asm__("__wrap_criterion_initialize");
void keep_hooks_found(void) __asm__("__wrap_cri_report_init");

struct criterion_test_set *initialize_and_find_hooks(void)
{
    find_hooks();
    return initialize();
}

void keep_hooks_found(void)
{
}
