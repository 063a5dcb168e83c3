/* Threads update random records under one coarse lock. They rarely pick the same record, so the
   lock does well to run them as transactions. `make demo` runs this in each mode. */
#include <adaptive_lock.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { RECORDS = 4096, UPDATES = 600000, MOST_THREADS = 8 };

static al_t table = AL_INITIALIZER;
static struct record {
    _Alignas(64) unsigned long digest;
    long updates;
} records[RECORDS];
static long threads;

static unsigned long mix(unsigned long value)
{
    return (value ^ value >> 29) * 6364136223846793005 + 1;
}

#pragma atomic(table)
static void update(struct record *record, unsigned long input)
{
    unsigned long digest = record->digest + input;
    for (int round = 0; round < 1000; round++)
        digest = mix(digest);
    record->digest = digest;
    record->updates++;
}

static void *work(void *seed)
{
    unsigned long draw = (unsigned long)seed;
    for (long i = 0; i < UPDATES / threads; i++) {
        draw = mix(draw);
        update(&records[(draw >> 32) % RECORDS], draw);
    }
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
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    threads = cores < 2 ? 2 : cores > MOST_THREADS ? MOST_THREADS : cores;

    pthread_t team[MOST_THREADS];
    double start = now();
    for (long i = 0; i < threads; i++)
        if (pthread_create(&team[i], NULL, work, (void *)i) != 0) {
            fputs("cannot start a thread\n", stderr);
            return 1;
        }
    for (long i = 0; i < threads; i++)
        pthread_join(team[i], NULL);
    double seconds = now() - start;

    long updates = 0;
    for (int i = 0; i < RECORDS; i++)
        updates += records[i].updates;
    printf("%9.0f updates per second on %ld threads\n", updates / seconds, threads);
    return updates != UPDATES / threads * threads;
}
