/* The searches for the best change to one variable's parents. Each runs inside one section. */
#pragma once

#include "score.h"

enum operation { NOTHING, INSERT, REMOVE, REVERSE };

/* A change to the edge between two variables, and what it would add to the network's score. */
struct change {
    enum operation operation;
    int from, to;
    double gain;
};

/* The network being learned, with the settings of the search. */
struct model {
    const struct adtree *tree;
    double edge_penalty;
    long insertion_penalty;
    long parent_limit; /* negative for none */
    struct network network;
    double likelihoods[MAX_VARIABLES];
};

static struct change no_change(int to)
{
    return (struct change){NOTHING, to, to, -INFINITY};
}

static struct change better_of(struct change first, struct change second)
{
    return second.gain > first.gain ? second : first;
}

static double likelihood_gain(const struct model *model, int variable, set_t parents)
{
    return log_likelihood(model->tree, variable, parents) - model->likelihoods[variable];
}

static struct change best_insertion(const struct model *model, int to)
{
    struct change best = no_change(to);
    long parent_count = model->network.parents[to].size;
    if (model->parent_limit >= 0 && parent_count > model->parent_limit)
        return best;
    set_t parents = parents_of(&model->network, to), unfit = unfit_parents(&model->network, to);
    double penalty = model->insertion_penalty * (parent_count + 1) * model->edge_penalty;
    for (int from = 0; from < model->network.variable_count; from++) {
        if (unfit & set_of(from))
            continue;
        double gain = likelihood_gain(model, to, parents | set_of(from)) - penalty;
        best = better_of(best, (struct change){INSERT, from, to, gain});
    }
    return best;
}

static struct change best_removal(const struct model *model, int to)
{
    struct change best = no_change(to);
    set_t parents = parents_of(&model->network, to);
    list_for_each (parent, &model->network.parents[to]) {
        int from = parent->key;
        double gain = likelihood_gain(model, to, parents & ~set_of(from)) + model->edge_penalty;
        best = better_of(best, (struct change){REMOVE, from, to, gain});
    }
    return best;
}

static struct change best_reversal(const struct model *model, int to)
{
    const struct network *network = &model->network;
    struct change best = no_change(to);
    set_t parents = parents_of(network, to);
    list_for_each (parent, &network->parents[to]) {
        int from = parent->key;
        if (!can_reverse(network, from, to))
            continue;
        double gain = likelihood_gain(model, to, parents & ~set_of(from)) +
                      likelihood_gain(model, from, parents_of(network, from) | set_of(to));
        best = better_of(best, (struct change){REVERSE, from, to, gain});
    }
    return best;
}
