// An abort action runs outside its region, so it may take the region's lock.
// flags: -fal-elide-pthread
// expect: some-transactions
// expect: irrevocable >= 100
#include "check.h"
#include "staging.h"

enum { EACH = 400 };
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long count, undone;

static void undo(void *argument)
{
    (void)argument;
    pthread_mutex_lock(&mutex);
    undone++;
    force_mutex();
    pthread_mutex_unlock(&mutex);
}

static void body(int id)
{
    for (int i = id; i < id + EACH; i++) {
        pthread_mutex_lock(&mutex);
        al_on_abort(undo, NULL);
        count++;
        if (i % 4 == 0)
            force_mutex();
        pthread_mutex_unlock(&mutex);
    }
}

int main(void)
{
    run_threads(THREADS, body);
    CHECK(count == THREADS * EACH && pthread_mutex_trylock(&mutex) == 0);
}
