/* What clones call in place of libm's functions that write through a pointer. They are inline so that
   the user's object names the real function: the runtime comes after -lm, if there is one, in a link. */

extern int __al_signgam __asm__("signgam");

void __al_sincosf(float, float *, float *) __asm__("sincosf");
float __al_remquof(float, float, int *) __asm__("remquof");
float __al_lgammaf_r(float, int *) __asm__("lgammaf_r");

static __inline__ __attribute__((__unused__))
void __al_tx_sincosf(struct __al_tx *tx, const char *at, float x, float *sine, float *cosine)
{
    float results[2];
    int before = __al_errno_before();
    __al_sincosf(x, &results[0], &results[1]);
    __al_errno_after(tx, before, at);
    __al_write(tx, sine, &results[0], sizeof *sine, at);
    __al_write(tx, cosine, &results[1], sizeof *cosine, at);
}

static __inline__ __attribute__((__unused__))
float __al_tx_remquof(struct __al_tx *tx, const char *at, float x, float y, int *quotient)
{
    int bits, before = __al_errno_before();
    float rest = __al_remquof(x, y, &bits);
    __al_errno_after(tx, before, at);
    if (!__builtin_isnan(rest))
        __al_write(tx, quotient, &bits, sizeof bits, at);
    return rest;
}

static __inline__ __attribute__((__unused__))
float __al_tx_lgammaf_r(struct __al_tx *tx, const char *at, float x, int *shared_sign)
{
    int sign, before = __al_errno_before();
    float result = __al_lgammaf_r(x, &sign);
    __al_errno_after(tx, before, at);
    __al_write(tx, shared_sign, &sign, sizeof sign, at);
    return result;
}

static __inline__ __attribute__((__unused__))
float __al_tx_lgammaf(struct __al_tx *tx, const char *at, float x)
{
    return __al_tx_lgammaf_r(tx, at, x, &__al_signgam);
}

void __al_sincos(double, double *, double *) __asm__("sincos");
double __al_remquo(double, double, int *) __asm__("remquo");
double __al_lgamma_r(double, int *) __asm__("lgamma_r");

static __inline__ __attribute__((__unused__))
void __al_tx_sincos(struct __al_tx *tx, const char *at, double x, double *sine, double *cosine)
{
    double results[2];
    int before = __al_errno_before();
    __al_sincos(x, &results[0], &results[1]);
    __al_errno_after(tx, before, at);
    __al_write(tx, sine, &results[0], sizeof *sine, at);
    __al_write(tx, cosine, &results[1], sizeof *cosine, at);
}

static __inline__ __attribute__((__unused__))
double __al_tx_remquo(struct __al_tx *tx, const char *at, double x, double y, int *quotient)
{
    int bits, before = __al_errno_before();
    double rest = __al_remquo(x, y, &bits);
    __al_errno_after(tx, before, at);
    if (!__builtin_isnan(rest))
        __al_write(tx, quotient, &bits, sizeof bits, at);
    return rest;
}

static __inline__ __attribute__((__unused__))
double __al_tx_lgamma_r(struct __al_tx *tx, const char *at, double x, int *shared_sign)
{
    int sign, before = __al_errno_before();
    double result = __al_lgamma_r(x, &sign);
    __al_errno_after(tx, before, at);
    __al_write(tx, shared_sign, &sign, sizeof sign, at);
    return result;
}

static __inline__ __attribute__((__unused__))
double __al_tx_lgamma(struct __al_tx *tx, const char *at, double x)
{
    return __al_tx_lgamma_r(tx, at, x, &__al_signgam);
}

void __al_sincosl(long double, long double *, long double *) __asm__("sincosl");
long double __al_remquol(long double, long double, int *) __asm__("remquol");
long double __al_lgammal_r(long double, int *) __asm__("lgammal_r");

static __inline__ __attribute__((__unused__))
void __al_tx_sincosl(struct __al_tx *tx, const char *at, long double x, long double *sine, long double *cosine)
{
    long double results[2];
    int before = __al_errno_before();
    __al_sincosl(x, &results[0], &results[1]);
    __al_errno_after(tx, before, at);
    __al_write(tx, sine, &results[0], sizeof *sine, at);
    __al_write(tx, cosine, &results[1], sizeof *cosine, at);
}

static __inline__ __attribute__((__unused__))
long double __al_tx_remquol(struct __al_tx *tx, const char *at, long double x, long double y, int *quotient)
{
    int bits, before = __al_errno_before();
    long double rest = __al_remquol(x, y, &bits);
    __al_errno_after(tx, before, at);
    if (!__builtin_isnan(rest))
        __al_write(tx, quotient, &bits, sizeof bits, at);
    return rest;
}

static __inline__ __attribute__((__unused__))
long double __al_tx_lgammal_r(struct __al_tx *tx, const char *at, long double x, int *shared_sign)
{
    int sign, before = __al_errno_before();
    long double result = __al_lgammal_r(x, &sign);
    __al_errno_after(tx, before, at);
    __al_write(tx, shared_sign, &sign, sizeof sign, at);
    return result;
}

static __inline__ __attribute__((__unused__))
long double __al_tx_lgammal(struct __al_tx *tx, const char *at, long double x)
{
    return __al_tx_lgammal_r(tx, at, x, &__al_signgam);
}
