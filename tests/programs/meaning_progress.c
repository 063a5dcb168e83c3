// A crowd of short sections starves neither a long one, nor al_lock, nor a writer, and waiting takes few attempts.
// expect: some-transactions
#include "check.h"
#include "staging.h"

enum { CROWD = 24, WORDS = 2000, PASSES = 6 };
static al_t lock;
static long words[WORDS], passes;
static int started, crowd_writes;

static long sum(void)
{
    long total = 0;
    for (int i = 0; i < WORDS; i++)
        total += words[i];
    return total;
}

static void be_patient(void)
{
    await(&started, CROWD - 1);
    for (int pass = 0; pass < PASSES; pass++) {
        attempts = 0;
        if (pass % 2)
            al_lock(&lock);
        atomic (lock) {
            count_attempt();
            CHECK(sum() == 0);
            linger(100);
            CHECK(sum() == 0);
            passes++;
        }
        if (pass % 2)
            al_unlock(&lock);
        CHECK(attempts < 100);
    }
}

static void body(int id)
{
    if (id == 0) {
        be_patient();
        return;
    }
    unsigned seed = id;
    __atomic_fetch_add(&started, 1, __ATOMIC_SEQ_CST);
    for (int done = 0; !done;) {
        int from = next_random(&seed) % WORDS, to = next_random(&seed) % WORDS;
        atomic (lock) {
            if (crowd_writes)
                words[from]--, words[to]++;
            done = passes == PASSES;
        }
    }
}

int main(void)
{
    for (crowd_writes = 0; crowd_writes < 2; crowd_writes++) {
        passes = started = 0;
        run_threads(CROWD, body);
    }
}
