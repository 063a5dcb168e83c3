/* Stand-ins, without clones, for a glibc that lacks these functions. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if !__GLIBC_PREREQ(2, 38)
unsigned long __isoc23_strtoull(const char *text, char **end, int base)
{
    int binary = (base == 0 || base == 2) && !strncmp(text, "0b", 2) && strspn(text + 2, "01");
    return binary ? strtoul(text + 2, end, 2) : strtoul(text, end, base);
}

long __isoc23_strtol(const char *text, char **end, int base) { return __isoc23_strtoull(text, end, base); }

size_t strlcpy(char *to, const char *from, size_t size) { return snprintf(to, size, "%s", from); }

size_t strlcat(char *to, const char *from, size_t size)
{
    size_t used = strnlen(to, size);
    return used + strlcpy(to + used, from, size - used);
}
#endif
