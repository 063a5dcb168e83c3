/* A binary heap of pointers, greatest priority first. All zero is an empty one. */
#pragma once

#include "allocate.h"

struct heap_entry {
    long priority;
    void *item;
};

struct heap {
    struct heap_entry *entries;
    long size, capacity;
};

static inline void heap_grow(struct heap *heap)
{
    long size = heap->size, capacity = size ? 2 * size : 8;
    struct heap_entry *old = heap->entries, *entries = allocate(capacity * sizeof *entries);
    for (long i = 0; i < size; i++)
        entries[i] = old[i];
    free(old);
    heap->entries = entries;
    heap->capacity = capacity;
}

static inline void heap_push(struct heap *heap, long priority, void *item)
{
    if (heap->size == heap->capacity)
        heap_grow(heap);
    struct heap_entry *entries = heap->entries;
    long hole = heap->size++;
    for (; hole > 0 && entries[(hole - 1) / 2].priority < priority; hole = (hole - 1) / 2)
        entries[hole] = entries[(hole - 1) / 2];
    entries[hole].priority = priority;
    entries[hole].item = item;
}

/* Removes the item of greatest priority; null if there is none. */
static inline void *heap_pop(struct heap *heap)
{
    if (heap->size == 0)
        return NULL;
    struct heap_entry *entries = heap->entries;
    void *top = entries[0].item;
    long size = --heap->size, hole = 0;
    struct heap_entry last = entries[size];
    for (long child = 1; child < size; hole = child, child = 2 * hole + 1) {
        if (child + 1 < size && entries[child + 1].priority > entries[child].priority)
            child++;
        if (entries[child].priority <= last.priority)
            break;
        entries[hole] = entries[child];
    }
    entries[hole] = last;
    return top;
}

static inline void heap_free(struct heap *heap)
{
    free(heap->entries);
    *heap = (struct heap){0};
}
