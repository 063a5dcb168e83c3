/* Reading numbers. libc converts a private copy of the numeral. Only the numeral is copied, since
   the text after it may be long, another thread's, or not terminated. */
#include "access.h"
#include <ctype.h>
#include <langinfo.h>
#include <stdlib.h>

/* Under _GNU_SOURCE a newer <stdlib.h> would give the C23 functions instead. */
long c17_strtol(const char *, char **, int) __asm__("strtol");
unsigned long c17_strtoul(const char *, char **, int) __asm__("strtoul");

enum dialect { C17, C23 };

struct numeral {
    const char *source;
    char *copy, *end;
    int errno_before;
    struct scratch scratch;
};

/* Letters are ASCII in every locale. */
static int lower(int byte) { return byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte; }

static bool accept_letter(struct cursor *cursor, unsigned char letter)
{
    return lower(cursor_peek(cursor)) == letter && (cursor_skip(cursor, 1), true);
}

/* Passes as much of the word as matches, and says whether that was all of it. */
static bool accept_word(struct cursor *cursor, const char *word)
{
    while (*word && accept_letter(cursor, *word))
        word++;
    return !*word;
}

static bool is_digit(int byte, int base)
{
    byte = lower(byte);
    return byte >= 'a' ? byte - 'a' + 10 < base : byte >= '0' && byte <= '9' && byte - '0' < base;
}

static void skip_digits(struct cursor *cursor, int base)
{
    while (is_digit(cursor_peek(cursor), base))
        cursor_skip(cursor, 1);
}

static void skip_sign(struct cursor *cursor)
{
    if (!cursor_accept(cursor, '-'))
        cursor_accept(cursor, '+');
}

static void skip_space_and_sign(struct cursor *cursor)
{
    while (isspace(cursor_peek(cursor)))
        cursor_skip(cursor, 1);
    skip_sign(cursor);
}

/* No barrier may come between this and end_conversion, which puts errno back. */
static void begin_conversion(struct numeral *numeral, const char *source, const struct cursor *past)
{
    numeral->source = source;
    numeral->copy = __al_scratch_copy(past->tx, past->at, &numeral->scratch, source, past->next - source);
    numeral->end = NULL;
    numeral->errno_before = __al_errno_before();
}

static void end_conversion(tx_t *tx, const char *at, struct numeral *numeral, char **end)
{
    __al_errno_after(tx, numeral->errno_before, at);
    if (end && numeral->end)
        write_pointer(tx, at, end, numeral->source + (numeral->end - numeral->copy));
    scratch_release(tx, at, &numeral->scratch);
}

static unsigned long read_integer(tx_t *tx, const char *at, const char *text, char **end, int base, bool is_signed,
                                  enum dialect dialect)
{
    struct cursor cursor = cursor_at(tx, at, text);
    const char *binary_digits = NULL;
    if (base == 0 || (base >= 2 && base <= 36)) {
        skip_space_and_sign(&cursor);
        bool zero = cursor_accept(&cursor, '0');
        if (zero && (base == 0 || base == 16) && accept_letter(&cursor, 'x')) {
            skip_digits(&cursor, 16);
        } else if (zero && dialect == C23 && (base == 0 || base == 2) && accept_letter(&cursor, 'b')) {
            binary_digits = is_digit(cursor_peek(&cursor), 2) ? cursor.next : NULL;
            skip_digits(&cursor, 2);
        } else {
            skip_digits(&cursor, base ? base : zero ? 8 : 10);
        }
    }

    struct numeral numeral;
    begin_conversion(&numeral, text, &cursor);
    if (binary_digits) {
        /* The prefix is all that C23 adds, so this works with any version of libc. */
        numeral.copy[binary_digits - text - 1] = '0';
        base = 2;
    }
    unsigned long value = is_signed ? (unsigned long)c17_strtol(numeral.copy, &numeral.end, base)
                                    : c17_strtoul(numeral.copy, &numeral.end, base);
    end_conversion(tx, at, &numeral, end);
    return value;
}

long __al_tx_strtol(tx_t *tx, const char *at, const char *text, char **end, int base)
{
    return read_integer(tx, at, text, end, base, true, C17);
}

unsigned long __al_tx_strtoul(tx_t *tx, const char *at, const char *text, char **end, int base)
{
    return read_integer(tx, at, text, end, base, false, C17);
}

long __al_tx_isoc23_strtol(tx_t *tx, const char *at, const char *text, char **end, int base)
{
    return read_integer(tx, at, text, end, base, true, C23);
}

unsigned long __al_tx_isoc23_strtoul(tx_t *tx, const char *at, const char *text, char **end, int base)
{
    return read_integer(tx, at, text, end, base, false, C23);
}

long __al_tx_atol(tx_t *tx, const char *at, const char *text) { return __al_tx_strtol(tx, at, text, NULL, 10); }

int __al_tx_atoi(tx_t *tx, const char *at, const char *text) { return (int)__al_tx_atol(tx, at, text); }

static void skip_real(struct cursor *cursor)
{
    skip_space_and_sign(cursor);
    switch (lower(cursor_peek(cursor))) {
    case 'i':
        accept_word(cursor, "infinity");
        return;
    case 'n':
        if (accept_word(cursor, "nan(")) {
            do
                skip_digits(cursor, 36);
            while (cursor_accept(cursor, '_'));
            cursor_accept(cursor, ')');
        }
        return;
    }
    const char *start = cursor->next;
    int base = accept_word(cursor, "0x") ? 16 : 10;
    skip_digits(cursor, base);
    if (accept_word(cursor, nl_langinfo(RADIXCHAR)))
        skip_digits(cursor, base);
    if (cursor->next != start && accept_letter(cursor, base == 16 ? 'p' : 'e')) {
        skip_sign(cursor);
        skip_digits(cursor, 10);
    }
}

#define DEFINE_READ_REAL(type, name)                                            \
    type __al_tx_##name(tx_t *tx, const char *at, const char *text, char **end) \
    {                                                                           \
        struct cursor cursor = cursor_at(tx, at, text);                         \
        struct numeral numeral;                                                 \
        skip_real(&cursor);                                                     \
        begin_conversion(&numeral, text, &cursor);                              \
        type value = name(numeral.copy, &numeral.end);                          \
        end_conversion(tx, at, &numeral, end);                                  \
        return value;                                                           \
    }

DEFINE_READ_REAL(float, strtof)
DEFINE_READ_REAL(double, strtod)
DEFINE_READ_REAL(long double, strtold)

double __al_tx_atof(tx_t *tx, const char *at, const char *text) { return __al_tx_strtod(tx, at, text, NULL); }
