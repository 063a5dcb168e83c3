// The memory and string functions give glibc's results, at every alignment and length.
// flags: -fno-builtin
// expect: transactions
// expect read: commits > 10000
#include "check.h"

enum { ROOM = 768 };
struct world { char a[ROOM], b[ROOM], *rest; size_t skew_a, skew_b, size; int byte; };
#include "differential.h"

static long through_frame(char *a, const char *b, size_t size)
{
    char first[ROOM], second[ROOM];
    memset(first, 'b', sizeof first);
    memcpy(first + 1, b, size);
    memmove(first, first + 1, size);
    first[size] = '\0';
    strcpy(second, first);
    memcpy(a, second, strlen(second));
    return sign(memcmp(first, b, size)) + 3 * sign(strcmp(b, second)) + 9 * !strstr(first, "ab");
}

static long tokens(char *text, const char *delimiters)
{
    long digest = 0;
    for (char *token = strtok_r(text, delimiters, &world.rest); token; token = strtok_r(NULL, delimiters, &world.rest))
        digest += (token - text + 1) * strlen(token);
    return digest;
}

static long fields(char *text, const char *delimiters)
{
    long digest = 0;
    world.rest = text;
    for (char *field; (field = strsep(&world.rest, delimiters));)
        digest += (field - text + 1) * strlen(field);
    return digest;
}

static long keep(char *copy)
{
    strcpy(world.a, copy);
    free(copy);
    return 0;
}

static struct result call(int which)
{
    char *a = world.a + world.skew_a, *b = world.b + world.skew_b;
    size_t size = world.size;
    int byte = world.byte;
    const char *tail = b + strlen(b) - (*b ? size % 5 % strlen(b) : 0);
    CASE(memcpy(a, b, size));
    CASE(mempcpy(a, b, size));
    CASE(memccpy(a, b, byte, size));
    CASE(memmove(a, world.a + world.skew_b, size));
    CASE(memset(a, byte, size));
    CASE((bcopy(b, a, size), 0));
    CASE((bzero(a, size), 0));
    CASE((explicit_bzero(a, size), 0));
    CASE(through_frame(a, b, size));
    CASE(sign(memcmp(a, b, size)));
    CASE(!bcmp(a, b, size));
    CASE(memchr(a, byte, size));
    CASE(memrchr(a, byte, size));
    CASE(rawmemchr(a, 0));
    CASE(memmem(a, size, tail, strlen(tail)));
    CASE(strlen(a));
    CASE(strnlen(a, size));
    CASE(strcpy(a, b));
    CASE(stpcpy(a, b));
    CASE(strncpy(a, b, size));
    CASE(stpncpy(a, b, size));
    CASE(strcat(a, b));
    CASE(strncat(a, b, size));
    CASE(keep(strdup(b)));
    CASE(keep(strndup(b, size)));
    CASE(sign(strcmp(a, b)));
    CASE(sign(strncmp(a, b, size)));
    CASE(sign(strcasecmp(a, b)));
    CASE(sign(strncasecmp(a, b, size)));
    CASE(sign(strcoll(a, b)));
    CASE(sign(strverscmp(a, b)));
    CASE(strxfrm(a, b, size));
    CASE(strchr(a, byte));
    CASE(strchrnul(a, byte));
    CASE(strrchr(a, byte));
    CASE(index(a, byte));
    CASE(rindex(a, byte));
    CASE(strstr(a, tail));
    CASE(strcasestr(a, tail));
    CASE(strspn(a, tail));
    CASE(strcspn(a, tail));
    CASE(strpbrk(a, tail));
    CASE(tokens(a, tail));
    CASE(fields(a, tail));
    NO_MORE_CASES;
}

/* Few letters, so that strings often match; with neighbours of 0 and of 0x80, to trip word-wide tests. */
static char random_letter(unsigned *seed) { return "aabbAB19\x01\x80\xff"[next_random(seed) % 11]; }

static size_t random_length(unsigned *seed) { return next_random(seed) % (next_random(seed) % 4 ? 24 : 340); }

int main(void)
{
    static struct world input;
    unsigned seed = 1;
    for (int round = 0; round < 640; round++) {
        input.skew_a = round % 16;
        input.skew_b = round / 16 % 16;
        input.size = random_length(&seed);
        input.byte = round % 7 ? random_letter(&seed) : 0;
        for (int i = 0; i < ROOM; i++)
            input.a[i] = random_letter(&seed), input.b[i] = random_letter(&seed);
        char *a = input.a + input.skew_a, *b = input.b + input.skew_b;
        a[random_length(&seed)] = b[random_length(&seed)] = '\0';
        if (round % 3 == 0)
            memcpy(b, a, 341);
        if (round % 6 == 0 && *b)
            b[next_random(&seed) % strlen(b)] = random_letter(&seed);
        agree(&input);
    }
}
