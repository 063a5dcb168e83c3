// An array's bound is read once, through a barrier, where its declaration is reached.
// flags: -w
// expect: transactions
#include "check.h"
#include <alloca.h>

struct world { int rows, columns, index, cells[24]; };

#include "differential.h"

static long fill(int *cells, int count)
{
    long sum = 0;
    while (count--)
        sum += cells[count] = world.cells[count];
    return sum;
}

static long bounds_are_kept(void)
{
    int grid[world.rows++][world.columns];
    typedef char line[world.columns++];
    world.rows = world.columns = 1;
    line first, second;
    return fill(grid[1], 4) + grid[1][2] + sizeof grid * 1000 + sizeof *grid * 100 + sizeof first + sizeof second;
}

static long pointers_to_rows(void)
{
    int (*row)[world.columns] = (void *)world.cells, (*start)[world.columns] = row;
    world.columns = 1;
    row++;
    (*row)[1] += row[1][2];
    __typeof__(row) next = row + 1;
    __auto_type last = next + 1;
    return (last - start) * 1000 + sizeof *next + **last;
}

static long parameter(int rows, int columns, int grid[rows][columns])
{
    columns = 1;
    return grid[rows - 1][2]++ + sizeof *grid;
}

static long prototyped(int, int[*][*]);
static long prototyped(int n, int grid[const n][n]) { return grid[1][0]; }

static long evaluated_operands(void)
{
    int (*row)[world.columns] = (void *)world.cells;
    long size = sizeof row[world.index];
    size += sizeof(int[world.rows++]);
    __typeof__(int[world.rows++]) sized;
    size += sizeof(int (*)[world.columns]);
    size += world.columns;
    return size + sizeof sized + _Alignof(int[world.rows++]);
}

static long freed_on_each_turn(void)
{
    long sum = 0;
    for (int i = 0; i < 300; i++) {
        int large[world.rows * 8192];
        sum += fill(large, 1);
    }
    int turns = 0;
again:;
    int large[world.rows * 8192];
    sum += fill(large, 1);
    if (++turns < 300)
        goto again;
    return sum;
}

static long allocated(void)
{
    int *kept[3];
    for (int i = 0; i < 3; i++)
        fill(kept[i] = alloca(world.columns * sizeof(int)), i + 1);
    char *copy = strdupa("text");
    int *aligned = __builtin_alloca_with_align(64, 512);
    return kept[0][0] + kept[1][1] + kept[2][2] + ++copy[1] + fill(aligned, 2) + (uintptr_t)aligned % 64;
}

static struct result call(int which)
{
    CASE(bounds_are_kept());
    CASE(pointers_to_rows());
    CASE(parameter(world.rows, world.columns, (void *)world.cells));
    CASE(prototyped(world.columns, (void *)world.cells));
    CASE(((int (*)[world.columns++])world.cells)[2][1]++);
    CASE(evaluated_operands());
    CASE(freed_on_each_turn());
    CASE(allocated());
    NO_MORE_CASES;
}

int main(void)
{
    struct world input = { .rows = 3, .columns = 4 };
    for (int i = 0; i < 24; i++)
        input.cells[i] = i * i + 1;
    agree(&input);
}
