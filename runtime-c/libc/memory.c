/* Copying and filling bytes. */
#include "access.h"

/* Serves memcpy too. */
void *__al_tx_memmove(tx_t *tx, const char *at, void *to, const void *from, size_t size)
{
    if (!size)
        return to;
    if (__al_dies_inside(tx, to)) {
        if (__al_dies_inside(tx, from))
            return memmove(to, from, size);
        __al_read(tx, to, from, size, at);
    } else if (__al_dies_inside(tx, from)) {
        __al_write(tx, to, from, size, at);
    } else {
        _Alignas(WORD) char bounce[BOUNCE_BYTES];
        bool backwards = (uintptr_t)to - (uintptr_t)from < size;
        for (size_t done = 0, step; done < size; done += step) {
            step = smaller(size - done, sizeof bounce);
            size_t offset = backwards ? size - done - step : done;
            __al_read(tx, bounce, (const char *)from + offset, step, at);
            __al_write(tx, (char *)to + offset, bounce, step, at);
        }
    }
    return to;
}

void *__al_tx_mempcpy(tx_t *tx, const char *at, void *to, const void *from, size_t size)
{
    return (char *)__al_tx_memmove(tx, at, to, from, size) + size;
}

void __al_tx_bcopy(tx_t *tx, const char *at, const void *from, void *to, size_t size)
{
    __al_tx_memmove(tx, at, to, from, size);
}

void *__al_tx_memccpy(tx_t *tx, const char *at, void *to, const void *from, int last, size_t size)
{
    const char *found = __al_tx_memchr(tx, at, from, last, size);
    void *end = __al_tx_mempcpy(tx, at, to, from, found ? (size_t)(found + 1 - (const char *)from) : size);
    return found ? end : NULL;
}

void *__al_tx_memset(tx_t *tx, const char *at, void *to, int byte, size_t size)
{
    if (__al_dies_inside(tx, to))
        return memset(to, byte, size);
    /* Of a constant size, or GCC would fill it with a string instruction, which is slow to start. */
    unsigned long pattern[BOUNCE_BYTES / WORD];
    for (size_t i = 0; i < BOUNCE_BYTES / WORD; i++)
        pattern[i] = repeated(byte);
    for (size_t done = 0; done < size; done += sizeof pattern)
        __al_write(tx, (char *)to + done, pattern, smaller(size - done, sizeof pattern), at);
    return to;
}

void __al_tx_bzero(tx_t *tx, const char *at, void *to, size_t size)
{
    __al_tx_memset(tx, at, to, 0, size);
}

void *__al_tx_memmove_chk(tx_t *tx, const char *at, void *to, const void *from, size_t size, size_t room)
{
    check_fits(tx, at, size, room);
    return __al_tx_memmove(tx, at, to, from, size);
}

void *__al_tx_mempcpy_chk(tx_t *tx, const char *at, void *to, const void *from, size_t size, size_t room)
{
    check_fits(tx, at, size, room);
    return __al_tx_mempcpy(tx, at, to, from, size);
}

void *__al_tx_memset_chk(tx_t *tx, const char *at, void *to, int byte, size_t size, size_t room)
{
    check_fits(tx, at, size, room);
    return __al_tx_memset(tx, at, to, byte, size);
}

void __al_tx_bzero_chk(tx_t *tx, const char *at, void *to, size_t size, size_t room)
{
    __al_tx_memset_chk(tx, at, to, 0, size, room);
}
