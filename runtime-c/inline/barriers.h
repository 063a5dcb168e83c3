/* The barriers' fast paths. A scalar of 1, 2, 4 or 8 bytes, aligned or not, travels in the low
   bytes of an unsigned long. Stores recognise, at run time, the frames that die inside the section
   and the memory that it allocated, and write those in place; loads from them see what is in place. */

__attribute__((__visibility__("hidden")))
unsigned long __al_load_slowly(struct __al_tx *, const void *, unsigned long size, const char *at);
__attribute__((__visibility__("hidden")))
void __al_store_slowly(struct __al_tx *, void *, unsigned long value, unsigned long size, const char *at);
__attribute__((__visibility__("hidden"))) void __al_poll_slowly(struct __al_tx *);
__attribute__((__visibility__("hidden"))) void __al_will_write_slowly(struct __al_tx *, const void *);

typedef unsigned char __attribute__((__may_alias__)) __al_u8;
typedef unsigned short __attribute__((__may_alias__)) __al_u16;
typedef unsigned __attribute__((__may_alias__)) __al_u32;
typedef unsigned long __attribute__((__may_alias__)) __al_u64;

/* Where in its word a scalar starts, if it is aligned. For a whole word, that is a constant. */
static __inline__ __attribute__((__always_inline__, __unused__))
unsigned long __al_offset(unsigned long address, unsigned long size)
{
    return address & (8 - size);
}

static __inline__ __attribute__((__always_inline__, __unused__))
unsigned short *__al_cell(struct __al_tx *tx, unsigned long address, unsigned long size)
{
    return &tx->filter[(unsigned)(address ^ __al_offset(address, size)) * 0x13c6ef37u >> 21];
}

static __inline__ __attribute__((__always_inline__, __unused__))
int __al_dies_inside(struct __al_tx *tx, const void *object)
{
    unsigned long low = __al_stack_limit(object);
    return (unsigned long)object - low < tx->stack_base - low;
}

static __inline__ __attribute__((__always_inline__, __unused__))
unsigned long __al_load_inline(struct __al_tx *tx, const void *shared, unsigned long size, const char *at)
{
    unsigned long address = (unsigned long)shared, version, value;
    unsigned long *stripe = tx->stripes + (address >> 6 & 0x1ffff), **next = tx->read_next;
    if (__builtin_expect((address & (size - 1)) != 0, 0) || __builtin_expect(*__al_cell(tx, address, size) != 0, 0)
        || __builtin_expect(next == tx->read_end, 0))
        return __al_load_slowly(tx, shared, size, at);
    /* A sequence lock. Acquire (2), twice: the value is read after the first look at the stripe,
       and before the second. */
    version = __atomic_load_n(stripe, 2);
    value = size == 8   ? __atomic_load_n((const __al_u64 *)shared, 2)
            : size == 4 ? __atomic_load_n((const __al_u32 *)shared, 2)
            : size == 2 ? __atomic_load_n((const __al_u16 *)shared, 2)
                        : __atomic_load_n((const __al_u8 *)shared, 2);
    if (__builtin_expect(version >= tx->too_new, 0) || __builtin_expect(version != __atomic_load_n(stripe, 0), 0))
        return __al_load_slowly(tx, shared, size, at);
    *next = stripe;
    tx->read_next = next + 1;
    return value;
}

static __inline__ __attribute__((__always_inline__, __unused__))
void __al_store_inline(struct __al_tx *tx, void *shared, unsigned long value, unsigned long size, const char *at)
{
    unsigned long address = (unsigned long)shared, offset = __al_offset(address, size);
    unsigned short *cell = __al_cell(tx, address, size);
    struct __al_write *next = tx->write_next;
    if (__al_dies_inside(tx, shared)) {
        __builtin_memcpy(shared, &value, size);
    } else if (__builtin_expect((address & (size - 1)) || *cell || next == tx->write_end
                                || address - tx->careful_low < tx->careful_span, 0)) {
        __al_store_slowly(tx, shared, value, size, at);
    } else {
        next->address = address - offset;
        next->value = value << offset * 8;
        next->mask = ((1u << size) - 1) << offset;
        next->earlier = 0;
        tx->write_next = ++next;
        *cell = (unsigned short)(next - tx->write_first);
    }
}

/* A compiler stops inlining these once a function is large. Words, at least, then still have their size built in. */
static __inline__ __attribute__((__unused__))
unsigned long __al_load_word(struct __al_tx *tx, const void *shared, const char *at)
{
    return __al_load_inline(tx, shared, 8, at);
}

static __inline__ __attribute__((__unused__))
unsigned long __al_load_part(struct __al_tx *tx, const void *shared, unsigned long size, const char *at)
{
    return __al_load_inline(tx, shared, size, at);
}

static __inline__ __attribute__((__unused__))
void __al_store_word(struct __al_tx *tx, void *shared, unsigned long value, const char *at)
{
    __al_store_inline(tx, shared, value, 8, at);
}

static __inline__ __attribute__((__unused__))
void __al_store_part(struct __al_tx *tx, void *shared, unsigned long value, unsigned long size, const char *at)
{
    __al_store_inline(tx, shared, value, size, at);
}

/* In an instrumented clone. */
static __inline__ __attribute__((__unused__))
unsigned long __al_load(struct __al_tx *tx, const void *shared, unsigned long size, const char *at)
{
    return size == 8 ? __al_load_word(tx, shared, at) : __al_load_part(tx, shared, size, at);
}

/* In an instrumented clone. The bytes of `value` above `size` are ignored. */
static __inline__ __attribute__((__unused__))
void __al_store(struct __al_tx *tx, void *shared, unsigned long value, unsigned long size, const char *at)
{
    if (size == 8)
        __al_store_word(tx, shared, value, at);
    else
        __al_store_part(tx, shared, value, size, at);
}

/* In a reading clone, before a plain store through a pointer. Its loads need nothing. */
static __inline__ __attribute__((__always_inline__, __unused__))
void __al_will_write(struct __al_tx *tx, const void *object)
{
    if (!__al_dies_inside(tx, object))
        __al_will_write_slowly(tx, object);
}

/* In an instrumented clone, on every back edge that is not a lap: at the start of a recursive function. */
static __inline__ __attribute__((__always_inline__, __unused__)) void __al_poll(struct __al_tx *tx)
{
    if (__builtin_expect(--tx->fuel < 0, 0))
        __al_poll_slowly(tx);
}

/* On the back edge of a loop. `laps` is a local that starts at 0, and so stays in a register. */
static __inline__ __attribute__((__always_inline__, __unused__)) void __al_lap(struct __al_tx *tx, unsigned *laps)
{
    if (__builtin_expect(++*laps % 32 == 0, 0) && __builtin_expect((tx->fuel -= 32) < 0, 0))
        __al_poll_slowly(tx);
}
