// Look-ups in a splay tree: each one rewrites the root, so no two transactions can overlap.
#include "lib/workload.h"
#include "lib/splay.h"

enum { KEYS = 4096 };
static al_t lock = AL_INITIALIZER;
static struct node nodes[KEYS], *root;

static void setup(void)
{
    for (long key = 0; key < KEYS; key++) {
        nodes[key].key = key;
        nodes[key].child[0] = root;
        root = &nodes[key];
    }
}

static void visit(long key)
{
    struct node *node = splay(root, key);
    node->visits++;
    root = node;
}

static long operate(unsigned draw)
{
    SECTION(lock, visit(draw % KEYS));
    return 1;
}

static long visits(struct node *node)
{
    return node ? node->visits + visits(node->child[0]) + visits(node->child[1]) : 0;
}

static bool verify(long effect) { return visits(root) == effect; }
