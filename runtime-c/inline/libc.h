/* What clones call in place of libc's functions; src/library/ lists them.
   Each takes the transaction, the call's place, and then the original's arguments. */

/* Around a direct call that touches no memory but errno, which a transaction must log. */
__attribute__((__visibility__("hidden"))) int __al_errno_before(void);
__attribute__((__visibility__("hidden"))) void __al_errno_after(struct __al_tx *, int before, const char *at);

/* libc/memory.c */
__attribute__((__visibility__("hidden")))
void *__al_tx_memmove(struct __al_tx *, const char *, void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_mempcpy(struct __al_tx *, const char *, void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
void __al_tx_bcopy(struct __al_tx *, const char *, const void *, void *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_memccpy(struct __al_tx *, const char *, void *, const void *, int, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_memset(struct __al_tx *, const char *, void *, int, unsigned long);
__attribute__((__visibility__("hidden"))) void __al_tx_bzero(struct __al_tx *, const char *, void *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_memmove_chk(struct __al_tx *, const char *, void *, const void *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_mempcpy_chk(struct __al_tx *, const char *, void *, const void *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_memset_chk(struct __al_tx *, const char *, void *, int, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
void __al_tx_bzero_chk(struct __al_tx *, const char *, void *, unsigned long, unsigned long);

/* libc/string.c */
__attribute__((__visibility__("hidden")))
char *__al_tx_stpcpy_chk(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strcpy_chk(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_stpncpy_chk(struct __al_tx *, const char *, char *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strncpy_chk(struct __al_tx *, const char *, char *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strncat_chk(struct __al_tx *, const char *, char *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strcat_chk(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden"))) char *__al_tx_stpcpy(struct __al_tx *, const char *, char *, const char *);
__attribute__((__visibility__("hidden"))) char *__al_tx_strcpy(struct __al_tx *, const char *, char *, const char *);
__attribute__((__visibility__("hidden")))
char *__al_tx_stpncpy(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strncpy(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strncat(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden"))) char *__al_tx_strcat(struct __al_tx *, const char *, char *, const char *);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strlcpy(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strlcat(struct __al_tx *, const char *, char *, const char *, unsigned long);

/* libc/search.c */
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strlen(struct __al_tx *, const char *, const char *);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strnlen(struct __al_tx *, const char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_memchr(struct __al_tx *, const char *, const void *, int, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_rawmemchr(struct __al_tx *, const char *, const void *, int);
__attribute__((__visibility__("hidden")))
void *__al_tx_memrchr(struct __al_tx *, const char *, const void *, int, unsigned long);
__attribute__((__visibility__("hidden"))) char *__al_tx_strchrnul(struct __al_tx *, const char *, const char *, int);
__attribute__((__visibility__("hidden"))) char *__al_tx_strchr(struct __al_tx *, const char *, const char *, int);
__attribute__((__visibility__("hidden"))) char *__al_tx_strrchr(struct __al_tx *, const char *, const char *, int);
__attribute__((__visibility__("hidden")))
void *__al_tx_memmem(struct __al_tx *, const char *, const void *, unsigned long, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
char *__al_tx_strstr(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden")))
char *__al_tx_strcasestr(struct __al_tx *, const char *, const char *, const char *);

/* libc/compare.c */
__attribute__((__visibility__("hidden")))
int __al_tx_memcmp(struct __al_tx *, const char *, const void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_strcmp(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden")))
int __al_tx_strncmp(struct __al_tx *, const char *, const char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_strncasecmp(struct __al_tx *, const char *, const char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_strcasecmp(struct __al_tx *, const char *, const char *, const char *);

/* libc/collate.c */
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strxfrm(struct __al_tx *, const char *, char *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_strcoll(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden")))
int __al_tx_strverscmp(struct __al_tx *, const char *, const char *, const char *);

/* libc/token.c */
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strspn(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strcspn(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden")))
char *__al_tx_strpbrk(struct __al_tx *, const char *, const char *, const char *);
__attribute__((__visibility__("hidden"))) char *__al_tx_strsep(struct __al_tx *, const char *, char **, const char *);
__attribute__((__visibility__("hidden")))
char *__al_tx_strtok_r(struct __al_tx *, const char *, char *, const char *, char **);

/* libc/wide.c */
__attribute__((__visibility__("hidden")))
int __al_tx_wmemcmp(struct __al_tx *, const char *, const void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_wcsncmp(struct __al_tx *, const char *, const void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_wcscmp(struct __al_tx *, const char *, const void *, const void *);
__attribute__((__visibility__("hidden")))
void *__al_tx_wmemchr(struct __al_tx *, const char *, const void *, int, unsigned long);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_wcsnlen(struct __al_tx *, const char *, const void *, unsigned long);
__attribute__((__visibility__("hidden"))) unsigned long __al_tx_wcslen(struct __al_tx *, const char *, const void *);
__attribute__((__visibility__("hidden"))) void *__al_tx_wcschr(struct __al_tx *, const char *, const void *, int);
__attribute__((__visibility__("hidden")))
void *__al_tx_wmemmove(struct __al_tx *, const char *, void *, const void *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_wmemset(struct __al_tx *, const char *, void *, int, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_wcscpy(struct __al_tx *, const char *, void *, const void *);
__attribute__((__visibility__("hidden")))
void *__al_tx_wcsncpy(struct __al_tx *, const char *, void *, const void *, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_wcscat(struct __al_tx *, const char *, void *, const void *);

/* libc/allocate.c */
__attribute__((__visibility__("hidden")))
char *__al_tx_strndup(struct __al_tx *, const char *, const char *, unsigned long);
__attribute__((__visibility__("hidden"))) char *__al_tx_strdup(struct __al_tx *, const char *, const char *);
__attribute__((__visibility__("hidden")))
void *__al_tx_memalign(struct __al_tx *, const char *, unsigned long, unsigned long);
__attribute__((__visibility__("hidden"))) void *__al_tx_valloc(struct __al_tx *, const char *, unsigned long);
__attribute__((__visibility__("hidden")))
int __al_tx_posix_memalign(struct __al_tx *, const char *, void **, unsigned long, unsigned long);

/* libc/realloc.c */
__attribute__((__visibility__("hidden"))) void *__al_tx_realloc(struct __al_tx *, const char *, void *, unsigned long);
__attribute__((__visibility__("hidden")))
void *__al_tx_reallocarray(struct __al_tx *, const char *, void *, unsigned long, unsigned long);

/* libc/sort.c */
__attribute__((__visibility__("hidden")))
void __al_tx_qsort(struct __al_tx *, const char *, void *, unsigned long, unsigned long,
                   int (*)(const void *, const void *));
__attribute__((__visibility__("hidden")))
void __al_tx_qsort_r(struct __al_tx *, const char *, void *, unsigned long, unsigned long,
                     int (*)(const void *, const void *, void *), void *);
__attribute__((__visibility__("hidden")))
void *__al_tx_bsearch(struct __al_tx *, const char *, const void *, const void *, unsigned long, unsigned long,
                      int (*)(const void *, const void *));

/* libc/number.c */
__attribute__((__visibility__("hidden"))) float __al_tx_strtof(struct __al_tx *, const char *, const char *, char **);
__attribute__((__visibility__("hidden"))) double __al_tx_strtod(struct __al_tx *, const char *, const char *, char **);
__attribute__((__visibility__("hidden")))
long double __al_tx_strtold(struct __al_tx *, const char *, const char *, char **);
__attribute__((__visibility__("hidden")))
long __al_tx_strtol(struct __al_tx *, const char *, const char *, char **, int);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_strtoul(struct __al_tx *, const char *, const char *, char **, int);
__attribute__((__visibility__("hidden")))
long __al_tx_isoc23_strtol(struct __al_tx *, const char *, const char *, char **, int);
__attribute__((__visibility__("hidden")))
unsigned long __al_tx_isoc23_strtoul(struct __al_tx *, const char *, const char *, char **, int);
__attribute__((__visibility__("hidden"))) long __al_tx_atol(struct __al_tx *, const char *, const char *);
__attribute__((__visibility__("hidden"))) int __al_tx_atoi(struct __al_tx *, const char *, const char *);
__attribute__((__visibility__("hidden"))) double __al_tx_atof(struct __al_tx *, const char *, const char *);

/* libc/format.c */
__attribute__((__visibility__("hidden")))
int __al_tx_vsnprintf(struct __al_tx *, const char *, char *, unsigned long, const char *, __builtin_va_list);

/* libc/printf.c */
__attribute__((__visibility__("hidden")))
int __al_tx_vsnprintf_chk(struct __al_tx *, const char *, char *, unsigned long, int, unsigned long, const char *,
                          __builtin_va_list);
__attribute__((__visibility__("hidden")))
int __al_tx_vsprintf_chk(struct __al_tx *, const char *, char *, int, unsigned long, const char *, __builtin_va_list);
__attribute__((__visibility__("hidden")))
int __al_tx_vsprintf(struct __al_tx *, const char *, char *, const char *, __builtin_va_list);
__attribute__((__visibility__("hidden")))
int __al_tx_vasprintf(struct __al_tx *, const char *, char **, const char *, __builtin_va_list);
__attribute__((__visibility__("hidden")))
int __al_tx_vasprintf_chk(struct __al_tx *, const char *, char **, int, const char *, __builtin_va_list);
__attribute__((__visibility__("hidden")))
int __al_tx_snprintf(struct __al_tx *, const char *, char *, unsigned long, const char *, ...);
__attribute__((__visibility__("hidden")))
int __al_tx_snprintf_chk(struct __al_tx *, const char *, char *, unsigned long, int, unsigned long, const char *, ...);
__attribute__((__visibility__("hidden")))
int __al_tx_sprintf(struct __al_tx *, const char *, char *, const char *, ...);
__attribute__((__visibility__("hidden")))
int __al_tx_sprintf_chk(struct __al_tx *, const char *, char *, int, unsigned long, const char *, ...);
__attribute__((__visibility__("hidden")))
int __al_tx_asprintf(struct __al_tx *, const char *, char **, const char *, ...);
__attribute__((__visibility__("hidden")))
int __al_tx_asprintf_chk(struct __al_tx *, const char *, char **, int, const char *, ...);

/* libc/math.c */
__attribute__((__visibility__("hidden"))) float __al_tx_frexpf(struct __al_tx *, const char *, float, int *);
__attribute__((__visibility__("hidden"))) double __al_tx_frexp(struct __al_tx *, const char *, double, int *);
__attribute__((__visibility__("hidden")))
long double __al_tx_frexpl(struct __al_tx *, const char *, long double, int *);
__attribute__((__visibility__("hidden"))) float __al_tx_modff(struct __al_tx *, const char *, float, float *);
__attribute__((__visibility__("hidden"))) double __al_tx_modf(struct __al_tx *, const char *, double, double *);
__attribute__((__visibility__("hidden")))
long double __al_tx_modfl(struct __al_tx *, const char *, long double, long double *);
__attribute__((__visibility__("hidden"))) int __al_tx_rand_r(struct __al_tx *, const char *, unsigned *);
__attribute__((__visibility__("hidden"))) double __al_tx_nan(struct __al_tx *, const char *, const char *);
