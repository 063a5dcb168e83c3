/* Running a region of a pthread or C11 lock, and what the Rust half needs to know of glibc's locks. */
#include "runtime.h"
#include <pthread.h>

enum kind { MUTEX, C11_MUTEX, READ_LOCK, WRITE_LOCK };

/* RealLock, Seat, Region and Arrival, in Rust. */
struct real_lock {
    void *address;
    enum kind kind;
};

struct seat {
    void *shadow;
    struct real_lock lock;
};

struct region {
    struct run run;
    struct seat seat;
    bool is_member, is_held;
};

struct arrival {
    void *shadow;
    bool is_calm, is_held;
};

/* ffi/elision.rs */
#pragma GCC visibility push(hidden)
struct arrival __al_arrive(thread *, size_t index, struct real_lock, bool is_default);
transaction *__al_begin_region(thread *, struct region *);
void __al_end_region(thread *, const struct seat *);
#pragma GCC visibility pop

/* glibc's marks: a type that was set explicitly, a mutex with sleepers, and a read-write lock's
   writer, readers and sleeping writers. */
enum { KIND_EXPLICIT = 512, MUTEX_AWAITED = 2, RW_WRITER = 2, RW_READER = 8, RW_WRITERS_ASLEEP = 2 };

_Static_assert(offsetof(pthread_mutex_t, __data.__lock) == 0 && offsetof(pthread_rwlock_t, __data.__readers) == 0,
               "__al_looks_free");

/* Relaxed: each field is a hint, is constant while the lock lives, or is written only by its holder. */
#define PEEK(field) __atomic_load_n(&(field), __ATOMIC_RELAXED)
#define POKE(field, value) __atomic_store_n(&(field), value, __ATOMIC_RELAXED)

unsigned char __al_calm[1024], __al_always_calm;

/* Every thread reads the hints, so they are written only when they change. */
static void hint(size_t index, bool is_calm)
{
    static unsigned char was_ever_busy;
    if (PEEK(__al_calm[index]) != is_calm)
        POKE(__al_calm[index], is_calm);
    if (!is_calm && !PEEK(was_ever_busy))
        POKE(was_ever_busy, 1);
    if (PEEK(__al_always_calm) == PEEK(was_ever_busy))
        POKE(__al_always_calm, !PEEK(was_ever_busy));
}

static bool is_default(void *lock, enum kind kind)
{
    pthread_mutex_t *mutex = lock;
    pthread_rwlock_t *rwlock = lock;
    if (kind >= READ_LOCK)
        return rwlock->__data.__flags == PTHREAD_RWLOCK_DEFAULT_NP && !rwlock->__data.__shared;
    /* mtx_init sets the type even of a plain mutex. */
    return (PEEK(mutex->__data.__kind) & ~(kind == C11_MUTEX ? KIND_EXPLICIT : 0)) == 0;
}

__attribute__((noinline)) static int run_region(thread *self, struct seat seat, int *held, struct __al_site *site,
                                                void *locals)
{
    struct region region = { .run = { .lock = seat.shadow, .site = site }, .seat = seat };
    for (transaction *tx; (tx = __al_begin_region(self, &region));) {
        int way_out = __al_attempt(tx, locals, region.run.body);
        if (way_out < 0)
            continue;
        enum ending ending = __al_commit(tx);
        if (ending != ROLLED_BACK)
            __al_end_region(self, &region.seat);
        if (ending != COMMITTED)
            __al_run_actions(self, ending != ROLLED_BACK);
        if (ending != ROLLED_BACK)
            return way_out;
    }
    *held = region.is_held;
    return -1;
}

int __al_run_region(void *lock, int kind, int *held, struct __al_site *site, void *locals)
{
    thread *self = current_thread();
    size_t index = __al_shadow_index(lock);
    struct real_lock real = { lock, kind };
    bool can_elide = is_default(lock, kind);
    struct arrival arrival = __al_arrive(self, index, real, can_elide);
    hint(index, arrival.is_calm);
    *held = arrival.is_held;
    if (arrival.is_held || !arrival.shadow || !can_elide)
        return -1;
    return run_region(self, (struct seat){ arrival.shadow, real }, held, site, locals);
}

bool __al_real_looks_free(struct real_lock lock)
{
    return __al_looks_free(lock.address, lock.kind);
}

bool __al_real_try_take(struct real_lock lock)
{
    if (!__al_looks_free(lock.address, lock.kind))
        return false;
    return 0 == (lock.kind == READ_LOCK    ? pthread_rwlock_tryrdlock(lock.address)
                 : lock.kind == WRITE_LOCK ? pthread_rwlock_trywrlock(lock.address)
                                           : pthread_mutex_trylock(lock.address));
}

bool __al_real_take(struct real_lock lock)
{
    return 0 == (lock.kind == READ_LOCK    ? pthread_rwlock_rdlock(lock.address)
                 : lock.kind == WRITE_LOCK ? pthread_rwlock_wrlock(lock.address)
                                           : pthread_mutex_lock(lock.address));
}

/* glibc lets any thread unlock a default mutex or a read lock. */
void __al_real_release(struct real_lock lock)
{
    if (lock.kind >= READ_LOCK)
        pthread_rwlock_unlock(lock.address);
    else
        pthread_mutex_unlock(lock.address);
}

/* pthread_rwlock_unlock tells a write lock from a read lock by its holder. */
void __al_real_set_holder(struct real_lock lock, int kernel_thread)
{
    if (lock.kind == WRITE_LOCK)
        POKE(((pthread_rwlock_t *)lock.address)->__data.__cur_writer, kernel_thread);
    else if (lock.kind != READ_LOCK)
        POKE(((pthread_mutex_t *)lock.address)->__data.__owner, kernel_thread);
}

bool __al_real_is_awaited(struct real_lock lock)
{
    pthread_mutex_t *mutex = lock.address;
    pthread_rwlock_t *rwlock = lock.address;
    if (lock.kind == READ_LOCK)
        return PEEK(rwlock->__data.__readers) & RW_WRITER;
    if (lock.kind == WRITE_LOCK)
        return PEEK(rwlock->__data.__readers) >= RW_READER || PEEK(rwlock->__data.__writers_futex) & RW_WRITERS_ASLEEP;
    return PEEK(mutex->__data.__lock) == MUTEX_AWAITED;
}
