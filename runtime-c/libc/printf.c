/* The rest of vsnprintf's family. The `level` of _FORTIFY_SOURCE concerns only %n and numbered
   arguments, which run under the mutex in any case. */
#include "access.h"
#include <stdarg.h>

int __al_tx_vsnprintf_chk(tx_t *tx, const char *at, char *to, size_t size, int level, size_t room, const char *format,
                          va_list arguments)
{
    (void)level;
    check_fits(tx, at, size, room);
    return __al_tx_vsnprintf(tx, at, to, size, format, arguments);
}

int __al_tx_vsprintf_chk(tx_t *tx, const char *at, char *to, int level, size_t room, const char *format,
                         va_list arguments)
{
    (void)level;
    int length = __al_tx_vsnprintf(tx, at, to, room, format, arguments);
    check_fits(tx, at, (size_t)length + 1, room);
    return length;
}

int __al_tx_vsprintf(tx_t *tx, const char *at, char *to, const char *format, va_list arguments)
{
    return __al_tx_vsnprintf(tx, at, to, SIZE_MAX, format, arguments);
}

int __al_tx_vasprintf(tx_t *tx, const char *at, char **result, const char *format, va_list arguments)
{
    size_t room = (size_t)__al_tx_vsnprintf(tx, at, NULL, 0, format, arguments) + 1;
    char *text = __al_tx_malloc(tx, at, room);
    if (!text)
        __al_irrevocable(tx, "lack of memory", at);
    int length = __al_tx_vsnprintf(tx, at, text, room, format, arguments);
    write_pointer(tx, at, result, text);
    return length;
}

int __al_tx_vasprintf_chk(tx_t *tx, const char *at, char **result, int level, const char *format, va_list arguments)
{
    (void)level;
    return __al_tx_vasprintf(tx, at, result, format, arguments);
}

/* The body of a function that hands what follows its `format` to another. */
#define FORWARD_TO(function, ...)                                  \
    va_list arguments;                                             \
    va_start(arguments, format);                                   \
    int length = function(tx, at, __VA_ARGS__, format, arguments); \
    va_end(arguments);                                             \
    return length

int __al_tx_snprintf(tx_t *tx, const char *at, char *to, size_t size, const char *format, ...)
{
    FORWARD_TO(__al_tx_vsnprintf, to, size);
}

int __al_tx_snprintf_chk(tx_t *tx, const char *at, char *to, size_t size, int level, size_t room, const char *format, ...)
{
    FORWARD_TO(__al_tx_vsnprintf_chk, to, size, level, room);
}

int __al_tx_sprintf(tx_t *tx, const char *at, char *to, const char *format, ...)
{
    FORWARD_TO(__al_tx_vsprintf, to);
}

int __al_tx_sprintf_chk(tx_t *tx, const char *at, char *to, int level, size_t room, const char *format, ...)
{
    FORWARD_TO(__al_tx_vsprintf_chk, to, level, room);
}

int __al_tx_asprintf(tx_t *tx, const char *at, char **result, const char *format, ...)
{
    FORWARD_TO(__al_tx_vasprintf, result);
}

int __al_tx_asprintf_chk(tx_t *tx, const char *at, char **result, int level, const char *format, ...)
{
    FORWARD_TO(__al_tx_vasprintf_chk, result, level);
}
