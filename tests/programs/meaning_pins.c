// A pin overrides AL_MODE, can be set on a held lock and from inside a section, and can be taken off again.
// expect mutex: commits == 2000
// expect stm: commits == 3000
#include "check.h"

enum { EACH = 1000 };
static al_t lock, outer;
static long count;

static void run_sections(void)
{
    for (int i = 0; i < EACH; i++)
        atomic (lock) { count++; }
}

/* Under plain mutexes this call would do nothing, so it must not wait for the holder. */
static void pin_to_stm(int id)
{
    (void)id;
    al_set_mode(&lock, AL_STM);
}

int main(void)
{
    al_set_mode(&lock, AL_STM);
    run_sections();

    atomic (lock) { al_set_mode(&lock, AL_MUTEX); }
    run_sections();

    al_lock(&lock);
    run_threads(1, pin_to_stm);
    al_unlock(&lock);
    run_sections();

    atomic (outer) { al_set_mode(&lock, AL_ADAPTIVE); }
    run_sections();
    CHECK(count == 4 * EACH);
}
