// Those who wait for a long attempt sleep: a transaction that has committed, a writer, and al_lock.
// expect: some-transactions
#include "check.h"
#include "staging.h"

static al_t lock;
static struct { _Alignas(64) long value; } cells[THREADS];
static int stage;

static void body(int id)
{
    if (id == 0) {
        atomic (lock) {
            CHECK(cells[0].value == 0);
            announce(&stage, 1);
            linger(150000);
        }
        return;
    }
    await(&stage, 1);
    long before = thread_cpu_milliseconds();
    if (id == THREADS - 1) {
        usleep(50000);
        al_lock(&lock);
        cells[id].value++;
        al_unlock(&lock);
    } else {
        atomic (lock) { cells[id].value++; }
    }
    CHECK(thread_cpu_milliseconds() - before < 40);
}

int main(void)
{
    run_threads(THREADS, body);
    for (int id = 1; id < THREADS; id++)
        CHECK(cells[id].value == 1);
}
