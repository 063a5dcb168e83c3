// Two million locks live and die, most of them never destroyed, in bounded memory.
// expect: transactions
// unsanitized: it measures its own memory
#include "check.h"
#include "staging.h"

enum { EACH = 1000000 };
struct object { al_t lock; long value; };

static void body(int id)
{
    struct object *objects[64] = { 0 };
    for (int i = 0; i < EACH; i++) {
        struct object **place = &objects[i % 64];
        if (*place && i % 8 == id)
            al_destroy(&(*place)->lock);
        free(*place);
        struct object *object = *place = calloc(1, sizeof *object);
        if (i % 4 == 0)
            al_init(&object->lock, i % 8 ? "short-lived" : NULL);
        atomic (object->lock) { object->value += i; }
        CHECK(object->value == i);
    }
}

int main(void)
{
    run_threads(2, body);
    CHECK(resident_kilobytes() < 24 * 1024);
}
