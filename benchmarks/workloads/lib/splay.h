/* Top-down splaying. */
struct node { long key, visits; struct node *child[2]; };

/* Returns the new root: the node with `key`, or else its neighbour. The tree is not empty. */
static struct node *splay(struct node *node, long key)
{
    struct node *sides[2] = { NULL, NULL }, *last[2] = { NULL, NULL };
    while (node->key != key) {
        int side = key > node->key;
        struct node *next = node->child[side];
        if (next && next->key != key && (key > next->key) == side) {
            node->child[side] = next->child[!side];
            next->child[!side] = node;
            node = next;
            next = node->child[side];
        }
        if (!next)
            break;
        if (last[!side])
            last[!side]->child[side] = node;
        else
            sides[!side] = node;
        last[!side] = node;
        node = next;
    }
    for (int side = 0; side < 2; side++)
        if (last[side]) {
            last[side]->child[!side] = node->child[side];
            node->child[side] = sides[side];
        }
    return node;
}
