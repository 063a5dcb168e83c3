// Each way to allocate keeps its contents and alignment, fails as glibc's does, and leaks nothing in a rollback.
// expect: transactions
#include "check.h"
#include <errno.h>
#include <malloc.h>

static al_t lock;
static unsigned char *block;
static size_t length;
/* Not static, or the compiler would see the overflow and warn. */
size_t too_much = PTRDIFF_MAX;
static void *aligned;

#pragma atomic(lock)
static void resize(size_t wanted)
{
    if (length)
        block[0]++; /* Still in the log when the block is copied. */
    unsigned char first = length ? block[0] : 0;
    block = wanted % 2 ? realloc(block, wanted) : reallocarray(block, wanted / 2, 2);
    CHECK(!length || block[0] == first);
    for (size_t i = 1; i < wanted; i++) {
        CHECK(i >= length || block[i] == (unsigned char)i);
        if (i >= length)
            block[i] = i;
    }
    block[0] = first;
    length = wanted;
}

#pragma atomic(lock)
static void realign(int way, size_t alignment)
{
    free(aligned);
    if (way == 0)
        CHECK(posix_memalign(&aligned, alignment, 100) == 0);
    else
        aligned = way == 1 ? memalign(alignment, 100) : way == 2 ? aligned_alloc(alignment, 128 * alignment) : valloc(100);
    CHECK(aligned && (uintptr_t)aligned % alignment == 0);
    memset(aligned, way, 100);
}

static void body(int id)
{
    unsigned seed = id + 1;
    for (int i = 0; i < ROUNDS / 8; i++) {
        resize(1 + next_random(&seed) % 400);
        realign(i % 4, 8u << next_random(&seed) % 6);
    }
}

static void fail_to_allocate(void)
{
#ifndef __SANITIZE_ADDRESS__ /* It warns of each. */
    void *untouched = &untouched;
    atomic (lock) {
        CHECK(posix_memalign(&untouched, 24, 8) == EINVAL && posix_memalign(&untouched, 4, 8) == EINVAL);
        CHECK(untouched == &untouched);
        errno = 0;
        CHECK(!reallocarray(aligned, too_much, 4) && errno == ENOMEM);
    }
    CHECK(errno == ENOMEM);
#endif
}

int main(void)
{
    run_threads(THREADS, body);
    CHECK(block[0] == (unsigned char)(THREADS * (ROUNDS / 8) - 1));
    fail_to_allocate();
    atomic (lock) { block = realloc(block, length - length); }
    CHECK(!block && mallinfo2().uordblks < 1u << 20);
}
