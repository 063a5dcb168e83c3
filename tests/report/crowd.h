/* Keeps several threads inside their sections at once, however busy the machine is. */
#include <adaptive_lock.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 300 };

/* One round of one thread. */
static void step(long thread);

/* Stands for slow work. */
#pragma atomic_pure
static void linger(void) { usleep(20); }

static void *work(void *thread)
{
    for (int round = 0; round < ROUNDS; round++)
        step((long)thread);
    return NULL;
}

static void run_crowd(void)
{
    pthread_t threads[THREADS];
    for (long i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, work, (void *)i))
            abort();
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}
