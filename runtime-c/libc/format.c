/* vsnprintf. Literal text and %s are copied through the barriers; libc formats the other
   conversions, one at a time. A format that needs more than that sends the section to the mutex. */
#include "access.h"
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

struct output {
    tx_t *tx;
    const char *at;
    char *start;
    size_t capacity; /* without the terminator */
    size_t length;   /* with what did not fit */
};

struct conversion {
    /* For libc, in the form "%FLAGS*.*LENGTHc". */
    char text[24];
    size_t used;
    bool left_aligned;
    int width, precision;
    enum { PLAIN, LONG, LONGEST } size;
    char letter;
};

__attribute__((noreturn)) static void give_up(const struct output *out, const char *what)
{
    __al_irrevocable(out->tx, what, out->at);
}

/* Counts `size` more bytes, and gives how many of them fit at `*place`. */
static size_t advance(struct output *out, size_t size, char **place)
{
    size_t used = smaller(out->length, out->capacity);
    if (size > INT_MAX - out->length)
        give_up(out, "formatting of more than INT_MAX bytes");
    out->length += size;
    *place = out->start + used;
    return smaller(size, out->capacity - used);
}

static void put_shared(struct output *out, const char *text, size_t size)
{
    char *place;
    size = advance(out, size, &place);
    __al_tx_memmove(out->tx, out->at, place, text, size);
}

static void put_private(struct output *out, const char *text, size_t size)
{
    char *place;
    if ((size = advance(out, size, &place)))
        __al_write(out->tx, place, text, size, out->at);
}

static void put_spaces(struct output *out, size_t count)
{
    char *place;
    if ((count = advance(out, count, &place)))
        __al_tx_memset(out->tx, out->at, place, ' ', count);
}

static void append(struct conversion *conversion, char byte) { conversion->text[conversion->used++] = byte; }

static int parse_amount(const struct output *out, struct cursor *format, va_list *arguments)
{
    if (cursor_accept(format, '*'))
        return va_arg(*arguments, int);
    int amount = 0;
    while (cursor_peek(format) >= '0' && cursor_peek(format) <= '9')
        if (__builtin_mul_overflow(amount, 10, &amount) || __builtin_add_overflow(amount, cursor_take(format) - '0', &amount))
            give_up(out, "formatting of more than INT_MAX bytes");
    return amount;
}

/* From just after the '%'. A numbered argument ends up with '$' or a digit for its letter. */
static struct conversion parse(const struct output *out, struct cursor *format, va_list *arguments)
{
    struct conversion conversion = { .text = "%", .used = 1 };
    for (char flag; (flag = cursor_peek(format)) && strchr("-+ #0'I", flag); cursor_skip(format, 1)) {
        conversion.left_aligned |= flag == '-';
        if (!strchr(conversion.text, flag))
            append(&conversion, flag);
    }
    conversion.width = parse_amount(out, format, arguments);
    conversion.precision = cursor_accept(format, '.') ? parse_amount(out, format, arguments) : -1;
    for (const char *amounts = "*.*"; *amounts; amounts++)
        append(&conversion, *amounts);

    char modifier = cursor_peek(format);
    if (modifier && strchr("hlLqjzZt", modifier)) {
        append(&conversion, cursor_take(format));
        bool doubled = (modifier == 'h' || modifier == 'l') && cursor_accept(format, modifier);
        if (doubled)
            append(&conversion, modifier);
        conversion.size = modifier == 'h' ? PLAIN : doubled || modifier == 'L' || modifier == 'q' ? LONGEST : LONG;
    }
    conversion.letter = cursor_take(format);
    append(&conversion, conversion.letter);
    return conversion;
}

/* The arguments are the conversion's width, its precision and its value. */
static void put_by_libc(struct output *out, const char *conversion, ...)
{
    struct scratch scratch;
    size_t room = sizeof scratch.local;
    for (;;) {
        char *text = __al_scratch_take(out->tx, out->at, &scratch, room);
        int logged_errno = 0;
        if (strchr(conversion, 'm'))
            __al_read(out->tx, &logged_errno, &errno, sizeof errno, out->at);
        int errno_in_place = errno;
        errno = logged_errno;
        va_list arguments;
        va_start(arguments, conversion);
        __al_set_allocating(out->tx, true);
        int length = vsnprintf(text, room, conversion, arguments);
        __al_set_allocating(out->tx, false);
        va_end(arguments);
        errno = errno_in_place;
        if (length < 0)
            give_up(out, "formatting that fails");
        bool whole = (size_t)length < room;
        if (whole)
            put_private(out, text, length);
        scratch_release(out->tx, out->at, &scratch);
        if (whole)
            return;
        room = (size_t)length + 1;
    }
}

static void put_string(struct output *out, const struct conversion *conversion, const char *text)
{
    size_t length = conversion->precision < 0 ? __al_tx_strlen(out->tx, out->at, text)
                                              : __al_tx_strnlen(out->tx, out->at, text, conversion->precision);
    size_t width = __builtin_labs(conversion->width), padding = width - smaller(width, length);
    bool left_aligned = conversion->left_aligned || conversion->width < 0;
    put_spaces(out, left_aligned ? 0 : padding);
    put_shared(out, text, length);
    put_spaces(out, left_aligned ? padding : 0);
}

static void put_conversion(struct output *out, const struct conversion *conversion, va_list *arguments)
{
#define PUT(value) put_by_libc(out, conversion->text, conversion->width, conversion->precision, value)
    switch (conversion->letter) {
    case 'd': case 'i': case 'o': case 'u': case 'x': case 'X':
        if (conversion->size == PLAIN)
            PUT(va_arg(*arguments, int));
        else
            PUT(va_arg(*arguments, long));
        break;
    case 'a': case 'A': case 'e': case 'E': case 'f': case 'F': case 'g': case 'G':
        if (conversion->size == LONGEST)
            PUT(va_arg(*arguments, long double));
        else
            PUT(va_arg(*arguments, double));
        break;
    case 'c':
        PUT(va_arg(*arguments, int));
        break;
    case 'p':
        PUT(va_arg(*arguments, void *));
        break;
    case '%':
        put_private(out, "%", 1);
        break;
    case 'm':
        PUT(0);
        break;
    case 's': {
        if (conversion->size != PLAIN)
            give_up(out, "formatting of a wide string");
        const char *text = va_arg(*arguments, const char *);
        if (text)
            put_string(out, conversion, text);
        else
            PUT(text);
        break;
    }
    default:
        give_up(out, "format with %n, a numbered argument or an unknown conversion");
    }
#undef PUT
}

int __al_tx_vsnprintf(tx_t *tx, const char *at, char *to, size_t room, const char *format, va_list given)
{
    struct output out = { .tx = tx, .at = at, .start = to, .capacity = room ? room - 1 : 0 };
    /* A copy, because the caller's list may have to serve the next attempt too. */
    va_list arguments;
    va_copy(arguments, given);
    for (;;) {
        const char *stop = __al_tx_strchrnul(tx, at, format, '%');
        put_shared(&out, format, stop - format);
        struct cursor cursor = cursor_at(tx, at, stop);
        if (!cursor_take(&cursor))
            break;
        struct conversion conversion = parse(&out, &cursor, &arguments);
        put_conversion(&out, &conversion, &arguments);
        format = cursor.next;
    }
    va_end(arguments);
    if (room)
        write_byte(tx, at, to + smaller(out.length, out.capacity), '\0');
    return (int)out.length;
}
