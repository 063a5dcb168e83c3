/* What the headers of glibc 2.38 declare. */
#pragma GCC system_header

long c23_strtol(const char *, char **, int) __asm__("__isoc23_strtol");
unsigned long __isoc23_strtoull(const char *, char **, int);
__SIZE_TYPE__ strlcpy(char *, const char *, __SIZE_TYPE__);
__SIZE_TYPE__ strlcat(char *, const char *, __SIZE_TYPE__);
