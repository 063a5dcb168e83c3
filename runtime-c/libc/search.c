/* Finding bytes and strings. */
#include "access.h"

/* The offset of the first byte that is `one` or `other`, or else `limit`. */
static inline __attribute__((always_inline))
size_t offset_of(tx_t *tx, const char *at, const void *start, int one, int other, size_t limit)
{
    struct cursor cursor = cursor_at(tx, at, start);
    for (size_t offset = 0; offset < limit;) {
        cursor_fill(&cursor);
        size_t first = first_marked(zero_bytes(cursor.word ^ repeated(one)) | zero_bytes(cursor.word ^ repeated(other)));
        if (first < cursor.loaded)
            return smaller(offset + first, limit);
        offset += cursor.loaded;
        cursor_skip(&cursor, cursor.loaded);
    }
    return limit;
}

size_t __al_tx_strlen(tx_t *tx, const char *at, const char *text)
{
    return is_in_place(tx, text) ? strlen(text) : offset_of(tx, at, text, 0, 0, SIZE_MAX);
}

size_t __al_tx_strnlen(tx_t *tx, const char *at, const char *text, size_t limit)
{
    return is_in_place(tx, text) ? strnlen(text, limit) : offset_of(tx, at, text, 0, 0, limit);
}

void *__al_tx_memchr(tx_t *tx, const char *at, const void *start, int byte, size_t size)
{
    if (is_in_place(tx, start))
        return memchr(start, byte, size);
    size_t offset = offset_of(tx, at, start, byte, byte, size);
    return offset < size ? (char *)start + offset : NULL;
}

void *__al_tx_rawmemchr(tx_t *tx, const char *at, const void *start, int byte)
{
    return (char *)start + offset_of(tx, at, start, byte, byte, SIZE_MAX);
}

void *__al_tx_memrchr(tx_t *tx, const char *at, const void *start, int byte, size_t size)
{
    char line[64];
    while (size) {
        size_t step = smaller(size, ((uintptr_t)start + size - 1) % sizeof line + 1);
        size -= step;
        __al_read(tx, line, (const char *)start + size, step, at);
        const char *found = memrchr(line, byte, step);
        if (found)
            return (char *)start + size + (found - line);
    }
    return NULL;
}

char *__al_tx_strchrnul(tx_t *tx, const char *at, const char *text, int byte)
{
    if (is_in_place(tx, text))
        return strchrnul(text, byte);
    return (char *)text + offset_of(tx, at, text, byte, 0, SIZE_MAX);
}

char *__al_tx_strchr(tx_t *tx, const char *at, const char *text, int byte)
{
    char *stop = __al_tx_strchrnul(tx, at, text, byte);
    return read_byte(tx, at, stop) == (unsigned char)byte ? stop : NULL;
}

char *__al_tx_strrchr(tx_t *tx, const char *at, const char *text, int byte)
{
    return __al_tx_memrchr(tx, at, text, byte, __al_tx_strlen(tx, at, text) + 1);
}

/* The searches below are quadratic at worst, but each step is logged, and a full log sends the
   section to the mutex. A reader has no log, so it must use libc's. */

void *__al_tx_memmem(tx_t *tx, const char *at, const void *haystack, size_t size, const void *needle, size_t length)
{
    if (is_in_place(tx, haystack) && is_in_place(tx, needle))
        return memmem(haystack, size, needle, length);
    if (!length || length > size)
        return length ? NULL : (void *)haystack;
    unsigned char first = read_byte(tx, at, needle);
    char *end = (char *)haystack + (size - length + 1);
    for (char *next = (char *)haystack; (next = __al_tx_memchr(tx, at, next, first, end - next)); next++)
        if (!__al_tx_memcmp(tx, at, next, needle, length))
            return next;
    return NULL;
}

char *__al_tx_strstr(tx_t *tx, const char *at, const char *haystack, const char *needle)
{
    if (is_in_place(tx, haystack) && is_in_place(tx, needle))
        return strstr(haystack, needle);
    size_t length = __al_tx_strlen(tx, at, needle);
    if (!length)
        return (char *)haystack;
    unsigned char first = read_byte(tx, at, needle);
    for (char *next = (char *)haystack; (next = __al_tx_strchr(tx, at, next, first)); next++)
        if (!__al_tx_strncmp(tx, at, next, needle, length))
            return next;
    return NULL;
}

char *__al_tx_strcasestr(tx_t *tx, const char *at, const char *haystack, const char *needle)
{
    if (is_in_place(tx, haystack) && is_in_place(tx, needle))
        return strcasestr(haystack, needle);
    size_t length = __al_tx_strlen(tx, at, needle);
    struct cursor cursor = cursor_at(tx, at, haystack);
    do {
        if (!__al_tx_strncasecmp(tx, at, cursor.next, needle, length))
            return (char *)cursor.next;
    } while (cursor_take(&cursor));
    return NULL;
}
