// The _FORTIFY_SOURCE spellings stay transactional while they fit, and still end the program when they do not.
// flags: -U_FORTIFY_SOURCE
// expect: transactions
// unsanitized: AddressSanitizer would report the overflows first
#ifdef __OPTIMIZE__
#define _FORTIFY_SOURCE 2
#endif
#include "check.h"
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/wait.h>

enum { ROOM = 8, SPELLED_OUT = 13, ALL = 20 };
static al_t lock;
static char out[ROOM];
/* Not constants, so that the checks are left to run time. */
char text[32];
size_t size;

static void with_list(int bounded, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (bounded)
        __builtin___vsnprintf_chk(out, size, 1, ROOM, format, arguments);
    else
        __builtin___vsprintf_chk(out, 1, ROOM, format, arguments);
    va_end(arguments);
}

/* Each way writes `size` bytes. */
#pragma atomic(lock)
static void fill(int way)
{
    out[0] = 'x', out[1] = '\0';
    switch (way) {
    case 0: __builtin___memcpy_chk(out, text, size, ROOM); break;
    case 1: __builtin___memmove_chk(out, text, size, ROOM); break;
    case 2: __builtin___mempcpy_chk(out, text, size, ROOM); break;
    case 3: __builtin___memset_chk(out, 'x', size, ROOM), out[size - 1] = '\0'; break;
    case 4: __builtin___strcpy_chk(out, text, ROOM); break;
    case 5: __builtin___stpcpy_chk(out, text, ROOM); break;
    case 6: __builtin___strncpy_chk(out, text, size, ROOM); break;
    case 7: __builtin___stpncpy_chk(out, text, size, ROOM); break;
    case 8: __builtin___strcat_chk(out, text + 1, ROOM); break;
    case 9: __builtin___strncat_chk(out, text, size - 2, ROOM); break;
    case 10: __builtin___snprintf_chk(out, size, 1, ROOM, "x%.*s", (int)size - 2, text); break;
    case 11: with_list(0, "%s", text); break;
    case 12: with_list(1, "%s", text); break;
    case 13: memcpy(out, text, size); break;
    case 14: memset(out, 'x', size), out[size - 1] = '\0'; break;
    case 15: strcpy(out, text); break;
    case 16: strncpy(out, text, size); break;
    case 17: strcat(out, text + 1); break;
    case 18: sprintf(out, "x%.*s", (int)size - 2, text); break;
    case 19: CHECK(snprintf(out, size, "x%.*s", (int)size - 2, text) > 0); break;
    }
}

static void prepare(size_t bytes)
{
    size = bytes;
    memset(text, 0, sizeof text);
    memset(text, 'x', bytes - 1);
}

static void overflow(int way)
{
    int status;
    pid_t child = fork();
    if (!child) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        prepare(ROOM + 1);
        fill(way);
        _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child);
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGABRT)
        fail("way", way, "the overflow went unnoticed");
}

int main(void)
{
    for (int way = 0; way < ALL; way++) {
        prepare(ROOM);
        fill(way);
        CHECK(!strcmp(out, text));
        if (way < SPELLED_OUT || __USE_FORTIFY_LEVEL > 0)
            overflow(way);
    }
}
