// Threads need no registration, there is no cap on them, and those that end give their memory back.
// expect: some-transactions
// unsanitized: it measures its own memory
#include "check.h"
#include <sys/resource.h>

static al_t lock;
static long total;
static pthread_barrier_t together;

static void body(int id)
{
    atomic (lock) { total += id; }
    pthread_barrier_wait(&together);
    atomic (lock) { total += 1 - id; }
}

int main(void)
{
    struct rusage usage;
    pthread_barrier_init(&together, NULL, 300);
    for (int wave = 0; wave < 30; wave++)
        run_threads(300, body);
    CHECK(total == 300 * 30);
    getrusage(RUSAGE_SELF, &usage);
    CHECK(usage.ru_maxrss < 96 * 1024);
}
