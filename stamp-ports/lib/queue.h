/* A first-in, first-out queue of pointers in a growing ring. All zero is an empty one. */
#pragma once

#include <stdbool.h>

#include "allocate.h"

struct queue {
    void **items;
    long capacity;       /* 0 or a power of two */
    long popped, pushed; /* positions in the ring, before wrapping */
};

static inline bool queue_is_empty(const struct queue *queue)
{
    return queue->popped == queue->pushed;
}

static inline void queue_grow(struct queue *queue)
{
    struct queue old = *queue;
    long capacity = old.capacity ? 2 * old.capacity : 8;
    void **items = allocate(capacity * sizeof *items);
    for (long i = old.popped; i < old.pushed; i++)
        items[i & (capacity - 1)] = old.items[i & (old.capacity - 1)];
    free(old.items);
    queue->items = items;
    queue->capacity = capacity;
}

static inline void queue_push(struct queue *queue, void *item)
{
    if (queue->pushed - queue->popped == queue->capacity)
        queue_grow(queue);
    queue->items[queue->pushed++ & (queue->capacity - 1)] = item;
}

/* Removes the oldest item; null if there is none. */
static inline void *queue_pop(struct queue *queue)
{
    return queue_is_empty(queue) ? NULL : queue->items[queue->popped++ & (queue->capacity - 1)];
}

static inline void queue_free(struct queue *queue)
{
    free(queue->items);
    *queue = (struct queue){0};
}
