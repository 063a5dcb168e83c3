/* Orders that only libc knows, applied to private copies. */
#include "access.h"

static const char *copy_of(tx_t *tx, const char *at, struct scratch *scratch, const char *text)
{
    return __al_scratch_copy(tx, at, scratch, text, __al_tx_strlen(tx, at, text));
}

static int compare_copies(tx_t *tx, const char *at, int (*compare)(const char *, const char *), const char *left,
                          const char *right)
{
    if (__al_is_reading(tx))
        return compare(left, right);
    struct scratch one, other;
    int order = compare(copy_of(tx, at, &one, left), copy_of(tx, at, &other, right));
    scratch_release(tx, at, &one);
    scratch_release(tx, at, &other);
    return order;
}

int __al_tx_strcoll(tx_t *tx, const char *at, const char *left, const char *right)
{
    return compare_copies(tx, at, strcoll, left, right);
}

int __al_tx_strverscmp(tx_t *tx, const char *at, const char *left, const char *right)
{
    return compare_copies(tx, at, strverscmp, left, right);
}

size_t __al_tx_strxfrm(tx_t *tx, const char *at, char *to, const char *from, size_t room)
{
    struct scratch input, output;
    const char *text = copy_of(tx, at, &input, from);
    size_t length = strxfrm(NULL, text, 0);
    char *key = __al_scratch_take(tx, at, &output, length + 1);
    strxfrm(key, text, length + 1);
    if (room)
        __al_write(tx, to, key, smaller(length + 1, room), at);
    scratch_release(tx, at, &input);
    scratch_release(tx, at, &output);
    return length;
}
