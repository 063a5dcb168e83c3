// Elided regions exclude, and are excluded by, every other way of holding the same mutex.
// flags: -fal-elide-pthread
// expect: some-transactions
#include "check.h"
#include <errno.h>
#include <sched.h>
#include <time.h>

enum { ACCOUNTS = 64, WAYS = 6 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, spare = PTHREAD_MUTEX_INITIALIZER;
static long balances[ACCOUNTS];
static int running = THREADS - 1;

/* alcc cannot see what these call, as it cannot in a library that it did not build. */
static int (*volatile hidden_lock)(pthread_mutex_t *) = pthread_mutex_lock;
static int (*volatile hidden_unlock)(pthread_mutex_t *) = pthread_mutex_unlock;

static void audit(void)
{
    long sum = 0;
    for (int i = 0; i < ACCOUNTS; i++)
        sum += balances[i];
    CHECK(sum == 0);
}

static void unbalance_for_a_while(void)
{
    balances[0]++;
    sched_yield();
    balances[0]--;
    audit();
}

static void unlock_far_away(void)
{
    audit();
    pthread_mutex_unlock(&mutex);
}

/* It looks like one region, but the pointer changes behind the compiler's back. */
static pthread_mutex_t *current;
static void move_on(void) { current = &mutex; }

static void intrude(int way)
{
    struct timespec deadline = { time(NULL) + 600, 0 };
    switch (way) {
    case 0:
        hidden_lock(&mutex);
        unbalance_for_a_while();
        hidden_unlock(&mutex);
        break;
    case 1:
        while (pthread_mutex_trylock(&mutex) == EBUSY)
            sched_yield();
        unbalance_for_a_while();
        pthread_mutex_unlock(&mutex);
        break;
    case 2:
        CHECK(pthread_mutex_timedlock(&mutex, &deadline) == 0);
        unbalance_for_a_while();
        pthread_mutex_unlock(&mutex);
        break;
    case 3:
        pthread_mutex_lock(&mutex);
        unlock_far_away();
        break;
    case 4:
        pthread_mutex_lock(&mutex);
        CHECK(pthread_mutex_trylock(&mutex) == EBUSY);
        unlock_far_away();
        hidden_lock(&mutex);
        unbalance_for_a_while();
        pthread_mutex_unlock(&mutex);
        break;
    default:
        current = &spare;
        pthread_mutex_lock(current);
        pthread_mutex_lock(&mutex);
        move_on();
        audit();
        pthread_mutex_unlock(current);
        CHECK(pthread_mutex_trylock(&spare) == EBUSY);
        pthread_mutex_unlock(&spare);
    }
}

static void body(int id)
{
    if (id == 0) {
        for (int way = 0; way < WAYS || __atomic_load_n(&running, __ATOMIC_RELAXED); way++)
            intrude(way % WAYS);
        return;
    }
    for (unsigned i = 0, seed = id; i < ROUNDS; i++) {
        unsigned from = next_random(&seed) % ACCOUNTS, to = next_random(&seed) % ACCOUNTS;
        pthread_mutex_lock(&mutex);
        if (i % 4 == 0) {
            audit();
        } else {
            balances[from]--;
            balances[to]++;
        }
        pthread_mutex_unlock(&mutex);
    }
    __atomic_fetch_sub(&running, 1, __ATOMIC_RELAXED);
}

int main(void)
{
    run_threads(THREADS, body);
    audit();
    CHECK(pthread_mutex_destroy(&mutex) == 0);
}
