/* Linked only into programs that call al_write_stats. Those count whether or not AL_STATS is set. */
#include "runtime.h"

int al_write_stats(const char *path)
{
    return __al_write_statistics(__al_process(), path);
}

__attribute__((constructor(101))) static void count_from_the_start(void)
{
    __al_count_from_the_start(__al_process());
}
