/* Ending the program with a message. Not for use inside sections. */
#pragma once

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((noreturn, format(printf, 1, 2))) static inline void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

/* One step of a port's check of its own result; the rest are `printf` arguments. */
#define verify(condition, ...) ((condition) ? (void)0 : fail("wrong result: " __VA_ARGS__))
