/* A singly linked list, sorted by key. All zero is an empty one. */
#pragma once

#include <stdbool.h>

#include "allocate.h"

struct list_node {
    long key;
    void *value;
    struct list_node *next;
};

struct list {
    struct list_node *first;
    long size;
};

#define list_for_each(node, list)                                                                  \
    for (struct list_node *node = (list)->first; node; node = node->next)

/* The link to the first node whose key is at least `key`. */
static inline struct list_node **list_seek(struct list *list, long key)
{
    struct list_node **link = &list->first;
    while (*link && (*link)->key < key)
        link = &(*link)->next;
    return link;
}

static inline bool list_contains(struct list *list, long key)
{
    const struct list_node *node = *list_seek(list, key);
    return node && node->key == key;
}

/* False, and no change, if the key is present. */
static inline bool list_insert(struct list *list, long key, void *value)
{
    struct list_node **link = list_seek(list, key), *next = *link;
    if (next && next->key == key)
        return false;
    struct list_node *node = allocate(sizeof *node);
    node->key = key;
    node->value = value;
    node->next = next;
    *link = node;
    list->size++;
    return true;
}

/* Frees the node behind `link`, and gives its value. */
static inline void *list_unlink(struct list *list, struct list_node **link)
{
    struct list_node *node = *link;
    void *value = node->value;
    *link = node->next;
    list->size--;
    free(node);
    return value;
}

/* False if the key is absent. */
static inline bool list_remove(struct list *list, long key)
{
    struct list_node **link = list_seek(list, key);
    if (!*link || (*link)->key != key)
        return false;
    list_unlink(list, link);
    return true;
}

/* Removes the least key and gives its value; null if there is none. */
static inline void *list_pop(struct list *list)
{
    return list->first ? list_unlink(list, &list->first) : NULL;
}

/* Frees the nodes, but not their values. */
static inline void list_free(struct list *list)
{
    while (list->first)
        list_unlink(list, &list->first);
}
