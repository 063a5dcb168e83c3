// A child of a busy process sees whole sections, and can use its locks and new threads.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <sys/wait.h>

enum { FORKS = 15, CELLS = 32 };
static al_t lock, unrelated;
static struct { _Alignas(64) long value; } cells[CELLS];
static long noise;
static int finished, guard_fork;
static pthread_barrier_t started;

#pragma atomic(lock)
static int advance(void)
{
    long expected = cells[0].value;
    for (int i = 0; i < CELLS; i++)
        CHECK(cells[i].value++ == expected);
    return finished;
}

static void before_fork(void) { if (guard_fork) al_lock(&lock); }
static void after_fork(void) { if (guard_fork) al_unlock(&lock); }

static void in_child(int id)
{
    for (int i = id; i < id + 50; i++)
        advance();
}

static void fork_once(void)
{
    pid_t child;
    int status;
    if (guard_fork)
        child = fork();
    else
        atomic (lock) { child = fork(); }
    if (!child) {
        long before = cells[0].value;
        in_child(0);
        run_threads(2, in_child);
        _exit(cells[CELLS - 1].value != before + 150);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void body(int id)
{
    /* A thread that is still starting may hold a lock of AddressSanitizer's allocator, which has no fork handler. */
    pthread_barrier_wait(&started);
    if (id == 0) {
        for (int i = 0; i < 2 * FORKS; i++) {
            guard_fork = i % 2;
            fork_once();
        }
        atomic (lock) { atomic (unrelated) { finished = 1; } }
    } else if (id == 1) {
        for (int done = 0; !done;)
            atomic (unrelated) { noise++, done = finished; }
    } else {
        while (!advance())
            continue;
    }
}

int main(void)
{
    pthread_barrier_init(&started, NULL, THREADS);
    pthread_atfork(before_fork, after_fork, after_fork);
    run_threads(THREADS, body);
}
