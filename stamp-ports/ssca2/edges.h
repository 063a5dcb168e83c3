/* SSCA#2's generator: a directed multigraph of cliques, as a sorted list of weighted edges. */
#pragma once

#include <stdbool.h>

#include "allocate.h"
#include "fail.h"
#include "random.h"

struct shape {
    long scale; /* the graph has 2^scale vertices */
    long most_parallel;
    double one_way, inter_clique, integer_weights; /* probabilities */
};

struct edge {
    int source, target;
    int weight; /* if negative, its complement is an index into the strings */
};

struct edge_list {
    struct edge *edges;
    long count, capacity;
    long intra_clique_count;
    char *strings; /* of `scale` letters each, end to end */
};

static int largest_clique(const struct shape *shape)
{
    return 1 << shape->scale / 3;
}

static void add_edges(struct edge_list *list, int source, int target, long copies)
{
    if (list->count + copies > INT32_MAX)
        fail("the graph has more than %d edges", INT32_MAX);
    if (list->count + copies > list->capacity) {
        list->capacity = 2 * (list->count + copies);
        list->edges = realloc(list->edges, list->capacity * sizeof *list->edges);
        if (!list->edges)
            out_of_memory();
    }
    while (copies-- > 0)
        list->edges[list->count++] = (struct edge){.source = source, .target = target};
}

static long draw_copies(struct random *random, const struct shape *shape)
{
    return 1 + random_below(random, shape->most_parallel);
}

static void join_clique(struct edge_list *list, struct random *random, const struct shape *shape,
                        int begin, int end)
{
    for (int u = begin; u < end; u++)
        for (int v = begin; v < u; v++) {
            bool both_ways = random_fraction(random) >= shape->one_way;
            bool forward = random_below(random, 2);
            long copies = shape->one_way < 1 ? draw_copies(random, shape) : 1;
            add_edges(list, forward ? u : v, forward ? v : u, copies);
            if (both_ways)
                add_edges(list, forward ? v : u, forward ? u : v, 1);
        }
}

/* Links `u` ahead and behind, ever more rarely as the distance doubles. */
static void link_cliques(struct edge_list *list, struct random *random, const struct shape *shape,
                         const int *clique_of, int u)
{
    int vertex_count = 1 << shape->scale;
    double chance = shape->inter_clique;
    for (int distance = 1; distance < vertex_count; distance *= 2, chance /= 2)
        for (int direction = 1; direction >= -1; direction -= 2) {
            int v = (u + direction * distance) & (vertex_count - 1);
            if (random_fraction(random) < chance && clique_of[v] != clique_of[u])
                add_edges(list, u, v, draw_copies(random, shape));
        }
}

static void draw_weights(struct edge_list *list, struct random *random, const struct shape *shape)
{
    int string_count = 0;
    for (long i = 0; i < list->count; i++)
        list->edges[i].weight = random_fraction(random) < shape->integer_weights
                                    ? 1 + random_below(random, 1 << shape->scale)
                                    : ~string_count++;
    list->strings = allocate_zeroed(string_count, shape->scale);
    for (long i = 0; i < string_count * shape->scale; i++)
        list->strings[i] = 'a' + random_below(random, 26);
}

static void permute_vertices(struct edge_list *list, struct random *random, int vertex_count)
{
    int *renamed = allocate_zeroed(vertex_count, sizeof *renamed);
    for (int v = 0; v < vertex_count; v++)
        renamed[v] = v;
    random_shuffle(random, renamed, vertex_count);
    for (struct edge *edge = list->edges; edge < list->edges + list->count; edge++) {
        edge->source = renamed[edge->source];
        edge->target = renamed[edge->target];
    }
    free(renamed);
}

/* A stable counting sort by one end of the edges. */
static void sort_edges(struct edge_list *list, int vertex_count, bool by_source)
{
    const struct edge *end = list->edges + list->count;
    struct edge *sorted = allocate_zeroed(list->count, sizeof *sorted);
    int *next = allocate_zeroed(vertex_count + 1, sizeof *next);
    for (const struct edge *edge = list->edges; edge < end; edge++)
        next[(by_source ? edge->source : edge->target) + 1]++;
    for (int v = 0; v < vertex_count; v++)
        next[v + 1] += next[v];
    for (const struct edge *edge = list->edges; edge < end; edge++)
        sorted[next[by_source ? edge->source : edge->target]++] = *edge;
    free(next);
    free(list->edges);
    list->edges = sorted;
    list->capacity = list->count;
}

/* Sorted by source, then target. */
static struct edge_list draw_edges(struct random *random, const struct shape *shape)
{
    struct edge_list list = {0};
    int vertex_count = 1 << shape->scale;
    int *clique_of = allocate_zeroed(vertex_count, sizeof *clique_of);

    for (int begin = 0, end; begin < vertex_count; begin = end) {
        end = begin + 1 + random_below(random, largest_clique(shape));
        if (end > vertex_count)
            end = vertex_count;
        for (int v = begin; v < end; v++)
            clique_of[v] = begin;
        join_clique(&list, random, shape, begin, end);
    }
    list.intra_clique_count = list.count;
    for (int u = 0; u < vertex_count; u++)
        link_cliques(&list, random, shape, clique_of, u);
    free(clique_of);

    draw_weights(&list, random, shape);
    permute_vertices(&list, random, vertex_count);
    sort_edges(&list, vertex_count, false);
    sort_edges(&list, vertex_count, true);
    return list;
}

/* Whether edge `i` is the first of its parallel copies. */
static bool is_distinct(const struct edge *edges, long i)
{
    return i == 0 || edges[i].source != edges[i - 1].source ||
           edges[i].target != edges[i - 1].target;
}
