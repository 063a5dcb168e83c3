/* Splitting strings at any of a set of bytes. strtok is missing: its state is libc's own. */
#include "access.h"

/* The length of the prefix whose bytes are all in the set, or all outside it. */
static size_t span(tx_t *tx, const char *at, const char *text, const char *set, bool inside)
{
    bool member[256] = { false };
    struct cursor cursor = cursor_at(tx, at, set);
    for (unsigned char byte; (byte = cursor_take(&cursor));)
        member[byte] = true;
    member['\0'] = !inside;
    cursor = cursor_at(tx, at, text);
    while (member[cursor_peek(&cursor)] == inside)
        cursor_skip(&cursor, 1);
    return cursor.next - text;
}

size_t __al_tx_strspn(tx_t *tx, const char *at, const char *text, const char *set)
{
    return span(tx, at, text, set, true);
}

size_t __al_tx_strcspn(tx_t *tx, const char *at, const char *text, const char *set)
{
    return span(tx, at, text, set, false);
}

char *__al_tx_strpbrk(tx_t *tx, const char *at, const char *text, const char *set)
{
    text += span(tx, at, text, set, false);
    return read_byte(tx, at, text) ? (char *)text : NULL;
}

char *__al_tx_strsep(tx_t *tx, const char *at, char **rest, const char *delimiters)
{
    char *token;
    __al_read(tx, &token, rest, sizeof token, at);
    if (!token)
        return NULL;
    char *end = __al_tx_strpbrk(tx, at, token, delimiters);
    if (end)
        write_byte(tx, at, end++, '\0');
    write_pointer(tx, at, rest, end);
    return token;
}

char *__al_tx_strtok_r(tx_t *tx, const char *at, char *text, const char *delimiters, char **rest)
{
    if (!text)
        __al_read(tx, &text, rest, sizeof text, at);
    char *token = text + span(tx, at, text, delimiters, true);
    char *end = token + span(tx, at, token, delimiters, false);
    bool found = end != token;
    if (read_byte(tx, at, end))
        write_byte(tx, at, end++, '\0');
    write_pointer(tx, at, rest, end);
    return found ? token : NULL;
}
