/* A random gene, and the overlapping segments that are read from it. */
#pragma once

#include <string.h>

#include "bitmap.h"
#include "pure.h"
#include "random.h"
#include "table.h"

struct segments {
    char *letters; /* `count` segments of `length` letters, end to end */
    long count, length;
    long least_overlap; /* between neighbours in the gene */
};

/* Letters never change once they are drawn, so the two functions that read them in sections are
 * pure. */
PURE static bool same_letters(const char *left, const char *right, long length)
{
    return memcmp(left, right, length) == 0;
}

static uint64_t hash_one_more(uint64_t hash, char letter)
{
    return hash * 65599 + letter;
}

PURE static uint64_t hash_letters(const char *letters, long length)
{
    uint64_t hash = 0;
    for (long i = 0; i < length; i++)
        hash = hash_one_more(hash, letters[i]);
    return hash;
}

/* Adds a run of letters to a set of runs of that length; false if it was there already. */
static bool add_run(const struct table *runs, char *letters, long length)
{
    uint64_t hash = hash_letters(letters, length);
    table_for_each_match (entry, runs, hash)
        if (same_letters(entry->item, letters, length))
            return false;
    table_add(runs, hash, letters);
    return true;
}

static char *draw_gene(struct random *random, long length)
{
    char *gene = allocate_zeroed(length + 1, 1);
    for (long i = 0; i < length; i++)
        gene[i] = "acgt"[random_below(random, 4)];
    return gene;
}

static char *segment_at(const struct segments *segments, long index)
{
    return segments->letters + index * segments->length;
}

static void add_segment(struct segments *segments, const char *letters)
{
    memcpy(segment_at(segments, segments->count++), letters, segments->length);
}

/* `count` segments at random offsets, and as many more as cover the gene with overlaps. */
static struct segments draw_segments(struct random *random, const char *gene, long length,
                                     long count)
{
    long last_offset = strlen(gene) - length;
    long most_added = last_offset / (length - 1) + 2;
    struct segments segments = {allocate_zeroed(count + most_added, length), 0, length, length - 1};
    struct bitmap drawn = bitmap_create(last_offset + 1);

    while (segments.count < count) {
        long offset = random_below(random, last_offset + 1);
        bitmap_add(&drawn, offset);
        add_segment(&segments, gene + offset);
    }
    for (long offset = 0, previous = 0; offset <= last_offset; offset++) {
        long overlap = length - (offset - previous);
        if (!bitmap_has(&drawn, offset)) {
            if (offset != 0 && offset != last_offset && overlap > 1)
                continue;
            add_segment(&segments, gene + offset);
        }
        if (overlap < segments.least_overlap)
            segments.least_overlap = overlap;
        previous = offset;
    }
    bitmap_free(&drawn);
    return segments;
}
