/* How well a network explains the records. */
#pragma once

#include <math.h>

#include "adtree.h"
#include "network.h"
#include "pure.h"

static double likelihood_term(long count, long total)
{
    return count ? count * log((double)count / total) : 0;
}

/* Sums over the configurations of the `open` parents. The `fixed` ones have `values`, which
 * `matching` records agree with. */
static double sum_configurations(const struct adtree *tree, int variable, set_t open, set_t fixed,
                                 set_t values, long matching)
{
    if (matching == 0)
        return 0;
    set_t next = set_of(open ? set_next(open, 0) : variable);
    long ones = adtree_count(tree, fixed | next, values | next), zeros = matching - ones;
    if (!open)
        return likelihood_term(ones, matching) + likelihood_term(zeros, matching);
    return sum_configurations(tree, variable, open & ~next, fixed | next, values, zeros) +
           sum_configurations(tree, variable, open & ~next, fixed | next, values | next, ones);
}

/* The variable's log-likelihood, were these its parents. Pure, as it reads only the AD-tree. */
PURE static double log_likelihood(const struct adtree *tree, int variable, set_t parents)
{
    return sum_configurations(tree, variable, parents, 0, 0, tree->root.count);
}

static double edge_penalty(const struct adtree *tree)
{
    return log(tree->root.count) / 2;
}

static double network_score(const struct adtree *tree, const struct network *network)
{
    double score = -edge_penalty(tree) * count_edges(network);
    for (int variable = 0; variable < network->variable_count; variable++)
        score += log_likelihood(tree, variable, parents_of(network, variable));
    return score;
}
