// What a clone cannot express runs under the mutex, and costs the rest of its file nothing.
// flags: -w
// expect: some-transactions
#include "check.h"

struct pair { int a, b; };
struct other { long pad; int b; };
struct fresh { char other[99]; };

struct world { int columns, index, cells[12]; char text[8]; struct pair pair; struct other other; };

#include "differential.h"

static long packed_locally(void)
{
#pragma pack(push, 1)
    struct wire { char tag; int value; };
#pragma pack(pop)
    struct plain { char tag; int value; };
    return ((struct wire *)world.text)->value++ + sizeof(struct wire) * 100 + sizeof(struct plain);
}

static long shared_bound(int grid[][world.columns]) { return grid[1][1] + sizeof *grid; }

static long declared_in_an_access(void)
{
    long second = ((struct fresh { int first, second; } *)&world)->second;
    return second + sizeof(struct fresh);
}

static long range_of_loads(void)
{
    int list[4] = { [1 ... 3] = world.columns };
    return list[3];
}

static struct result call(int which)
{
    CASE(packed_locally());
    CASE(shared_bound((void *)world.cells));
    CASE(sizeof ((int (*)[world.columns])world.cells)[world.index++]);
    CASE(declared_in_an_access());
    CASE(range_of_loads());
    CASE(_Generic(1, int: world.other, default: world.pair).b++);
    CASE(strlen(__PRETTY_FUNCTION__) + strlen(__builtin_FUNCTION()));
    CASE(world.index++);
    NO_MORE_CASES;
}

int main(void)
{
    agree(&(struct world){ 4, 1, { [5] = 6 }, "a text", { 7, 8 }, { 9, 10 } });

    _Alignas(64) int aligned = 0;
    atomic (lock) { aligned += __alignof__(aligned); }
    CHECK(aligned == 64);
}
