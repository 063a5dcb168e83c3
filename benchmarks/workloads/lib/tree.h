/* A red-black tree. */
#include "set.h"

struct node { long key, red; struct node *child[2], *parent; };
static struct node *root;

static inline bool is_red(struct node *node) { return node && node->red; }

static inline void replace(struct node *parent, struct node *old, struct node *with)
{
    if (parent)
        parent->child[parent->child[1] == old] = with;
    else
        root = with;
    if (with)
        with->parent = parent;
}

/* Moves `node` down on the side `down`. */
static void rotate(struct node *node, int down)
{
    struct node *up = node->child[!down], *middle = up->child[down];
    node->child[!down] = middle;
    if (middle)
        middle->parent = node;
    replace(node->parent, node, up);
    up->child[down] = node;
    node->parent = up;
}

static void attach(struct node *parent, long key)
{
    struct node *node = malloc(sizeof *node);
    node->key = key;
    node->red = parent != NULL;
    node->child[0] = node->child[1] = NULL;
    node->parent = parent;
    if (parent)
        parent->child[key > parent->key] = node;
    else
        root = node;
    while (is_red(parent = node->parent)) {
        struct node *grand = parent->parent;
        int side = grand->child[1] == parent;
        struct node *uncle = grand->child[!side];
        if (!is_red(uncle)) {
            if (parent->child[!side] == node) {
                rotate(parent, side);
                parent = node;
            }
            parent->red = 0;
            grand->red = 1;
            rotate(grand, !side);
            return;
        }
        parent->red = uncle->red = 0;
        if (!grand->parent)
            return;
        grand->red = 1;
        node = grand;
    }
}

/* The subtree on `side` of `parent` is one black node short. */
static void rebalance(struct node *parent, int side)
{
    while (parent) {
        struct node *sibling = parent->child[!side];
        if (sibling->red) {
            sibling->red = 0;
            parent->red = 1;
            rotate(parent, side);
            sibling = parent->child[!side];
        }
        if (is_red(sibling->child[0]) || is_red(sibling->child[1])) {
            if (!is_red(sibling->child[!side])) {
                rotate(sibling, !side);
                sibling = sibling->parent;
            }
            sibling->red = parent->red;
            parent->red = sibling->child[!side]->red = 0;
            rotate(parent, side);
            return;
        }
        sibling->red = 1;
        if (parent->red) {
            parent->red = 0;
            return;
        }
        struct node *grand = parent->parent;
        side = grand && grand->child[1] == parent;
        parent = grand;
    }
}

static void detach(struct node *node)
{
    if (node->child[0] && node->child[1]) {
        struct node *next = node->child[1];
        while (next->child[0])
            next = next->child[0];
        node->key = next->key;
        node = next;
    }
    struct node *parent = node->parent, *only = node->child[!node->child[0]];
    int side = parent && parent->child[1] == node;
    replace(parent, node, only);
    if (only)
        only->red = 0;
    else if (!node->red)
        rebalance(parent, side);
    free(node);
}

static bool set_apply(long key, unsigned choice)
{
    struct node *node = root, *parent = NULL;
    for (long here; node && (here = node->key) != key; node = node->child[key > here])
        parent = node;
    bool present = node != NULL;
    if (choice == INSERT && !present)
        attach(parent, key);
    else if (choice == REMOVE && present)
        detach(node);
    return present;
}

/* The black height, or -1 if a rule is broken. */
static int inspect(struct node *node, long low, long high, long *size)
{
    if (!node)
        return 0;
    ++*size;
    int left = inspect(node->child[0], low, node->key, size);
    int right = inspect(node->child[1], node->key, high, size);
    if (left < 0 || left != right || node->key <= low || node->key >= high || (node->red && is_red(node->parent)))
        return -1;
    return left + !node->red;
}

static long set_size(void)
{
    long size = 0;
    return inspect(root, -1, KEYS, &size) >= 0 ? size : UNSOUND;
}
