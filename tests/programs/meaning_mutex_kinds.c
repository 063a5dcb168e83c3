// Each kind of mutex stays transactional: taken inside a section or before it, released inside or after.
// expect: transactions
#include "check.h"

static al_t lock;
static pthread_mutex_t mutex;
static int recursive;
static long left, right, sections;

static void lock_and_begin(void)
{
    CHECK(pthread_mutex_lock(&mutex) == 0);
    CHECK(left++ == right);
}

static void end_and_unlock(void)
{
    CHECK(left == ++right);
    CHECK(pthread_mutex_unlock(&mutex) == 0);
}

static void whole_call(void)
{
    lock_and_begin();
    if (recursive) {
        CHECK(pthread_mutex_lock(&mutex) == 0 && pthread_mutex_trylock(&mutex) == 0);
        CHECK(pthread_mutex_unlock(&mutex) == 0 && pthread_mutex_unlock(&mutex) == 0);
    }
    end_and_unlock();
}

/* The adaptive lock comes first. */
static void taken_inside(int id)
{
    for (int i = id; i < id + 900; i++) {
        if (i % 3 == 0) {
            whole_call();
        } else if (i % 3 == 1) {
            atomic (lock) { whole_call(), sections++, whole_call(); }
        } else {
            atomic (lock) { lock_and_begin(), sections++; }
            end_and_unlock();
        }
    }
}

/* The mutex comes first. */
static void taken_before(int id)
{
    for (int i = id; i < id + 900; i++) {
        lock_and_begin();
        if (recursive && i % 2)
            CHECK(pthread_mutex_lock(&mutex) == 0);
        atomic (lock) { end_and_unlock(), sections++; }
        if (recursive && i % 2)
            CHECK(pthread_mutex_unlock(&mutex) == 0);
    }
}

static void try_kind(int type, int protocol, int sharing)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, type);
    pthread_mutexattr_setprotocol(&attributes, protocol);
    pthread_mutexattr_setpshared(&attributes, sharing);
    CHECK(pthread_mutex_init(&mutex, &attributes) == 0);
    recursive = type == PTHREAD_MUTEX_RECURSIVE;
    left = right = sections = 0;
    run_threads(3, taken_inside);
    run_threads(3, taken_before);
    CHECK(sections == 3 * (600 + 900) && left == 3 * (1200 + 900) && right == left);
    CHECK(pthread_mutex_destroy(&mutex) == 0);
}

int main(void)
{
    try_kind(PTHREAD_MUTEX_NORMAL, PTHREAD_PRIO_NONE, PTHREAD_PROCESS_PRIVATE);
    try_kind(PTHREAD_MUTEX_ERRORCHECK, PTHREAD_PRIO_NONE, PTHREAD_PROCESS_PRIVATE);
    try_kind(PTHREAD_MUTEX_RECURSIVE, PTHREAD_PRIO_NONE, PTHREAD_PROCESS_PRIVATE);
    try_kind(PTHREAD_MUTEX_ADAPTIVE_NP, PTHREAD_PRIO_NONE, PTHREAD_PROCESS_PRIVATE);
    try_kind(PTHREAD_MUTEX_NORMAL, PTHREAD_PRIO_NONE, PTHREAD_PROCESS_SHARED);
    try_kind(PTHREAD_MUTEX_RECURSIVE, PTHREAD_PRIO_INHERIT, PTHREAD_PROCESS_PRIVATE);
}
