// A function that is a section, and its callees in both flavors.
#include <adaptive_lock.h>

struct node { long key, hits; struct node *left, *right; };
static al_t lock;
static struct node *root;

static struct node *find(long key)
{
    struct node *node = root;
    while (node && node->key != key)
        node = key < node->key ? node->left : node->right;
    return node;
}

#pragma atomic(lock)
long visit(long key)
{
    struct node *node = find(key);
    return node ? ++node->hits : 0;
}
