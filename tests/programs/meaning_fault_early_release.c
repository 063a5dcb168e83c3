// Early release: plain code that takes the mutex straight after a transaction's unlock must not come before its commit.
// expect: transactions
#include "check.h"
#include "staging.h"

enum { MEETINGS = 30 };
static al_t lock;
static pthread_mutex_t library = PTHREAD_MUTEX_INITIALIZER;
static long calls;
static int unlocked, followed;

static void call_library(void)
{
    pthread_mutex_lock(&library);
    calls++;
    pthread_mutex_unlock(&library);
}

static void body(int id)
{
    for (int round = 1; round <= MEETINGS; round++) {
        if (id == 0) {
            atomic (lock) {
                call_library();
                announce(&unlocked, round);
                linger(1000);
            }
            await(&followed, round);
        } else {
            await(&unlocked, round);
            call_library();
            announce(&followed, round);
        }
    }
}

int main(void)
{
    run_threads(2, body);
    CHECK(calls == 2 * MEETINGS);
}
