// What fits a thread's stack under the mutex does not overflow it in a transaction.
// expect: commits >= 2
// unsanitized: the sanitizer's own frames do not fit
#include "check.h"

enum { LENGTH = 2000 };

struct node { struct node *next; long a, b, c, d; };
struct table { long cells[1 << 17]; };

static al_t lock;
static struct node nodes[LENGTH];
static struct table table, copy;

static void advance(struct node *node)
{
    if (node) {
        node->a += ++node->b + ++node->c + ++node->d;
        advance(node->next);
    }
}

static long length(const struct node *node)
{
    return node ? length(node->next) + (node->a + node->b + node->c + node->d > 0) : 0;
}

static void body(int id)
{
    CHECK(id == 0);
    atomic (lock) { advance(&nodes[LENGTH - 100]); }
    atomic (lock) { advance(nodes); }
    atomic (lock) { CHECK(length(&nodes[LENGTH - 100]) == 100); }
    atomic (lock) { CHECK(length(nodes) == LENGTH); }
    atomic (lock) { copy = table; }
#ifdef __OPTIMIZE__
    atomic (lock) { table = (struct table){ { 0 } }; }
    CHECK(table.cells[0] == 0);
#endif
}

int main(void)
{
    for (int i = 1; i < LENGTH; i++)
        nodes[i - 1].next = &nodes[i];
    table.cells[0] = 5;
    run_threads(1, body);
    CHECK(nodes[0].a == 3 && nodes[LENGTH - 1].a == 9 && copy.cells[0] == 5);
}
