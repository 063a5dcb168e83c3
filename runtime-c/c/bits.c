/* Barriers for bit-fields; inline/clones.h says how they are used. */
#include "runtime.h"
#include <stdint.h>
#include <string.h>

/* The compiler may load and store a whole unit around the field, and may rely on the record's alignment. */
enum { WIDEST_UNIT = 16, ALIGNMENT = 64 };
_Static_assert(2 * WIDEST_UNIT + ALIGNMENT <= __al_bits_slack, "room for both margins at any alignment");

static char *copy_in(char *room, const char *bytes)
{
    room += WIDEST_UNIT;
    return room + ((uintptr_t)bytes - (uintptr_t)room) % ALIGNMENT;
}

void *__al_open_bits(transaction *tx, char *room, const void *record, size_t from, size_t to, const char *at)
{
    const char *bytes = (const char *)record + from;
    char *copy = copy_in(room, bytes), *original = copy + (to - from) + WIDEST_UNIT;
    __al_read(tx, copy, bytes, to - from, at);
    memcpy(original, copy, to - from);
    return (void *)((uintptr_t)copy - from);
}

void __al_close_bits(transaction *tx, char *room, void *record, size_t from, size_t to, const char *at)
{
    char *bytes = (char *)record + from;
    const char *copy = copy_in(room, bytes), *original = copy + (to - from) + WIDEST_UNIT;
    size_t first = 0, end = to - from;
    while (first < end && copy[first] == original[first])
        first++;
    while (first < end && copy[end - 1] == original[end - 1])
        end--;
    if (first < end)
        __al_write(tx, bytes + first, copy + first, end - first, at);
}
