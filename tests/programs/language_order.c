// Operands are evaluated once, in C's order, and only where C evaluates them.
// flags: -w
// expect: transactions
#include "check.h"

struct node { struct node *next; int value; };

struct world {
    long trace;
    int zero, one, index, cells[4], *null;
    struct node nodes[3], *head;
    int (*function)(int);
};

#include "differential.h"

static int note(int digit) { return world.trace = world.trace * 10 + digit, digit; }
static void mark(int digit) { note(digit); }
static int *cell(int digit) { return &world.cells[note(digit)]; }
static int (*chooser(void))(int) { return note(1), note; }
static int overwrite(void) { return world.one = 50; }
static int add(int a, int b) { return a + b; }

/* A local needs no barrier, but the moment at which it is read matters just as much. */
static long locals(void)
{
    int i = world.one, j = (i++, i * 10), k = i++ ? i : -i;
    int m = (i = 7, world.cells[i - 6]) + (j += world.one, j);
    world.cells[i++ - 7] = k--;
    int n = i-- && world.cells[i - 6] ? i++ : world.one;
    int *p = world.cells;
    *p++ = 5;
    *p++ += 6;
    int q = add(i++, note(2));
    int r = (j = world.one) ? (j = 9, note(j)) : j;
    int s = ({ int kept = k; k = 100; kept; });
    return ((((i * 31L + j) * 31 + k) * 31 + m) * 31 + n) * 31 + q + r + s + *p;
}

static long expectation(void)
{
    long sum = __builtin_expect(1, world.cells[1]);
    sum += world.cells[1];
    return sum;
}

static long conditions(void)
{
    long turns = 0;
    while (world.index++ < 3)
        turns++;
    do {
        if (turns++ % 2)
            continue;
        note(1);
    } while (--world.index);
    for (note(2); world.index < 3; note(++world.index))
        if (world.index == 1)
            continue;
    if (world.zero)
        note(7);
    else if (note(0))
        note(8);
    else if (note(4))
        note(5);
    return turns;
}

static struct result call(int which)
{
    CASE(world.zero && *world.null);
    CASE(world.one || *world.null);
    CASE(world.null ? *world.null : note(1));
    CASE(note(1) && note(0) && note(2) || note(3) || note(4));
    CASE(note(0) ? note(1) : note(2) ? note(3) : note(4));
    CASE((note(1), note(2), world.trace));
    CASE((world.one ? mark(1) : mark(2), world.zero ? mark(3) : (void)0, world.trace));
    CASE(note(3) ?: note(4));
    CASE(note(0) ?: note(4));
    CASE(world.index++ ?: world.index);
    CASE(*(world.null ?: world.cells));
    CASE((world.one ? -1 : world.index + 0u) > 0);
    CASE((world.one ? world.one : 0.5 * world.index) / 2 * 10);
    CASE(sizeof(world.one ? (char)world.one : (char)world.zero) + sizeof(world.one && world.trace));
    CASE(*cell(1) += 5);
    CASE((*cell(2))++);
    CASE(world.cells[world.index++] *= 3);
    CASE(world.index = note(world.index + 2));
    CASE(world.one = overwrite() + 1);
    CASE(world.one += overwrite());
    CASE(add(world.one, 0) && overwrite() && world.one);
    CASE(chooser()(2));
    CASE(world.function(3) + 0 * sizeof note(9));
    CASE((world.head = world.head->next)->value);
    CASE((world.head->next = world.head->next->next)->value);
    CASE(sizeof *world.null + sizeof world.index++ + __alignof__(*cell(1)));
    CASE(&*world.null == NULL);
    CASE(__builtin_constant_p(world.index++));
    CASE(__builtin_choose_expr(1, note(1), note(2)));
    CASE(__builtin_expect(note(1), 0) + __builtin_classify_type(note(2)));
    CASE(__builtin_object_size(cell(1), 0) != 0);
    CASE((__builtin_prefetch(cell(1)), 0));
    CASE(0 && *world.null || 1 ? 2 : *world.null);
    CASE(- -world.one + - --world.index - -1 + (world.zero & *&world.one));
    CASE(expectation());
    CASE(locals());
    CASE(conditions());
    NO_MORE_CASES;
}

int main(void)
{
    static const struct world input = {
        .one = 1, .cells = { 10, 20, 30, 40 }, .head = world.nodes, .function = note,
        .nodes = { { world.nodes + 1, 1 }, { world.nodes + 2, 2 }, { NULL, 3 } },
    };
    agree(&input);
}
