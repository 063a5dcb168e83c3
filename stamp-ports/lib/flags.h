/* Command-line flags, as `-t4` or `-t 4`, described by a table that ends with `{0}`:
 *
 *     {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS}
 *
 * Each variable's value before parsing is the flag's default. `-h` prints the table. */
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "fail.h"
#include "number.h"

/* Exactly one of the four pointers is set. */
struct flag {
    char letter;
    const char *meaning;
    long *integer;
    double *real;
    const char **text;
    bool *present; /* the flag takes no value */
    double least, most;
};

static inline void flags_print_usage(const char *program, const struct flag *flags)
{
    printf("usage: %s [flags]\n", program);
    for (const struct flag *flag = flags; flag->letter; flag++) {
        printf("  -%c  %s", flag->letter, flag->meaning);
        if (flag->integer)
            printf(" [%ld]", *flag->integer);
        if (flag->real)
            printf(" [%g]", *flag->real);
        putchar('\n');
    }
}

static inline const struct flag *flags_find(const struct flag *flags, const char *argument)
{
    for (const struct flag *flag = flags; flag->letter; flag++)
        if (argument[0] == '-' && argument[1] == flag->letter && !(flag->present && argument[2]))
            return flag;
    fail("unknown flag '%s'; -h lists the flags", argument);
}

static inline bool flag_allows(const struct flag *flag, double value)
{
    return flag->least <= value && value <= flag->most;
}

static inline void flag_set(const struct flag *flag, const char *value)
{
    if (flag->text) {
        *flag->text = value;
        return;
    }
    bool valid = flag->integer
                     ? parse_integer(value, flag->integer) && flag_allows(flag, *flag->integer)
                     : parse_real(value, flag->real) && flag_allows(flag, *flag->real);
    if (!valid)
        fail("-%c (%s) takes %s from %.15g to %.15g, not '%s'", flag->letter, flag->meaning,
             flag->integer ? "an integer" : "a number", flag->least, flag->most, value);
}

static inline void flags_parse(int argc, char **argv, const struct flag *flags)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], "-h") == 0 || strcmp(argv[i], "--help") == 0) {
            flags_print_usage(argv[0], flags);
            exit(EXIT_SUCCESS);
        }
    for (int i = 1; i < argc; i++) {
        const struct flag *flag = flags_find(flags, argv[i]);
        if (flag->present)
            *flag->present = true;
        else if (argv[i][2])
            flag_set(flag, argv[i] + 2);
        else if (++i < argc)
            flag_set(flag, argv[i]);
        else
            fail("-%c (%s) needs a value", flag->letter, flag->meaning);
    }
}
