/* Keeps several threads inside their sections at once, however busy the machine is. */
#include <adaptive_lock.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 300 };

/* One round of one thread. */
static void step(long thread);

static int lingerings;

/* Stands for slow work. Each round calls it once for each attempt. */
#pragma atomic_pure
static void linger(void)
{
    __atomic_fetch_add(&lingerings, 1, __ATOMIC_RELAXED);
    usleep(20);
}

static void *work(void *thread)
{
    for (int round = 0; round < ROUNDS; round++)
        step((long)thread);
    return NULL;
}

/* Gives the number of attempts that were rolled back after they had lingered. */
static int run_crowd(void)
{
    lingerings = 0;
    pthread_t threads[THREADS];
    for (long i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, work, (void *)i))
            abort();
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return lingerings - THREADS * ROUNDS;
}
