// Sections run on a coroutine's stack, write to other stacks, and may be left open across a switch.
// expect: some-transactions
// unsanitized: AddressSanitizer does not follow swapcontext
#include "check.h"
#include <ucontext.h>

enum { VISITS = 1000, STACK = 64 * 1024 };
static al_t lock, own[THREADS];
static long total;
static _Thread_local ucontext_t scheduler, coroutine;
static _Thread_local long *on_thread_stack, *on_coroutine_stack;

#pragma atomic(lock)
static void count(long *elsewhere) { ++*elsewhere, total++; }

static void cooperate(int id)
{
    long visits = 0;
    on_coroutine_stack = &visits;
    for (int i = 0;; i++) {
        count(on_thread_stack);
        if (i % 16)
            swapcontext(&coroutine, &scheduler);
        else
            atomic (own[id]) { swapcontext(&coroutine, &scheduler); }
        CHECK(visits == i + 1);
    }
}

static void body(int id)
{
    long visits = 0;
    char nearby[STACK], *stack = id % 2 ? nearby : malloc(STACK);
    on_thread_stack = &visits;
    getcontext(&coroutine);
    coroutine.uc_stack = (stack_t){ .ss_sp = stack, .ss_size = STACK };
    makecontext(&coroutine, (void (*)(void))cooperate, 1, id);
    for (int i = 0; i < VISITS; i++) {
        swapcontext(&scheduler, &coroutine);
        CHECK(visits == i + 1);
        count(on_coroutine_stack);
    }
}

int main(void)
{
    run_threads(THREADS, body);
    CHECK(total == 2 * THREADS * VISITS);
}
