/* An AD-tree (Moore and Lee, 1998) counts the records that match a partial assignment. It does not
 * change once it is built, so it needs no lock. */
#pragma once

#include <stdbool.h>
#include <string.h>

#include "allocate.h"
#include "variables.h"

/* A node with few records, or as deep as the budget allows, lists its records and does not branch:
 * Moore and Lee's leaf lists. The budget bounds the total length of the deepest lists. */
enum { LEAF_RECORDS = 16, LEAF_BUDGET = 10 * 1000 * 1000 };

/* Stands for the records that have the rarer value of each variable on the way down to it. */
struct ad_node {
    long count;
    set_t *records;        /* of a leaf */
    struct ad_node *rarer; /* otherwise a child for each variable from `first_variable` on */
    set_t rarer_values;    /* the variables whose rarer value is 1 */
    int first_variable;
};

struct adtree {
    struct ad_node root;
    int variable_count;
};

/* A child has at most half of its parent's records, so level d has records * C(variables, d) / 2^d
 * at most. */
static int affordable_depth(long record_count, int variable_count)
{
    double listed = record_count;
    int depth = 0;
    while (depth < variable_count) {
        listed *= (variable_count - depth) / (2.0 * (depth + 1));
        if (listed > LEAF_BUDGET)
            break;
        depth++;
    }
    return depth;
}

static struct ad_node ad_node_create(const set_t *records, long count, int first_variable,
                                     int variable_count, int depth_left)
{
    struct ad_node node = {.count = count, .first_variable = first_variable};
    if (count == 0 || first_variable == variable_count)
        return node;
    set_t *subset = allocate(count * sizeof *subset);
    if (count <= LEAF_RECORDS || depth_left == 0) {
        node.records = memcpy(subset, records, count * sizeof *subset);
        return node;
    }
    node.rarer = allocate((variable_count - first_variable) * sizeof *node.rarer);
    for (int variable = first_variable; variable < variable_count; variable++) {
        long ones = 0, size = 0;
        for (long i = 0; i < count; i++)
            ones += records[i] >> variable & 1;
        set_t rarer_value = ones <= count / 2;
        for (long i = 0; i < count; i++) {
            subset[size] = records[i];
            size += (records[i] >> variable & 1) == rarer_value;
        }
        node.rarer_values |= rarer_value << variable;
        node.rarer[variable - first_variable] =
            ad_node_create(subset, size, variable + 1, variable_count, depth_left - 1);
    }
    free(subset);
    return node;
}

static struct adtree adtree_create(const set_t *records, long record_count, int variable_count)
{
    int depth = affordable_depth(record_count, variable_count);
    return (struct adtree){ad_node_create(records, record_count, 0, variable_count, depth),
                           variable_count};
}

static long ad_node_count(const struct ad_node *node, set_t variables, set_t values)
{
    if (variables == 0 || node->count == 0)
        return node->count;
    if (node->records) {
        long count = 0;
        for (long i = 0; i < node->count; i++)
            count += ((node->records[i] ^ values) & variables) == 0;
        return count;
    }
    int variable = set_next(variables, 0);
    set_t rest = variables & ~set_of(variable);
    long rarer = ad_node_count(&node->rarer[variable - node->first_variable], rest, values);
    bool wants_commoner = (node->rarer_values ^ values) & set_of(variable);
    return wants_commoner ? ad_node_count(node, rest, values) - rarer : rarer;
}

/* The number of records that agree with `values` on `variables`. */
static long adtree_count(const struct adtree *tree, set_t variables, set_t values)
{
    return ad_node_count(&tree->root, variables, values);
}

static void ad_node_free(struct ad_node *node, int variable_count)
{
    for (int i = 0; node->rarer && i < variable_count - node->first_variable; i++)
        ad_node_free(&node->rarer[i], variable_count);
    free(node->rarer);
    free(node->records);
}

static void adtree_free(struct adtree *tree)
{
    ad_node_free(&tree->root, tree->variable_count);
}
