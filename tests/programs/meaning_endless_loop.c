// A section that never ends, in a loop with no barrier, holds up no other lock, no fork and not the program's exit.
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <sys/wait.h>

static al_t stuck, lock;
static long count;
static int looping;

static void *loop(void *unused)
{
    atomic (stuck) {
        announce(&looping, 1);
        for (;;)
            continue;
    }
    return unused;
}

int main(void)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, loop, NULL) == 0);
    await(&looping, 1);
    for (int i = 0; i < 1000; i++)
        atomic (lock) { count++; }
    CHECK(count == 1000);
    pid_t child = fork();
    if (!child)
        _exit(0);
    CHECK(waitpid(child, NULL, 0) == child);
}
