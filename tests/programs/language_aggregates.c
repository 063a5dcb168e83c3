// Structures, unions and arrays: by value, packed, initialised and as literals.
// flags: -w
// expect: transactions
#include "check.h"
#include <stddef.h>

struct pair { int a, b; };
struct odd { char bytes[3]; };
struct large { long cells[40]; };
struct sealed { const int key; int value; };
struct empty {};
struct nest { struct pair pairs[2]; union { int whole; short halves[2]; }; struct { int x, y; }; };
struct __attribute__((packed)) packed { char skew; long wide; struct pair pair; short list[3]; double real; };
struct flexible { int count; int items[]; };
union number { long whole; double real; struct pair pair; };
typedef int row[3];
typedef long loose __attribute__((aligned(1)));
typedef union { int *number; struct pair *pair; } __attribute__((transparent_union)) either;

#pragma pack(push, 2)
struct halved { char skew; long wide; };
#pragma pack(pop)

struct world {
    struct pair p, q, *link;
    struct odd odd[3];
    struct { struct odd odd; } boxes[2];
    struct large large, other;
    struct sealed sealed;
    struct empty nothing, more_nothing;
    struct nest nest;
    struct packed packed;
    struct halved halved;
    union number number;
    row grid[2];
    _Alignas(32) int room[8];
    char text[24];
};

#include "differential.h"

static int *const fixed_pointer = &world.p.b;
static const struct { int *target; int list[2]; } table = { &world.q.a, { 4, 5 } };
static const int *moving_pointer = &world.q.b;

static struct pair swapped(struct pair p) { return (struct pair){ p.b, p.a }; }
static struct nest nest(void) { return world.nest; }
static struct sealed sealed(void) { return world.sealed; }
static int first_of(either e) { return *e.number; }
static int sum(const int *cells, int count) { return count ? *cells + sum(cells + 1, count - 1) : 0; }
static int corner(row rows[static 2]) { return rows[1][2]++; }
static int bump(int *cell) { return ++*cell; }

static struct large reversed(struct large l)
{
    for (int i = 0; i < 20; i++) {
        long kept = l.cells[i];
        l.cells[i] = l.cells[39 - i];
        l.cells[39 - i] = kept;
    }
    return l;
}

static long initialisers(void)
{
    struct nest n = { .pairs[1] = world.p, .halves = { [1] = world.q.a }, .y = world.q.b };
    struct nest elided = { world.p, world.q.a, world.q.b, .x = 1 };
    int ranged[] = { [1 ... 3] = 5, [4] = world.p.a++, [6] = world.p.b, world.q.a };
    char text[8] = "abc", braced[] = { "de" };
    int scalar = { world.q.b };
    const struct pair constant = world.q, old = { b: world.p.b };
    int chained = world.p.b, next = chained + 1, *self[] = { &next, (int *)self };
    text[4] += world.text[0];
    return n.pairs[1].b + n.pairs[0].a + n.whole + n.y + elided.pairs[0].a + sum(ranged, 8) + sizeof ranged
           + text[4] + braced[1] + scalar + constant.a + old.b + *self[0] + (self[1] == (int *)self);
}

static long literals(void)
{
    long total = 0;
    int *kept = (int[]){ world.p.a, world.p.b, 0 };
    for (int i = 0; i < 3; i++) {
        struct pair *fresh = &(struct pair){ .b = world.q.b };
        total += ++fresh->a + fresh->b + bump(&(int){ i }) + kept[i]++;
    }
    int *conditional = world.p.a ? (int[]){ world.q.a, 2 } : (int[]){ world.p.b++ };
    int *guarded = NULL;
    if (world.p.a && (guarded = (int[]){ world.q.b, 7 }))
        total += guarded[0] + bump(guarded + 1);
    (struct pair){ 0 }.a = 1;
    return total + sum(kept, 3) + sum(conditional, 2) + sizeof (int[]){ 1, 2, 3 } + (struct pair){}.b;
}

static long aligned_locals(void)
{
    _Alignas(64) char first = world.text[0];
    int second __attribute__((aligned(128))) = world.p.a;
    return (uintptr_t)&first % 64 + (uintptr_t)&second % 128 + __alignof__(second) + first + second;
}

static struct result call(int which)
{
    CASE((world.p = world.q).b);
    CASE((world.p = world.q = swapped(world.p)).a);
    CASE((*world.link = *world.link).a);
    CASE((world.odd[1] = world.odd[2]).bytes[1]);
    CASE((world.other = reversed(world.large)).cells[39]);
    CASE((world.large = reversed(world.large), 0));
    CASE((world.p.a ? world.p : world.q).b);
    CASE(({ world.odd[0] = (world.p.a ? world.boxes[0] : world.boxes[1]).odd; 0; }));
    CASE(({ world.large = (struct large){ { [2] = world.large.cells[0] } }; 0; }));
    CASE((world.p.a++, world.q).b);
    CASE(nest().pairs[world.p.a].b + nest().y + *nest().halves);
    CASE(sealed().key + (world.p.a ? sealed() : world.sealed).value);
    CASE(({ struct sealed mine = world.sealed; mine; }).key);
    CASE((world.nothing = world.more_nothing, 0));
    CASE(world.nest.halves[1]++ + world.nest.x--);
    CASE(world.nest.pairs->b = (&world.nest)->pairs[1].a);
    CASE(world.packed.wide += 0x0101010101010101);
    CASE(world.packed.pair.b++ + world.packed.list[world.p.a]--);
    CASE((world.packed.pair = world.p).a + (world.packed.real *= 2));
    CASE((world.q = world.packed.pair).a);
    CASE(world.halved.wide-- + sizeof world.halved);
    CASE(*(loose *)(world.text + 5) ^= 0x2020202020202020);
    CASE((world.number.real = 1.5, world.number.pair.b));
    CASE((world.number = (union number)world.p).whole);
    CASE(first_of(&world.q) + first_of(&world.p.b));
    CASE(((struct flexible *)world.room)->items[2]++);
    CASE(corner(world.grid) + **world.grid + (*(world.grid + 1))[1] + (*&world.grid)[0][2]);
    CASE(sum(world.grid[1], 3) + sum(*world.grid, 3));
    CASE(++*fixed_pointer + ++*table.target + table.list[world.p.a] + *moving_pointer);
    CASE("literal"[world.p.a] + *L"wide" + sizeof "ab" "cd");
    CASE(offsetof(struct nest, pairs[world.p.a].b) + offsetof(struct nest, y));
    CASE((long)&((struct nest *)0)->pairs[1] + (&*world.link == &world.q) + (&world.room[8] - world.room));
    CASE(world.p.a = sum((int[]){ world.p.b, world.q.a }, 2));
    CASE(({ register struct odd mine = world.odd[1]; world.odd[0] = mine; 0; }));
    CASE(initialisers());
    CASE(literals());
    CASE(aligned_locals());
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        .p = { 1, 2 }, .q = { 3, 4 }, .link = &world.q, .odd = { { "ab" }, { "cd" }, { "ef" } },
        .large = { { 1, 2, 3, [39] = 40 } }, .sealed = { 5, 6 }, .boxes = { { "gh" } },
        .nest = { { { 7, 8 }, { 9, 10 } }, { 0x12345 }, { 11, 12 } },
        .packed = { 's', 13, { 14, 15 }, { 16, 17, 18 }, 1.5 }, .halved = { 'h', 19 },
        .grid = { { 1, 2, 3 }, { 4, 5, 6 } }, .room = { 3, 21, 22, 23 }, .text = "some text to work on",
    };
    agree(&input);
}
