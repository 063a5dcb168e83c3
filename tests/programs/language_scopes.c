// Each name means what its scope says, above all where a parser could take it for a type or the reverse.
// flags: -w
// expect: transactions
#include "check.h"

typedef int T;
typedef long *handle;
struct __attribute__((packed)) shape { char tag; int size; };

struct world { int value, T, *pointer; long wide; struct shape shape; };

#include "differential.h"

int outer = 5;

static int bump(int by) { return world.value += by; }

static long parameter_hides_typedef(int (*T)(int), int x)
{
    T(x);
    return world.value;
}

static long local_hides_typedef(void)
{
    T before = world.value;
    {
        int T = 3, x = 2;
        T * bump(x);
        before += (T) - world.value + (T)*x + sizeof(T);
    }
    T *after = &world.value;
    {
        T T = *after;
        before += T;
    }
    {
        enum { T = 9 };
        before += (T) + world.T;
    }
    for (long T = 0; T < 2; T++)
        before += (T)&world.value;
    return before + (T)-world.wide;
}

static long extension_before_a_cast(void)
{
    int *a = world.pointer;
    long loaded = ({ __extension__ (T)*a; });
    __extension__ (T)*a++;
    __extension__ (T)bump(1);
    __extension__ long long declared = *a;
    return loaded + declared;
}

static long types_in_odd_places(void)
{
    long sum = 0;
    for (T *p = world.pointer; p == world.pointer; p++)
        sum += *p;
    for (T *p;;) {
        p = &world.T;
        sum += *p;
        break;
    }
    typeof(T) plain = world.value;
    T (parenthesised) = world.T, (*row)[1] = (T (*)[1])world.pointer;
    unsigned __int128 huge = world.wide;
    const handle fixed = &world.wide;
    long typedef late;
    late stepped = ++*fixed;
T:
    return sum + plain + parenthesised + **row + (huge << 64 >> 64) + stepped;
}

static long local_hides_global(void)
{
    long sum = world.value;
    struct world *shared = &world;
    {
        int world = shared->T, bump = world + 1;
        sum += bump;
        int outer = 1;
        {
            extern int outer;
            sum += ++outer;
            outer--;
        }
        sum += outer;
    }
    {
        long sum = sizeof sum, value = sum + bump(1);
        world.wide = value;
    }
    return sum;
}

static long tags(void)
{
    long sum = world.shape.size;
    struct shape *outside = &world.shape;
    {
        struct shape;
        struct link { struct shape *to; } link;
        struct shape { int *size; } inner = { world.pointer };
        link.to = &inner;
        sum += ++*link.to->size + outside->size++;
    }
    sum += ((struct fresh { int first, second; } *)&world)->second;
    if (sizeof(enum { HIDDEN = 4 }))
        sum += HIDDEN;
    struct { int count; } a = { world.value }, b = a, *c = &b;
    return sum + c->count;
}

static long declared_inside(void)
{
    long later(void);
    extern long (*const later_pointer)(void);
    return later() + later_pointer();
}

long later(void) { return world.wide++, 1; }
long (*const later_pointer)(void) = later;

/* The names that a clone's own variables might have, and those of libc. */
static int plus_value(int tx) { return tx + world.value; }
static long y1(long *t1) { return ++*t1; }
static long ordinary_names(int tx, int locals)
{
    int t0 = world.value, t1 = world.T, tmp = t0 + t1, self = 1, lock = 2, site = 3, memcpy = 4, result = 5;
    long (*labs)(long *) = y1;
    return plus_value(tx) + locals + tmp + self + lock + site + memcpy + result + labs(&world.wide) + y1(&world.wide);
}

static long same_names(void)
{
    long sum = 0;
    { static int count = 1; sum += count++; count--; }
    { static int count = 20, *at = &count; sum += ++*at; count--; }
    { typedef char count; static count list[] = "abc"; sum += sizeof list + list[world.T]; }
    return sum;
}

static struct result call(int which)
{
    CASE(parameter_hides_typedef(bump, 4));
    CASE(local_hides_typedef());
    CASE(extension_before_a_cast());
    CASE(types_in_odd_places());
    CASE(local_hides_global());
    CASE(tags());
    CASE(declared_inside());
    CASE(ordinary_names(1, 2));
    CASE(same_names());
    NO_MORE_CASES;
}

int main(void)
{
    agree(&(struct world){ 7, 2, &world.value, 1000, { 't', 30 } });
}
