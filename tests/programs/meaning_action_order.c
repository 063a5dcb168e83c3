// Commit actions run in order after the outermost section, abort actions latest first, and both may enter sections.
// expect: some-transactions
// expect: irrevocable > 0
#include "check.h"
#include "staging.h"

static al_t lock, inner, other, doomed;
static _Thread_local char trace[8];
static long sections, followers, undone, reserved, many;

#pragma atomic_pure
static void note(void *letter) { strncat(trace, letter, 1); }

#pragma atomic_pure
static int trace_is(const char *expected) { return !strcmp(trace, expected); }

static void check_and_clear(void *unused)
{
    CHECK(!unused && (trace_is("") || trace_is("z") || trace_is("yz")));
    trace[0] = '\0';
}

static void check_order(void)
{
    al_on_abort(note, "!");
    al_on_commit(note, "a");
    CHECK(trace_is("a"));
    atomic (lock) {
        al_on_commit(note, "b");
        atomic (inner) { al_on_commit(note, "c"); }
        al_on_commit(note, "d");
        CHECK(trace_is("a"));
    }
    CHECK(trace_is("abcd"));

    trace[0] = '\0';
    atomic (doomed) {
        CHECK(trace_is(""));
        al_on_abort(check_and_clear, NULL);
        al_on_abort(note, "z");
        al_on_commit(note, "e");
        al_on_abort(note, "y");
        force_mutex();
    }
    CHECK(trace_is("e"));
}

static void follow(void *remaining)
{
    atomic (lock) {
        followers++;
        if (remaining)
            al_on_commit(follow, (void *)((uintptr_t)remaining - 1));
    }
}

#pragma atomic_pure
static void reserve(void) { __atomic_fetch_add(&reserved, 1, __ATOMIC_RELAXED); }

static void undo(void *unused)
{
    (void)unused;
    atomic (other) { undone++; }
}

static void body(int id)
{
    for (int i = id; i < id + ROUNDS / 8; i++) {
        atomic (lock) {
            reserve();
            al_on_abort(undo, NULL);
            al_on_commit(follow, (void *)1);
            al_on_commit(follow, NULL);
            if (++sections % 64 == 0)
                force_mutex();
        }
    }
}

static void count_in_order(void *number) { CHECK(many++ == (intptr_t)number); }

int main(void)
{
    check_order();
    run_threads(THREADS, body);
    CHECK(sections == THREADS * (ROUNDS / 8) && followers == 3 * sections && reserved - undone == sections);
    atomic (lock) {
        for (intptr_t i = 0; i < 100000; i++)
            al_on_commit(count_in_order, (void *)i);
    }
    CHECK(many == 100000);
}
