// What a block section puts in its function's frame is still there after the section.
// flags: -w
#include "check.h"
#include <alloca.h>
#include <stdarg.h>

static al_t lock;
static long shared;

__attribute__((noinline)) static void scribble(void)
{
    volatile char junk[4096];
    for (size_t i = 0; i < sizeof junk; i++)
        junk[i] = '?';
}

static void allocated(void)
{
    char *kept;
    atomic (lock) {
        kept = strcpy(alloca(16), "outlives");
        shared++;
    }
    scribble();
    CHECK(strcmp(kept, "outlives") == 0);
}

static int started_inside(int count, ...)
{
    va_list list;
    int first;
    atomic (lock) {
        va_start(list, count);
        first = va_arg(list, int);
        shared++;
    }
    scribble();
    first += va_arg(list, int);
    va_end(list);
    return first;
}

static int label_taken_inside(void)
{
    void *next;
    atomic (lock) { next = shared++ < 0 ? &&never : &&always; }
    goto *next;
never:
    return 0;
always:
    return 1;
}

static void frame_address(void)
{
    void *inside;
    atomic (lock) { inside = __builtin_frame_address(0), shared++; }
    CHECK(inside == __builtin_frame_address(0));
}

int main(void)
{
    for (int round = 0; round < 500; round++) {
        allocated();
        CHECK(started_inside(2, 30, 4) == 34);
        CHECK(label_taken_inside());
        frame_address();
    }
    CHECK(shared == 4 * 500);
}
