// A store to a bit-field leaves alone the other objects in its word, which other threads are writing.
// expect: transactions
#include "check.h"
#include <sys/mman.h>

static al_t locks[2];

static struct {
    unsigned char before;
    unsigned first : 7, second : 9;
    unsigned char after;
} word;

static struct {
    unsigned char left : 7, : 0, right : 7;
    struct { unsigned char inner : 7; };
} runs;

static void count(volatile unsigned char *mine)
{
    for (int i = 0; i < 50 * ROUNDS; i++)
        CHECK((*mine)++ == (unsigned char)i);
}

static void body(int id)
{
    if (id >= 2) {
        count(id == 2 ? &word.before : &word.after);
        return;
    }
    for (int i = 0; i < ROUNDS; i++) {
        if (id == 0)
            atomic (locks[0]) { word.first++, word.second--, runs.left++, runs.inner++; }
        else
            atomic (locks[1]) { runs.right++; }
    }
}

/* Only as much of the record exists as its kind needs. */
static void cut_short(void)
{
    long page = sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    struct { unsigned kind : 2; union { int small; char large[100]; }; } *value = (void *)(pages + page - 8);
    atomic (locks[0]) { value->small = ++value->kind; }
    CHECK(value->kind == 1 && value->small == 1);
}

int main(void)
{
    cut_short();
    run_threads(4, body);
    CHECK(word.first == ROUNDS % 128 && word.second == (-ROUNDS & 511));
    CHECK(runs.left == ROUNDS % 128 && runs.right == ROUNDS % 128 && runs.inner == ROUNDS % 128);
}
