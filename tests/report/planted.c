// Three locks with a problem each, and one without.
#include "crowd.h"
#include <stdio.h>

long price_of(long item);

static al_t journal, catalogue, cache, accounts;
static struct { long value; } __attribute__((aligned(128))) entries[THREADS], totals[THREADS], balances[THREADS];
static long hits;

static void note(long thread)
{
    printf("%ld\n", entries[thread].value); // planted: printf
}

static void (*scene)(long thread);
static void step(long thread) { scene(thread); }

static void write_journal(long thread)
{
    atomic (journal) {
        entries[thread].value++;
        linger();
        note(thread);
    }
}

static void add_price(long thread)
{
    atomic (catalogue) {
        linger();
        totals[thread].value += price_of(thread); // planted: no clone
    }
}

static void look_up(long thread)
{
    atomic (cache) {
        totals[thread].value++;
        hits++; // planted: shared counter
        linger();
    }
}

static void deposit(long thread)
{
    atomic (accounts) {
        balances[thread].value++;
        linger();
    }
}

int main(void)
{
    void (*scenes[])(long) = { write_journal, add_price, look_up, deposit };
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        scene = scenes[i];
        // How soon the policy tries transactions depends on the machine's load.
        int retries = run_crowd();
        while (getenv("UNTIL_RETRIED") && scene != deposit && retries < 5)
            retries += run_crowd();
    }
    return hits == 0 || hits % (THREADS * ROUNDS) != 0;
}
