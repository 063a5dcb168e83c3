// The thread that drops the last reference may destroy the mutex and reuse its memory at once.
// flags: -fal-elide-pthread
// expect: some-transactions
#include "check.h"
#include "staging.h"

enum { OBJECTS = 4000, GARBAGE = 0x5a };

static struct object {
    pthread_mutex_t mutex;
    pthread_rwlock_t rwlock;
    int references, is_handled;
} objects[3][OBJECTS];
static pthread_mutex_t news = PTHREAD_MUTEX_INITIALIZER;
static int arrivals[3][OBJECTS];

static void reuse(struct object *object)
{
    CHECK(pthread_mutex_destroy(&object->mutex) == 0);
    memset(object, GARBAGE, sizeof *object);
}

static void drop_under_mutex(struct object *object, int id)
{
    (void)id;
    pthread_mutex_lock(&object->mutex);
    int left = --object->references;
    pthread_mutex_unlock(&object->mutex);
    if (left == 0)
        reuse(object);
}

static void drop_under_rwlock(struct object *object, int id)
{
    (void)id;
    pthread_rwlock_wrlock(&object->rwlock);
    int left = --object->references;
    pthread_rwlock_unlock(&object->rwlock);
    if (left == 0) {
        CHECK(pthread_rwlock_trywrlock(&object->rwlock) == 0 && pthread_rwlock_unlock(&object->rwlock) == 0);
        reuse(object);
    }
}

/* The owner learns under another lock that the user has come, and takes the mutex only to see it go. */
static void wait_out(struct object *object, int id)
{
    if (id == 0) {
        pthread_mutex_lock(&object->mutex);
        pthread_mutex_lock(&news);
        object->is_handled = 1;
        pthread_mutex_unlock(&news);
        pthread_mutex_unlock(&object->mutex);
        return;
    }
    for (int is_handled = 0, tries = 1; !is_handled; tries++) {
        if (pthread_mutex_trylock(&news) == 0) {
            is_handled = object->is_handled;
            pthread_mutex_unlock(&news);
        }
        if (tries % 64 == 0)
            sched_yield();
    }
    pthread_mutex_lock(&object->mutex);
    pthread_mutex_unlock(&object->mutex);
    reuse(object);
}

static void body(int id)
{
    static void (*const ways[])(struct object *, int) = { drop_under_mutex, drop_under_rwlock, wait_out };
    for (int way = 0; way < 3; way++) {
        for (int i = 0; i < (way < 2 ? OBJECTS : OBJECTS / 16); i++) {
            /* The threads wait for each other, briefly, so that they often meet. */
            __atomic_fetch_add(&arrivals[way][i], 1, __ATOMIC_RELAXED);
            for (int look = 0; look < 20000 && __atomic_load_n(&arrivals[way][i], __ATOMIC_RELAXED) < 2; look++)
                continue;
            ways[way](&objects[way][i], id);
        }
    }
}

int main(void)
{
    for (int way = 0; way < 3; way++)
        for (int i = 0; i < OBJECTS; i++)
            objects[way][i] = (struct object){ PTHREAD_MUTEX_INITIALIZER, PTHREAD_RWLOCK_INITIALIZER, 2, 0 };
    run_threads(2, body);
    for (int way = 0; way < 3; way++)
        for (size_t at = 0; at < (way < 2 ? OBJECTS : OBJECTS / 16) * sizeof(struct object); at++)
            CHECK(((unsigned char *)objects[way])[at] == GARBAGE);
}
