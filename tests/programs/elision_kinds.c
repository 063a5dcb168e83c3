// Only default locks are elided. Each other kind runs its regions raw, and reports what it always did.
// flags: -fal-elide-pthread
// expect: commits == 1
#include "check.h"
#include <errno.h>
#include <threads.h>

static long total;

static int add(pthread_mutex_t *mutex)
{
    int error = pthread_mutex_lock(mutex);
    if (error)
        return error;
    total++;
    return pthread_mutex_unlock(mutex);
}

static pthread_mutex_t *make(int (*set)(pthread_mutexattr_t *, int), int value)
{
    static pthread_mutex_t mutexes[8], *next = mutexes;
    pthread_mutexattr_t attributes;
    CHECK(pthread_mutexattr_init(&attributes) == 0 && set(&attributes, value) == 0);
    CHECK(pthread_mutex_init(next, &attributes) == 0);
    return next++;
}

static pthread_mutex_t *robust;

static void die_holding(int id)
{
    (void)id;
    pthread_mutex_lock(robust);
}

static void read_write_lock(int (*set)(pthread_rwlockattr_t *, int), int value)
{
    pthread_rwlockattr_t attributes;
    pthread_rwlock_t rwlock;
    CHECK(pthread_rwlockattr_init(&attributes) == 0 && set(&attributes, value) == 0);
    CHECK(pthread_rwlock_init(&rwlock, &attributes) == 0);
    pthread_rwlock_wrlock(&rwlock);
    total++;
    pthread_rwlock_unlock(&rwlock);
}

int main(void)
{
    CHECK(add(make(pthread_mutexattr_setpshared, PTHREAD_PROCESS_PRIVATE)) == 0);
    CHECK(add(make(pthread_mutexattr_settype, PTHREAD_MUTEX_NORMAL)) == 0);
    CHECK(add(make(pthread_mutexattr_setpshared, PTHREAD_PROCESS_SHARED)) == 0);
    CHECK(add(make(pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT)) == 0);

    pthread_mutex_t *checking = make(pthread_mutexattr_settype, PTHREAD_MUTEX_ERRORCHECK);
    CHECK(add(checking) == 0 && pthread_mutex_trylock(checking) == 0 && add(checking) == EDEADLK);

    pthread_mutex_t *recursive = make(pthread_mutexattr_settype, PTHREAD_MUTEX_RECURSIVE);
    CHECK(pthread_mutex_trylock(recursive) == 0 && add(recursive) == 0);
    CHECK(pthread_mutex_unlock(recursive) == 0 && pthread_mutex_unlock(recursive) == EPERM);

    robust = make(pthread_mutexattr_setrobust, PTHREAD_MUTEX_ROBUST);
    CHECK(add(robust) == 0);
    run_threads(1, die_holding);
    CHECK(add(robust) == EOWNERDEAD);

    read_write_lock(pthread_rwlockattr_setpshared, PTHREAD_PROCESS_SHARED);
    read_write_lock(pthread_rwlockattr_setkind_np, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);

    mtx_t standard;
    CHECK(mtx_init(&standard, mtx_plain | mtx_recursive) == thrd_success);
    mtx_lock(&standard);
    total++;
    mtx_unlock(&standard);
    CHECK(total == 10);
}
