// A fork handler holds the allocator's lock while a transaction is blocked on that lock.
// The fork cannot wait for that transaction.
// flags: -Wl,--wrap=malloc
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <sys/wait.h>

enum { SIZE = 12345, ROUNDS_OF_FORKING = 10 };
static al_t lock;
static pthread_mutex_t heap = PTHREAD_MUTEX_INITIALIZER;
static int started, allocating, heap_taken, finished;
static void *block;

void *__real_malloc(size_t);

void *__wrap_malloc(size_t size)
{
    if (size == SIZE) {
        announce(&allocating, started);
        await(&heap_taken, started);
        pthread_mutex_lock(&heap);
        pthread_mutex_unlock(&heap);
    }
    return __real_malloc(size);
}

static void before_fork(void)
{
    pthread_mutex_lock(&heap);
    announce(&heap_taken, finished + 1);
}

static void after_fork(void) { pthread_mutex_unlock(&heap); }

static void body(int id)
{
    for (int round = 1; round <= ROUNDS_OF_FORKING; round++) {
        if (id == 0) {
            await(&finished, round - 1);
            started = round;
            atomic (lock) { block = malloc(SIZE); }
            free(block);
            continue;
        }
        await(&allocating, round);
        pid_t child = fork();
        if (!child)
            _exit(0);
        CHECK(waitpid(child, NULL, 0) == child);
        announce(&finished, round);
    }
}

int main(void)
{
    pthread_atfork(before_fork, after_fork, after_fork);
    run_threads(2, body);
}
