/* A tamper-evident audit trail. Each account has a chain of digests, and each event extends one. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "digest.h"

enum { ACCOUNTS = 4096, THREADS = 2, EVENTS = 100000 };

static pthread_mutex_t trail = PTHREAD_MUTEX_INITIALIZER;
static struct account { uint64_t digest; long events; } accounts[ACCOUNTS];
static long total;
static FILE *journal;

static void record(int id, uint64_t event)
{
    struct account *account = &accounts[id];
    pthread_mutex_lock(&trail);
    total++;
    uint64_t digest = account->digest = extend(account->digest, event);
    long number = ++account->events;
    fprintf(journal, "%d %ld %lx\n", id, number, digest);
    pthread_mutex_unlock(&trail);
}

static long count_events(void)
{
    return total;
}

static void *serve(void *client)
{
    unsigned seed = (uintptr_t)client;
    for (int event = 0; event < EVENTS; event++)
        record(rand_r(&seed) % ACCOUNTS, event);
    return NULL;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(void)
{
    journal = fopen("journal.txt", "w");
    if (!journal) {
        perror("journal.txt");
        return 1;
    }
    pthread_t threads[THREADS];
    double start = now();
    for (uintptr_t i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, serve, (void *)i) != 0)
            abort();
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    printf("%ld events, %.0f per second\n", count_events(), count_events() / (now() - start));
    return fclose(journal) != 0 || count_events() != THREADS * EVENTS;
}
