/* A graph as adjacency arrays, and their check against the list of edges. */
#pragma once

#include "edges.h"
#include "fail.h"

/* Vertex v's list is `neighbours` from start[v] up to start[v + 1]. */
struct adjacency {
    int *start;
    int *neighbours;
};

struct graph {
    int vertex_count;
    int distinct_edge_count;
    struct adjacency out;
    int *first_copy;     /* beside `out.neighbours`: where the edge list has the weights */
    struct adjacency in; /* only the neighbours that are not also in `out` */
};

static bool is_listed(const struct adjacency *lists, int vertex, int neighbour)
{
    for (int i = lists->start[vertex]; i < lists->start[vertex + 1]; i++)
        if (lists->neighbours[i] == neighbour)
            return true;
    return false;
}

static void check_out_lists(const struct graph *graph, const struct edge_list *list)
{
    const struct adjacency *out = &graph->out;
    int slot = 0;
    for (long i = 0; i < list->count; i++) {
        int u = list->edges[i].source, v = list->edges[i].target;
        verify(u < graph->vertex_count && v < graph->vertex_count, "vertices are missing");
        if (!is_distinct(list->edges, i))
            continue;
        verify(out->start[u] <= slot && slot < out->start[u + 1] && out->neighbours[slot] == v &&
                   graph->first_copy[slot] == i,
               "vertex %d's out-list lacks %d", u, v);
        slot++;
    }
    verify(slot == graph->distinct_edge_count && slot == out->start[graph->vertex_count],
           "the out-lists should have %d edges", slot);
}

/* With the out-lists known to be right: every one-way edge is in its in-list, and since the totals
 * agree, nothing else is. */
static void check_in_lists(const struct graph *graph)
{
    int one_way_count = 0;
    for (int u = 0; u < graph->vertex_count; u++)
        for (int i = graph->out.start[u]; i < graph->out.start[u + 1]; i++) {
            int v = graph->out.neighbours[i];
            if (is_listed(&graph->out, v, u))
                continue;
            verify(is_listed(&graph->in, v, u), "vertex %d's in-list lacks %d", v, u);
            one_way_count++;
        }
    verify(one_way_count == graph->in.start[graph->vertex_count],
           "the in-lists should have %d edges", one_way_count);
}
