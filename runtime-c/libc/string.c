/* Copying strings. Each plain function is its _FORTIFY_SOURCE form, with all the room there is. */
#include "access.h"

char *__al_tx_stpcpy_chk(tx_t *tx, const char *at, char *to, const char *from, size_t room)
{
    size_t length = __al_tx_strlen(tx, at, from);
    check_fits(tx, at, length + 1, room);
    __al_tx_memmove(tx, at, to, from, length + 1);
    return to + length;
}

char *__al_tx_strcpy_chk(tx_t *tx, const char *at, char *to, const char *from, size_t room)
{
    __al_tx_stpcpy_chk(tx, at, to, from, room);
    return to;
}

char *__al_tx_stpncpy_chk(tx_t *tx, const char *at, char *to, const char *from, size_t size, size_t room)
{
    check_fits(tx, at, size, room);
    size_t length = __al_tx_strnlen(tx, at, from, size);
    __al_tx_memmove(tx, at, to, from, length);
    return __al_tx_memset(tx, at, to + length, 0, size - length);
}

char *__al_tx_strncpy_chk(tx_t *tx, const char *at, char *to, const char *from, size_t size, size_t room)
{
    __al_tx_stpncpy_chk(tx, at, to, from, size, room);
    return to;
}

char *__al_tx_strncat_chk(tx_t *tx, const char *at, char *to, const char *from, size_t limit, size_t room)
{
    size_t used = __al_tx_strlen(tx, at, to), length = __al_tx_strnlen(tx, at, from, limit);
    check_fits(tx, at, used + length + 1, room);
    write_byte(tx, at, __al_tx_mempcpy(tx, at, to + used, from, length), '\0');
    return to;
}

char *__al_tx_strcat_chk(tx_t *tx, const char *at, char *to, const char *from, size_t room)
{
    size_t used = __al_tx_strlen(tx, at, to);
    check_fits(tx, at, used, room);
    __al_tx_stpcpy_chk(tx, at, to + used, from, room - used);
    return to;
}

char *__al_tx_stpcpy(tx_t *tx, const char *at, char *to, const char *from)
{
    return __al_tx_stpcpy_chk(tx, at, to, from, SIZE_MAX);
}

char *__al_tx_strcpy(tx_t *tx, const char *at, char *to, const char *from)
{
    return __al_tx_strcpy_chk(tx, at, to, from, SIZE_MAX);
}

char *__al_tx_stpncpy(tx_t *tx, const char *at, char *to, const char *from, size_t size)
{
    return __al_tx_stpncpy_chk(tx, at, to, from, size, SIZE_MAX);
}

char *__al_tx_strncpy(tx_t *tx, const char *at, char *to, const char *from, size_t size)
{
    return __al_tx_strncpy_chk(tx, at, to, from, size, SIZE_MAX);
}

char *__al_tx_strncat(tx_t *tx, const char *at, char *to, const char *from, size_t limit)
{
    return __al_tx_strncat_chk(tx, at, to, from, limit, SIZE_MAX);
}

char *__al_tx_strcat(tx_t *tx, const char *at, char *to, const char *from)
{
    return __al_tx_strcat_chk(tx, at, to, from, SIZE_MAX);
}

size_t __al_tx_strlcpy(tx_t *tx, const char *at, char *to, const char *from, size_t size)
{
    size_t length = __al_tx_strlen(tx, at, from);
    if (size)
        write_byte(tx, at, __al_tx_mempcpy(tx, at, to, from, smaller(length, size - 1)), '\0');
    return length;
}

size_t __al_tx_strlcat(tx_t *tx, const char *at, char *to, const char *from, size_t size)
{
    size_t used = __al_tx_strnlen(tx, at, to, size);
    return used + __al_tx_strlcpy(tx, at, to + used, from, size - used);
}
