/* An ordered map from integers to non-null pointers: a red-black tree. All zero is an empty one.
 * It has no size and no sentinel node, since every update would write them. */
#pragma once

#include <stdbool.h>

#include "allocate.h"

enum { MAP_LEFT, MAP_RIGHT };

struct map_node {
    long key;
    struct map_node *child[2], *parent;
    void *value;
    bool red;
};

struct map {
    struct map_node *root;
};

/* In order of keys. */
#define map_for_each(node, map)                                                                    \
    for (struct map_node *node = map_leftmost((map)->root); node; node = map_next(node))

static inline bool map_is_red(const struct map_node *node)
{
    return node && node->red;
}

static inline int map_side_of(const struct map_node *node)
{
    return node->parent->child[MAP_RIGHT] == node;
}

static inline struct map_node *map_leftmost(struct map_node *node)
{
    while (node && node->child[MAP_LEFT])
        node = node->child[MAP_LEFT];
    return node;
}

static inline struct map_node *map_next(struct map_node *node)
{
    if (node->child[MAP_RIGHT])
        return map_leftmost(node->child[MAP_RIGHT]);
    while (node->parent && map_side_of(node) == MAP_RIGHT)
        node = node->parent;
    return node->parent;
}

static inline struct map_node *map_find_node(const struct map *map, long key)
{
    struct map_node *node = map->root;
    while (node) {
        long here = node->key;
        if (here == key)
            break;
        node = node->child[key > here];
    }
    return node;
}

/* The key's value; null if it is absent. */
static inline void *map_find(const struct map *map, long key)
{
    const struct map_node *node = map_find_node(map, key);
    return node ? node->value : NULL;
}

/* The value of a key that is known to be present. */
static inline void *map_get(const struct map *map, long key)
{
    const struct map_node *node = map->root;
    for (long here; (here = node->key) != key;)
        node = node->child[key > here];
    return node->value;
}

/* Hangs `replacement`, which may be null, where `node` hangs. */
static inline void map_replace(struct map *map, struct map_node *node, struct map_node *replacement)
{
    struct map_node *parent = node->parent;
    if (parent)
        parent->child[map_side_of(node)] = replacement;
    else
        map->root = replacement;
    if (replacement)
        replacement->parent = parent;
}

/* Moves `node` down towards `side`; its child on the other side takes its place. */
static inline void map_rotate(struct map *map, struct map_node *node, int side)
{
    struct map_node *riser = node->child[!side], *inner = riser->child[side];
    node->child[!side] = inner;
    if (inner)
        inner->parent = node;
    map_replace(map, node, riser);
    riser->child[side] = node;
    node->parent = riser;
}

/* `node` is red, and so may be its parent. */
static inline void map_fix_double_red(struct map *map, struct map_node *node)
{
    while (map_is_red(node->parent)) {
        struct map_node *parent = node->parent, *grandparent = parent->parent;
        int side = map_side_of(parent);
        struct map_node *uncle = grandparent->child[!side];
        grandparent->red = true;
        if (!map_is_red(uncle)) {
            if (map_side_of(node) != side) {
                map_rotate(map, parent, side);
                parent = node;
            }
            parent->red = false;
            map_rotate(map, grandparent, !side);
            return;
        }
        parent->red = uncle->red = false;
        node = grandparent;
    }
    if (!node->parent)
        node->red = false;
}

/* False, and no change, if the key is present. */
static inline bool map_insert(struct map *map, long key, void *value)
{
    struct map_node *parent = NULL, **link = &map->root;
    for (struct map_node *next = *link; next; next = *link) {
        long here = next->key;
        if (here == key)
            return false;
        parent = next;
        link = &next->child[key > here];
    }
    struct map_node *node = allocate(sizeof *node);
    *node = (struct map_node){.key = key, .parent = parent, .value = value, .red = true};
    *link = node;
    map_fix_double_red(map, node);
    return true;
}

/* Paths through `node` are about to lose one black node. */
static inline void map_fix_missing_black(struct map *map, struct map_node *node)
{
    for (; node->parent && !node->red; node = node->parent) {
        struct map_node *parent = node->parent;
        int side = map_side_of(node);
        struct map_node *sibling = parent->child[!side];
        if (sibling->red) {
            sibling->red = false;
            parent->red = true;
            map_rotate(map, parent, side);
            sibling = parent->child[!side];
        }
        if (!map_is_red(sibling->child[!side])) {
            sibling->red = true;
            if (!map_is_red(sibling->child[side]))
                continue;
            map_rotate(map, sibling, !side);
            sibling = parent->child[!side];
        }
        sibling->red = parent->red;
        parent->red = sibling->child[!side]->red = false;
        map_rotate(map, parent, side);
        return;
    }
    if (node->red)
        node->red = false;
}

/* Gives the value that the key had; null if it was absent. */
static inline void *map_remove(struct map *map, long key)
{
    struct map_node *node = map_find_node(map, key);
    if (!node)
        return NULL;
    void *value = node->value;
    if (node->child[MAP_LEFT] && node->child[MAP_RIGHT]) {
        struct map_node *successor = map_next(node);
        node->key = successor->key;
        node->value = successor->value;
        node = successor;
    }
    struct map_node *only_child = node->child[node->child[MAP_LEFT] ? MAP_LEFT : MAP_RIGHT];
    if (only_child)
        only_child->red = false;
    else if (!node->red)
        map_fix_missing_black(map, node);
    map_replace(map, node, only_child);
    free(node);
    return value;
}

static inline void map_free_subtree(struct map_node *node)
{
    if (!node)
        return;
    map_free_subtree(node->child[MAP_LEFT]);
    map_free_subtree(node->child[MAP_RIGHT]);
    free(node);
}

/* Frees the nodes, but not their values. */
static inline void map_free(struct map *map)
{
    map_free_subtree(map->root);
    map->root = NULL;
}

/* The black nodes on each path down from `node`, or -1 if a link or a colour is wrong. */
static inline int map_black_height(const struct map_node *node, const struct map_node *parent)
{
    if (!node)
        return 0;
    if (node->parent != parent || (node->red && (!parent || parent->red)))
        return -1;
    int left = map_black_height(node->child[MAP_LEFT], node);
    int right = map_black_height(node->child[MAP_RIGHT], node);
    return left < 0 || left != right ? -1 : left + !node->red;
}

static inline bool map_is_valid(const struct map *map)
{
    if (map_black_height(map->root, NULL) < 0)
        return false;
    const struct map_node *previous = NULL;
    map_for_each (node, map) {
        if (previous && previous->key >= node->key)
            return false;
        previous = node;
    }
    return true;
}
