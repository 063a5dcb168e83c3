// Locks that a transaction cannot stand in for still exclude, inside sections and beside them.
// expect: irrevocable > 0
// expect: some-transactions
#include "check.h"
#include <semaphore.h>
#include <stdatomic.h>
#include <threads.h>

enum { KINDS = 7, VISITS = 2100 };
static al_t lock;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spinlock;
static pthread_mutex_t timed = PTHREAD_MUTEX_INITIALIZER, robust;
static sem_t semaphore;
static mtx_t standard;
static atomic_flag flag = ATOMIC_FLAG_INIT;
static struct { long left, right; } pairs[KINDS];
static struct timespec far;
static long plain_sections;

static void visit(int kind)
{
#define HOLDING(take, give) take, CHECK(pairs[kind].left++ == pairs[kind].right++), give; break
    switch (kind) {
    case 0: HOLDING(pthread_rwlock_wrlock(&rwlock), pthread_rwlock_unlock(&rwlock));
    case 1: HOLDING(pthread_spin_lock(&spinlock), pthread_spin_unlock(&spinlock));
    case 2: HOLDING(pthread_mutex_timedlock(&timed, &far), pthread_mutex_unlock(&timed));
    case 3: HOLDING(pthread_mutex_lock(&robust), pthread_mutex_unlock(&robust));
    case 4: HOLDING(sem_wait(&semaphore), sem_post(&semaphore));
    case 5: HOLDING(mtx_lock(&standard), mtx_unlock(&standard));
    case 6: HOLDING(({ while (atomic_flag_test_and_set(&flag)) thrd_yield(); }), atomic_flag_clear(&flag));
    }
}

static void body(int id)
{
    for (int i = id; i < id + VISITS; i++) {
        if (id % 2)
            visit(i % KINDS);
        else
            atomic (lock) { visit(i % KINDS); }
        atomic (lock) { plain_sections++; }
    }
}

int main(void)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&robust, &attributes);
    pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE);
    sem_init(&semaphore, 0, 1);
    mtx_init(&standard, mtx_plain);
    far.tv_sec = time(NULL) + 1000;
    run_threads(THREADS, body);
    for (int kind = 0; kind < KINDS; kind++)
        CHECK(pairs[kind].left == THREADS * VISITS / KINDS);
    CHECK(plain_sections == THREADS * VISITS);
}
