/* A team of threads that runs one parallel phase. */
#pragma once

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "allocate.h"
#include "fail.h"

enum { MAX_THREADS = 4096 };

/* Keeps a variable that sections write off the cache lines of its neighbours. */
#define OWN_CACHE_LINE __attribute__((aligned(64)))

struct worker {
    long id; /* from 0 to team_size - 1 */
    long team_size;
    void *shared; /* the last argument of `team_run` */
    void (*work)(const struct worker *);
    pthread_barrier_t *barrier;
    pthread_t thread;
};

/* From `begin` up to, but without, `end`. */
struct range {
    long begin, end;
};

/* This worker's even share of the indices below `total`. */
static inline struct range team_share(const struct worker *worker, long total)
{
    return (struct range){total * worker->id / worker->team_size,
                          total * (worker->id + 1) / worker->team_size};
}

/* Returns once every worker has called it. */
static inline void team_barrier(const struct worker *worker)
{
    pthread_barrier_wait(worker->barrier);
}

static inline double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

static inline void *worker_main(void *argument)
{
    const struct worker *worker = argument;
    worker->work(worker);
    return NULL;
}

/* Runs `work` on `size` new threads, and gives the seconds until the last has ended. Even a team of
 * one gets a new thread, since glibc's mutex and malloc cut corners in a single-threaded process. */
static inline double team_run(long size, void (*work)(const struct worker *), void *shared)
{
    struct worker *workers = allocate_zeroed(size, sizeof *workers);
    pthread_barrier_t barrier;
    pthread_barrier_init(&barrier, NULL, size);

    double start = seconds_now();
    for (long id = 0; id < size; id++) {
        workers[id] = (struct worker){
            .id = id, .team_size = size, .shared = shared, .work = work, .barrier = &barrier};
        int error = pthread_create(&workers[id].thread, NULL, worker_main, &workers[id]);
        if (error)
            fail("cannot start thread %ld: %s", id + 1, strerror(error));
    }
    for (long id = 0; id < size; id++)
        pthread_join(workers[id].thread, NULL);
    double seconds = seconds_now() - start;

    pthread_barrier_destroy(&barrier);
    free(workers);
    return seconds;
}

/* The line that the benchmark harness reads. */
static inline void print_time(double seconds)
{
    printf("time: %.6f\n", seconds);
}
