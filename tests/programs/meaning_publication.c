// Data prepared without the lock is seen whole once published, even by an attempt that read its neighbours before.
// expect: transactions
#include "check.h"

enum { WORDS = 24 };
static al_t lock;
static long message[WORDS], sent, received;

static void body(int id)
{
    for (long seen = 0; seen < ROUNDS / 20;) {
        int mine = 0;
        atomic (lock) {
            seen = received;
            if (id == 0) {
                mine = sent == received;
            } else if (sent > received) {
                for (int i = 0; i < WORDS; i++)
                    CHECK(message[i] == sent);
                received++;
            }
        }
        if (mine) {
            for (int i = 0; i < WORDS; i++)
                message[i] = seen + 1;
            atomic (lock) { sent++; }
        }
        sched_yield();
    }
}

int main(void)
{
    run_threads(3, body);
    CHECK(received >= ROUNDS / 20);
}
