/* A workload on a set that holds about half of the keys below KEYS. One operation in ONE_IN inserts,
   one removes, and the rest look up. A set defines the two functions below. */
#include "workload.h"

enum { INSERT, REMOVE };
enum { UNSOUND = -(1 << 30) };

/* Inserts, removes or, for any other `choice`, looks up. Returns whether the key was there. */
static bool set_apply(long key, unsigned choice);
/* The number of keys, or a negative number if a rule of the structure is broken. */
static long set_size(void);

#ifndef LOCK_FOR
static al_t lock = AL_INITIALIZER;
#define LOCK_FOR(key) lock
#endif

static void setup(void)
{
    for (long i = 0; i < KEYS / 2; i++)
        set_apply(i * 7919 % KEYS, INSERT);
}

/* Or the compiler would drop the look-ups. It takes a copy, since alcc treats a variable that
   assembly names as shared, and a section that sets one cannot be a reader. */
static inline void keep(bool present) { __asm__ volatile("" : : "r"(present)); }

static long operate(unsigned draw)
{
    unsigned key = draw % KEYS, choice = draw / KEYS % ONE_IN;
    bool present;
    SECTION(LOCK_FOR(key), present = set_apply(key, choice));
    keep(present);
    return choice == INSERT ? !present : choice == REMOVE ? -present : 0;
}

static bool verify(long effect) { return set_size() == KEYS / 2 + effect; }
