/* A chained hash table with a fixed number of buckets. The caller hashes and compares: several
 * items may have one hash. */
#pragma once

#include <stdint.h>

#include "allocate.h"

struct table_entry {
    uint64_t hash;
    void *item;
    struct table_entry *next;
};

struct table {
    struct table_entry **buckets;
    long bucket_count;
};

/* Visits the entries that have this hash. */
#define table_for_each_match(entry, table, wanted)                                                 \
    for (struct table_entry *entry = table_skip_to(*table_bucket(table, wanted), wanted); entry;   \
         entry = table_skip_to(entry->next, entry->hash))

static inline struct table table_create(long bucket_count)
{
    return (struct table){allocate_zeroed(bucket_count, sizeof(struct table_entry *)), bucket_count};
}

static inline struct table_entry **table_bucket(const struct table *table, uint64_t hash)
{
    return &table->buckets[hash % table->bucket_count];
}

static inline struct table_entry *table_skip_to(struct table_entry *entry, uint64_t hash)
{
    while (entry && entry->hash != hash)
        entry = entry->next;
    return entry;
}

static inline void table_add(const struct table *table, uint64_t hash, void *item)
{
    struct table_entry **bucket = table_bucket(table, hash), *entry = allocate(sizeof *entry);
    *entry = (struct table_entry){hash, item, *bucket};
    *bucket = entry;
}

/* Frees the entries, but not their items. */
static inline void table_free(struct table *table)
{
    for (long i = 0; i < table->bucket_count; i++)
        for (struct table_entry *entry = table->buckets[i], *next; entry; entry = next) {
            next = entry->next;
            free(entry);
        }
    free(table->buckets);
}
