/* Compares what code does in transactions with what it does outside. A program defines `struct world`
   and then includes this. Its `call` lists the cases; `agree` runs each outside and inside sections. */
#include <errno.h>

struct result { int line; long value; };

static al_t lock;
static struct world world;
static long finished_cases;

/* Runs case number `which`. Past the last, its line is 0. */
static struct result call(int which);

#define CASE(expression) if (which-- == 0) return (struct result){ __LINE__, (long)(expression) }
#define NO_MORE_CASES return (struct result){ 0, 0 }

enum { UNTOUCHED_ERRNO = EXDEV };

static inline int sign(int order) { return (order > 0) - (order < 0); }

static void compare(struct result expected, const struct world *left, int error, struct result got,
                    const struct world *seen)
{
    const char *wrong = got.value != expected.value         ? "the result"
                        : errno != error                    ? "errno"
                        : memcmp(&world, left, sizeof world) ? "memory after the section"
                        : memcmp(seen, left, sizeof world)   ? "memory as the section saw it"
                                                             : NULL;
    if (wrong)
        fail("the case on line", expected.line, wrong);
}

static void agree(const struct world *input)
{
    static struct world left, seen;
    for (int which = 0;; which++) {
        memcpy(&world, input, sizeof world);
        errno = UNTOUCHED_ERRNO;
        struct result expected = call(which), got;
        int error = errno;
        if (!expected.line)
            return;
        memcpy(&left, &world, sizeof world);

        /* With the input in memory, so that a reader stays one for as long as the function only reads. */
        memcpy(&world, input, sizeof world);
        errno = UNTOUCHED_ERRNO;
        atomic (lock) { got = call(which); }
        compare(expected, &left, error, got, &world);

        /* With a write afterwards, which restarts a reader: a write that it let through would be repeated. */
        memcpy(&world, input, sizeof world);
        errno = UNTOUCHED_ERRNO;
        atomic (lock) {
            got = call(which);
            if (got.line)
                finished_cases++;
        }
        compare(expected, &left, error, got, &world);

        /* With the input still in the log. */
        memset(&world, '?', sizeof world);
        errno = 0;
        atomic (lock) {
            memcpy(&world, input, sizeof world);
            errno = UNTOUCHED_ERRNO;
            got = call(which);
            memcpy(&seen, &world, sizeof world);
        }
        compare(expected, &left, error, got, &seen);
    }
}
