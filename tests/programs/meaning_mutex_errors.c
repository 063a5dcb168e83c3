// Inside a section a mutex gives the errors that POSIX prescribes, and may die or be freed there.
// expect: irrevocable > 0
// expect: some-transactions
#include "check.h"
#include "staging.h"
#include <errno.h>

static al_t locks[12];
static pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP,
                       recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP, robust;
static int stage;

static void with_own_mutexes(void)
{
    atomic (locks[0]) { CHECK(pthread_mutex_unlock(&checked) == EPERM && pthread_mutex_unlock(&recursive) == EPERM); }
    atomic (locks[1]) {
        CHECK(pthread_mutex_lock(&checked) == 0 && pthread_mutex_lock(&checked) == EDEADLK);
        CHECK(pthread_mutex_unlock(&checked) == 0);
    }
    atomic (locks[2]) {
        CHECK(pthread_mutex_lock(&checked) == 0 && pthread_mutex_unlock(&checked) == 0);
        CHECK(pthread_mutex_unlock(&checked) == EPERM);
    }
    atomic (locks[3]) {
        CHECK(pthread_mutex_lock(&plain) == 0 && pthread_mutex_trylock(&plain) == EBUSY);
        CHECK(pthread_mutex_unlock(&plain) == 0);
    }
    pthread_mutex_lock(&recursive);
    atomic (locks[4]) { CHECK(pthread_mutex_unlock(&recursive) == 0 && pthread_mutex_unlock(&recursive) == EPERM); }
    pthread_mutex_lock(&plain);
    atomic (locks[5]) { CHECK(pthread_mutex_unlock(&plain) == 0 && pthread_mutex_trylock(&plain) == 0); }
    CHECK(pthread_mutex_trylock(&plain) == EBUSY && pthread_mutex_unlock(&plain) == 0);
}

static void with_anothers_mutex(int id)
{
    if (id == 0) {
        pthread_mutex_lock(&checked);
        announce(&stage, 1);
        await(&stage, 2);
        CHECK(pthread_mutex_unlock(&checked) == 0);
        return;
    }
    await(&stage, 1);
    atomic (locks[6]) { CHECK(pthread_mutex_trylock(&checked) == EBUSY); }
    atomic (locks[7]) { CHECK(pthread_mutex_unlock(&checked) == EPERM); }
    announce(&stage, 2);
}

static void die_holding(int id) { CHECK(pthread_mutex_lock(&robust) == id); }

static void with_a_dead_owner(void)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&robust, &attributes);
    run_threads(1, die_holding);
    /* An attempt that took it and rolled back would leave it unrecoverable. */
    atomic (locks[8]) {
        CHECK(pthread_mutex_lock(&robust) == EOWNERDEAD && pthread_mutex_consistent(&robust) == 0);
        CHECK(pthread_mutex_unlock(&robust) == 0);
    }
    CHECK(pthread_mutex_lock(&robust) == 0 && pthread_mutex_unlock(&robust) == 0);
}

__attribute__((noinline)) static void use_mutex_in_frame(void)
{
    pthread_mutex_t local = PTHREAD_MUTEX_INITIALIZER;
    CHECK(pthread_mutex_lock(&local) == 0 && pthread_mutex_unlock(&local) == 0);
}

static void with_short_lived_mutexes(void)
{
    atomic (locks[9]) { use_mutex_in_frame(); }
    pthread_mutex_t *heap = calloc(1, sizeof *heap);
    atomic (locks[10]) {
        CHECK(pthread_mutex_lock(heap) == 0 && pthread_mutex_unlock(heap) == 0);
        free(heap);
    }
    memset(&plain, 0xff, sizeof plain);
    atomic (locks[11]) {
        plain = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        CHECK(pthread_mutex_lock(&plain) == 0);
    }
    CHECK(pthread_mutex_trylock(&plain) == EBUSY && pthread_mutex_unlock(&plain) == 0);
}

int main(void)
{
    with_own_mutexes();
    run_threads(2, with_anothers_mutex);
    with_a_dead_owner();
    with_short_lived_mutexes();
    CHECK(!pthread_mutex_destroy(&plain) && !pthread_mutex_destroy(&checked) && !pthread_mutex_destroy(&recursive));
}
