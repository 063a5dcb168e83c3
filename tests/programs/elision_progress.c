// Long regions that overlap without a break still let in a thread that blocks in libc.
// flags: -fal-elide-pthread
// expect: some-transactions
#include "check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int (*volatile hidden_lock)(pthread_mutex_t *) = pthread_mutex_lock;
static struct { _Alignas(128) unsigned value; } cells[THREADS];
static int visits, started;

static void body(int id)
{
    if (id == 0) {
        while (__atomic_load_n(&started, __ATOMIC_RELAXED) < THREADS)
            usleep(100);
        for (int i = 0; i < 5; i++) {
            usleep(1000);
            hidden_lock(&mutex);
            visits++;
            pthread_mutex_unlock(&mutex);
        }
        return;
    }
    for (int seen = 0; seen < 5; __atomic_fetch_add(&started, 1, __ATOMIC_RELAXED)) {
        pthread_mutex_lock(&mutex);
        unsigned value = cells[id].value;
        for (int i = 0; i < 50000; i++)
            value = (value ^ value >> 7) * 1664525u + 1;
        cells[id].value = value;
        seen = visits;
        pthread_mutex_unlock(&mutex);
    }
}

int main(void) { run_threads(THREADS, body); }
