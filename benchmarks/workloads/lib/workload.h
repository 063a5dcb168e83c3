/* Runs a workload: PROGRAM THREADS MILLISECONDS. Prints operations per microsecond, and fails if the
   data is left unsound. A workload defines the three functions below. */
#pragma once
#define _GNU_SOURCE
#include <adaptive_lock.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void setup(void);
/* One operation. `draw` is random. Returns its net effect. */
static long operate(unsigned draw);
/* Whether the data is sound and agrees with the sum of all net effects. */
static bool verify(long effect);

/* The pthread peer has its own, which spells out lock, body, unlock. */
#ifndef SECTION
#define SECTION(lock, ...) atomic (lock) { __VA_ARGS__; }
#endif

enum { TICKS = 10, BATCH = 16 };
static struct { int tick; } __attribute__((aligned(128))) progress;
struct worker { pthread_t thread; unsigned long seed; long operations, effect; };

/* How many tenths of the run have passed. Relaxed, since it guards no data. */
static inline int tick(void) { return __atomic_load_n(&progress.tick, __ATOMIC_RELAXED); }

/* Computation that touches no memory: about two nanoseconds a round. */
static inline unsigned long churn(unsigned long value, int rounds)
{
    while (rounds--)
        value = (value ^ value >> 29) * 0xbf58476d1ce4e5b9 + 1;
    return value;
}

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    unsigned long seed = worker->seed;
    long operations = 0, effect = 0;
    for (; tick() < TICKS; operations += BATCH)
        for (int i = 0; i < BATCH; i++) {
            seed = seed * 6364136223846793005 + 1442695040888963407;
            effect += operate(seed >> 32);
        }
    worker->operations = operations;
    worker->effect = effect;
    return NULL;
}

int main(int argc, char **argv)
{
    int threads = argc == 3 ? atoi(argv[1]) : 0, milliseconds = argc == 3 ? atoi(argv[2]) : 0;
    if (threads < 1 || milliseconds < 1) {
        fprintf(stderr, "usage: %s THREADS MILLISECONDS\n", argv[0]);
        return 2;
    }
    struct worker workers[threads];
    setup();
    double start = microseconds();
    for (int i = 0; i < threads; i++) {
        workers[i].seed = churn(i + 1, 3);
        int error = pthread_create(&workers[i].thread, NULL, work, &workers[i]);
        if (error) {
            fprintf(stderr, "cannot start a thread: %s\n", strerror(error));
            return 2;
        }
    }
    for (int next = 1; next <= TICKS; next++) {
        usleep(milliseconds * (1000 / TICKS));
        __atomic_store_n(&progress.tick, next, __ATOMIC_RELAXED);
    }
    long operations = 0, effect = 0;
    for (int i = 0; i < threads; i++) {
        pthread_join(workers[i].thread, NULL);
        operations += workers[i].operations;
        effect += workers[i].effect;
    }
    printf("throughput: %f\n", operations / (microseconds() - start));
    if (!verify(effect)) {
        fputs("the data is corrupt\n", stderr);
        return 1;
    }
    return 0;
}
