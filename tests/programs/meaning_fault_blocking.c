// Blocking: a section that meets a held mutex sleeps on it, as its source does, and does not spin.
// expect: some-transactions
#include "check.h"
#include "staging.h"

static al_t lock;
static pthread_mutex_t library = PTHREAD_MUTEX_INITIALIZER;
static int stage, calls;

#pragma atomic(lock)
static void call_library(int expected)
{
    count_attempt();
    pthread_mutex_lock(&library);
    CHECK(calls++ == expected);
    pthread_mutex_unlock(&library);
}

static void body(int id)
{
    if (id == 0) {
        pthread_mutex_lock(&library);
        announce(&stage, 1);
        usleep(200000);
        calls = 1;
        pthread_mutex_unlock(&library);
        return;
    }
    await(&stage, 1);
    long before = thread_cpu_milliseconds();
    call_library(1);
    CHECK(attempts < 100 && thread_cpu_milliseconds() - before < 50);
}

int main(void)
{
    run_threads(2, body);
    for (int i = 2; i < 1000; i++)
        call_library(i);
}
