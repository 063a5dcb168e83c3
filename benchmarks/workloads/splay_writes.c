// A splay tree of about 4,000 keys: 25% insertions, 25% removals, 50% look-ups.
enum { KEYS = 8192, ONE_IN = 4 };
#include "lib/set.h"
#include "lib/splay.h"

static struct node *root;

/* `top` was splayed for `key`, so its subtree on the key's side lies wholly beyond the key. */
static struct node *with_new_root(struct node *top, long key)
{
    struct node *node = malloc(sizeof *node);
    node->key = key;
    node->child[0] = node->child[1] = NULL;
    if (top) {
        int side = key > top->key;
        node->child[side] = top->child[side];
        node->child[!side] = top;
        top->child[side] = NULL;
    }
    return node;
}

static struct node *without_root(struct node *top)
{
    struct node *rest = top->child[1];
    if (top->child[0]) {
        rest = splay(top->child[0], top->key);
        rest->child[1] = top->child[1];
    }
    free(top);
    return rest;
}

static bool set_apply(long key, unsigned choice)
{
    struct node *top = root ? splay(root, key) : NULL;
    bool present = top && top->key == key;
    if (choice == INSERT && !present)
        top = with_new_root(top, key);
    else if (choice == REMOVE && present)
        top = without_root(top);
    root = top;
    return present;
}

static long size_between(struct node *node, long low, long high)
{
    if (!node)
        return 0;
    if (node->key <= low || node->key >= high)
        return UNSOUND;
    return 1 + size_between(node->child[0], low, node->key) + size_between(node->child[1], node->key, high);
}

static long set_size(void) { return size_between(root, -1, KEYS); }
