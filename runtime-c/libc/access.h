/* How libc's clones reach a section's memory. One function serves transactions and readers alike.
   Any barrier may jump back to the start of the section, so nothing here needs releasing. */
#ifndef AL_LIBC_ACCESS_H
#define AL_LIBC_ACCESS_H

#include "../c/prelude.h"
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct __al_tx tx_t;
int __al_is_reading(tx_t *);

enum { WORD = sizeof(unsigned long), BOUNCE_BYTES = 256 };

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

/* Whether libc itself may read the object: a reader excludes all writers, and a frame that dies
   inside the section is never logged. */
static inline bool is_in_place(tx_t *tx, const void *object)
{
    return __al_dies_inside(tx, object) || __al_is_reading(tx);
}

static inline void write_byte(tx_t *tx, const char *at, char *place, char byte)
{
    __al_write(tx, place, &byte, 1, at);
}

static inline void write_pointer(tx_t *tx, const char *at, void *place, const void *pointer)
{
    __al_write(tx, place, &pointer, sizeof pointer, at);
}

/* Walks bytes whose end is not known beforehand. It loads an aligned word only once one of its bytes
   is wanted, so it strays into no other page or stripe. __al_read is no use here: it may copy with
   memcpy, where AddressSanitizer would object to the bytes past the end. */
struct cursor {
    tx_t *tx;
    const char *at;
    bool reading;
    const char *next;
    unsigned long word; /* the bytes from `next` on, lowest first */
    size_t loaded;      /* how many of them */
};

static inline struct cursor cursor_at(tx_t *tx, const char *at, const void *start)
{
    return (struct cursor){ .tx = tx, .at = at, .reading = __al_is_reading(tx), .next = start };
}

static inline __attribute__((always_inline)) void cursor_fill(struct cursor *cursor)
{
    if (cursor->loaded)
        return;
    size_t skew = (uintptr_t)cursor->next % WORD;
    const __al_u64 *aligned = (const __al_u64 *)(cursor->next - skew);
    /* Relaxed: the word's other bytes may be another thread's, and are ignored. */
    unsigned long word = cursor->reading ? __atomic_load_n(aligned, __ATOMIC_RELAXED)
                                         : __al_load(cursor->tx, aligned, WORD, cursor->at);
    cursor->word = word >> skew * 8;
    cursor->loaded = WORD - skew;
}

/* Passes some of the loaded bytes. */
static inline void cursor_skip(struct cursor *cursor, size_t count)
{
    cursor->word >>= count % WORD * 8;
    cursor->loaded -= count;
    cursor->next += count;
}

/* Parsers peek in dozens of places, and a barrier in each would double their size. */
static __attribute__((noinline, unused)) void cursor_refill(struct cursor *cursor) { cursor_fill(cursor); }

static inline unsigned char cursor_peek(struct cursor *cursor)
{
    if (!cursor->loaded)
        cursor_refill(cursor);
    return cursor->word;
}

static inline unsigned char cursor_take(struct cursor *cursor)
{
    unsigned char byte = cursor_peek(cursor);
    cursor_skip(cursor, 1);
    return byte;
}

/* Passes the next byte, if it is this one. */
static inline bool cursor_accept(struct cursor *cursor, unsigned char byte)
{
    return cursor_peek(cursor) == byte && (cursor_skip(cursor, 1), true);
}

static inline unsigned char read_byte(tx_t *tx, const char *at, const void *place)
{
    struct cursor cursor = cursor_at(tx, at, place);
    return cursor_peek(&cursor);
}

static inline unsigned long repeated(unsigned char byte) { return ~0ul / 0xff * byte; }

/* The lowest set bit is in the word's first zero byte. The higher ones mean nothing. */
static inline unsigned long zero_bytes(unsigned long word) { return (word - repeated(1)) & ~word & repeated(0x80); }

/* The index of the first byte with a bit set, or WORD. */
static inline size_t first_marked(unsigned long marks) { return marks ? (size_t)__builtin_ctzl(marks) / 8 : WORD; }

/* Private memory for the length of a call. What does not fit in the frame comes from the
   transaction's allocator, which takes it back after a rollback. */
struct scratch {
    void *allocated;
    _Alignas(void *) char local[512];
};

void *__al_scratch_take(tx_t *, const char *at, struct scratch *, size_t size);
/* A terminated copy of `length` bytes. */
char *__al_scratch_copy(tx_t *, const char *at, struct scratch *, const char *text, size_t length);

static inline void scratch_release(tx_t *tx, const char *at, struct scratch *scratch)
{
    if (scratch->allocated)
        __al_tx_free(tx, at, scratch->allocated);
}

/* A failed _FORTIFY_SOURCE check is made again under the mutex, where libc reports it. */
static inline void check_fits(tx_t *tx, const char *at, size_t needed, size_t room)
{
    if (needed > room)
        __al_irrevocable(tx, "buffer overflow", at);
}

#endif
