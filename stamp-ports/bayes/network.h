/* A Bayesian network's structure: a directed acyclic graph over the variables. */
#pragma once

#include "list.h"
#include "variables.h"

/* The lists are keyed by variable, and have no values. */
struct network {
    int variable_count;
    struct list parents[MAX_VARIABLES], children[MAX_VARIABLES];
};

static set_t members_of(const struct list *list)
{
    set_t members = 0;
    list_for_each (node, list)
        members |= set_of(node->key);
    return members;
}

static set_t parents_of(const struct network *network, int variable)
{
    return members_of(&network->parents[variable]);
}

static set_t children_of(const struct network *network, int variable)
{
    return members_of(&network->children[variable]);
}

static bool has_edge(const struct network *network, int from, int to)
{
    return parents_of(network, to) & set_of(from);
}

static void add_edge(struct network *network, int from, int to)
{
    list_insert(&network->parents[to], from, NULL);
    list_insert(&network->children[from], to, NULL);
}

static void remove_edge(struct network *network, int from, int to)
{
    list_remove(&network->parents[to], from);
    list_remove(&network->children[from], to);
}

/* These variables and all their descendants, found breadth first. */
static set_t reachable_from(const struct network *network, set_t frontier)
{
    set_t reached = frontier;
    while (frontier) {
        set_t children = 0;
        for (int variable = 0; variable < network->variable_count; variable++)
            if (frontier & set_of(variable))
                children |= children_of(network, variable);
        frontier = children & ~reached;
        reached |= frontier;
    }
    return reached;
}

/* The variables that as a new parent of `to` would repeat an edge or close a cycle. */
static set_t unfit_parents(const struct network *network, int to)
{
    return parents_of(network, to) | reachable_from(network, set_of(to));
}

/* Whether the edge exists, and is the only way from one of its ends to the other. */
static bool can_reverse(const struct network *network, int from, int to)
{
    set_t other_children = children_of(network, from) & ~set_of(to);
    return has_edge(network, from, to) && !(reachable_from(network, other_children) & set_of(to));
}

static long count_edges(const struct network *network)
{
    long edges = 0;
    for (int variable = 0; variable < network->variable_count; variable++)
        edges += network->parents[variable].size;
    return edges;
}

static void network_free(struct network *network)
{
    for (int variable = 0; variable < network->variable_count; variable++) {
        list_free(&network->parents[variable]);
        list_free(&network->children[variable]);
    }
}
