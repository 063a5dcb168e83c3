// A lock that one thread has taken thousands of times in a row is, to all others, an ordinary lock.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>
#include <sys/wait.h>

enum { HABIT = 3000, WAYS = 8 };
static al_t *lock, outer;
static al_cond_t changed;
static long count;
static int way, stage, released;

static void form_habit(int id)
{
    for (int i = id; i < id + HABIT; i++)
        atomic (lock) { count++; }
}

/* The holder is between two sections, or has ended. */
static void take_over(int id)
{
    long before = count;
    pid_t child;
    int status;
    switch (id + way) {
    case 0: atomic (lock) { count++; } break;
    case 1: al_lock(lock), count++, al_unlock(lock); break;
    case 2: CHECK(al_trylock(lock) == 0), count++, al_unlock(lock); break;
    case 3: atomic (outer) { atomic (lock) { count++; } } break;
    case 4: atomic (outer) { CHECK(al_trylock(lock) == 0), count++, al_unlock(lock); } break;
    case 5: al_destroy(lock), al_init(lock, "again"), count++; break;
    case 6: atomic (outer) { al_destroy(lock), al_init(lock, "again"), count++; } break;
    case 7:
        if (!(child = fork()))
            form_habit(0), _exit(count != before + HABIT);
        CHECK(waitpid(child, &status, 0) == child && status == 0);
        count++;
    }
    CHECK(count == before + 1);
}

static void expect_busy(int id) { CHECK(id == 0 && al_trylock(lock) == EBUSY); }

static void wait_or_release(int id)
{
    if (id == 0) {
        form_habit(id);
        atomic (lock) {
            force_mutex();
            announce(&stage, 1);
            while (!released)
                al_cond_wait(&changed, lock);
        }
    } else {
        await(&stage, 1);
        atomic (lock) { released = 1, al_cond_signal(&changed); }
    }
}

static void renew(void)
{
    free(lock);
    lock = calloc(1, sizeof *lock);
}

static void as_new_thread(int id)
{
    form_habit(id);
    run_threads(1, take_over);

    form_habit(id);
    atomic (lock) { run_threads(1, expect_busy); }
    form_habit(id);
    take_over(id);
}

static void holding_on(int id)
{
    form_habit(id);
    atomic (lock) { al_lock(lock); }
    run_threads(1, expect_busy);
    al_unlock(lock);
    run_threads(1, take_over);
}

int main(void)
{
    for (way = 0; way < WAYS; way++) {
        renew();
        run_threads(1, as_new_thread);
        renew();
        run_threads(1, holding_on);
        /* The second thread inherits the descriptor of the first. */
        run_threads(1, form_habit);
        run_threads(1, take_over);
        run_threads(1, form_habit);
        take_over(0);
    }
    run_threads(2, wait_or_release);
}
