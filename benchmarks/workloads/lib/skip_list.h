/* A skip list. Each level holds about half of the nodes of the one below. */
#include "set.h"

enum { LEVELS = KEYS <= 512 ? 8 : 15 };
struct node { long key, height; struct node *next[]; };
static struct node *first[LEVELS];

/* A hash of the key stands in for coin flips, so that no generator is shared. */
static inline int height_of(long key)
{
    int height = 1;
    for (unsigned long coins = churn(key + 1, 3) >> 32; coins & 1 && height < LEVELS; coins >>= 1)
        height++;
    return height;
}

static bool set_apply(long key, unsigned choice)
{
    /* Insertions and removals relink on the way down, so the first descent only finds the key. */
    struct node **links = first, *found = NULL;
    for (int level = LEVELS - 1; level >= 0; level--)
        while ((found = links[level]) && found->key < key)
            links = found->next;
    bool present = found && found->key == key;
    if (choice != (present ? REMOVE : INSERT))
        return present;

    int height = height_of(key);
    struct node *node = found;
    if (!present) {
        node = malloc(sizeof *node + height * sizeof *node->next);
        node->key = key;
        node->height = height;
    }
    links = first;
    for (int level = LEVELS - 1; level >= 0; level--) {
        struct node *next;
        while ((next = links[level]) && next->key < key)
            links = next->next;
        if (level >= height)
            continue;
        if (present) {
            links[level] = node->next[level];
        } else {
            node->next[level] = next;
            links[level] = node;
        }
    }
    if (present)
        free(node);
    return present;
}

/* Each level must list, in order, exactly the nodes that reach it. */
static long set_size(void)
{
    struct node *expected[LEVELS];
    memcpy(expected, first, sizeof first);
    long size = 0, previous = -1;
    for (struct node *node; (node = expected[0]); previous = node->key, size++) {
        if (node->key <= previous || node->height != height_of(node->key))
            return UNSOUND;
        for (int level = 0; level < node->height; level++) {
            if (expected[level] != node)
                return UNSOUND;
            expected[level] = node->next[level];
        }
    }
    for (int level = 0; level < LEVELS; level++)
        if (expected[level])
            return UNSOUND;
    return size;
}
