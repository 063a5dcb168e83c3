/* Wide strings. Their pointers are void, since the prelude cannot name wchar_t. */
#include "access.h"
#include <wchar.h>

static wchar_t character(tx_t *tx, const char *at, const void *text, size_t index)
{
    wchar_t copy;
    __al_read(tx, &copy, (const wchar_t *)text + index, sizeof copy, at);
    return copy;
}

static int compare(tx_t *tx, const char *at, const void *left, const void *right, size_t limit, bool terminated)
{
    for (size_t i = 0; i < limit; i++) {
        wchar_t a = character(tx, at, left, i), b = character(tx, at, right, i);
        if (a != b || (terminated && !a))
            return (a > b) - (a < b);
    }
    return 0;
}

int __al_tx_wmemcmp(tx_t *tx, const char *at, const void *left, const void *right, size_t count)
{
    return compare(tx, at, left, right, count, false);
}

int __al_tx_wcsncmp(tx_t *tx, const char *at, const void *left, const void *right, size_t limit)
{
    return compare(tx, at, left, right, limit, true);
}

int __al_tx_wcscmp(tx_t *tx, const char *at, const void *left, const void *right)
{
    return compare(tx, at, left, right, SIZE_MAX, true);
}

void *__al_tx_wmemchr(tx_t *tx, const char *at, const void *start, int wanted, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (character(tx, at, start, i) == (wchar_t)wanted)
            return (wchar_t *)start + i;
    return NULL;
}

size_t __al_tx_wcsnlen(tx_t *tx, const char *at, const void *text, size_t limit)
{
    const wchar_t *end = __al_tx_wmemchr(tx, at, text, 0, limit);
    return end ? (size_t)(end - (const wchar_t *)text) : limit;
}

size_t __al_tx_wcslen(tx_t *tx, const char *at, const void *text) { return __al_tx_wcsnlen(tx, at, text, SIZE_MAX); }

void *__al_tx_wcschr(tx_t *tx, const char *at, const void *text, int wanted)
{
    for (const wchar_t *next = text;; next++) {
        wchar_t found = character(tx, at, next, 0);
        if (found == (wchar_t)wanted || !found)
            return found == (wchar_t)wanted ? (void *)next : NULL;
    }
}

void *__al_tx_wmemmove(tx_t *tx, const char *at, void *to, const void *from, size_t count)
{
    return __al_tx_memmove(tx, at, to, from, count * sizeof(wchar_t));
}

void *__al_tx_wmemset(tx_t *tx, const char *at, void *to, int value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        __al_write(tx, (wchar_t *)to + i, &value, sizeof(wchar_t), at);
    return to;
}

void *__al_tx_wcscpy(tx_t *tx, const char *at, void *to, const void *from)
{
    return __al_tx_wmemmove(tx, at, to, from, __al_tx_wcslen(tx, at, from) + 1);
}

void *__al_tx_wcsncpy(tx_t *tx, const char *at, void *to, const void *from, size_t count)
{
    size_t length = __al_tx_wcsnlen(tx, at, from, count);
    __al_tx_memset(tx, at, (wchar_t *)to + length, 0, (count - length) * sizeof(wchar_t));
    return __al_tx_wmemmove(tx, at, to, from, length);
}

void *__al_tx_wcscat(tx_t *tx, const char *at, void *to, const void *from)
{
    __al_tx_wcscpy(tx, at, (wchar_t *)to + __al_tx_wcslen(tx, at, to), from);
    return to;
}
