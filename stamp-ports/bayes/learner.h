/* Parallel hill climbing. Each variable has at most one task: the best change to its parents. */
#pragma once

#include <adaptive_lock.h>

#include "search.h"
#include "team.h"

/* With -i0, or -q below 1, a variable could swap the same two changes for ever. */
enum { MAX_TASKS_PER_VARIABLE = 4 * MAX_VARIABLES };

/* Less than this is rounding: reversing a lone edge gains exactly nothing. */
#define LEAST_GAIN 1e-6

struct task {
    struct change change;
    double score; /* that the network would have */
    int turns;
    struct task *next;
};

struct learner {
    struct model model;
    double quality;
    struct task tasks[MAX_VARIABLES];
    OWN_CACHE_LINE struct task *pending; /* best score first */
    double total_likelihood;
    long edge_count;
};

static OWN_CACHE_LINE al_t lock;

static void queue_task(struct learner *learner, struct task *task)
{
    atomic (lock) {
        struct task **link = &learner->pending;
        while (*link && (*link)->score >= task->score)
            link = &(*link)->next;
        task->next = *link;
        *link = task;
    }
}

static struct task *take_task(struct learner *learner)
{
    struct task *task;
    atomic (lock) {
        task = learner->pending;
        if (task)
            learner->pending = task->next;
    }
    return task;
}

/* False if other changes since the search have made this one impossible. */
static bool apply(struct network *network, struct change change)
{
    int from = change.from, to = change.to;
    bool possible;
    atomic (lock) {
        if (change.operation == INSERT)
            possible = !(unfit_parents(network, to) & set_of(from));
        else if (change.operation == REMOVE)
            possible = has_edge(network, from, to);
        else
            possible = can_reverse(network, from, to);

        if (possible && change.operation == INSERT)
            add_edge(network, from, to);
        if (possible && change.operation != INSERT)
            remove_edge(network, from, to);
        if (possible && change.operation == REVERSE)
            add_edge(network, to, from);
    }
    return possible;
}

/* Recomputes the variable's stored likelihood, and gives the increase. */
static double refresh_likelihood(struct model *model, int variable)
{
    double increase;
    atomic (lock) {
        double likelihood =
            log_likelihood(model->tree, variable, parents_of(&model->network, variable));
        increase = likelihood - model->likelihoods[variable];
        model->likelihoods[variable] = likelihood;
    }
    return increase;
}

static void add_to_edge_count(struct learner *learner, long edges)
{
    atomic (lock) {
        learner->edge_count += edges;
    }
}

/* Gives the network's score. */
static double add_to_likelihood(struct learner *learner, double increase)
{
    double score;
    atomic (lock) {
        learner->total_likelihood += increase;
        score = learner->total_likelihood - learner->edge_count * learner->model.edge_penalty;
    }
    return score;
}

/* Gives the network's score afterwards. */
static double carry_out(struct learner *learner, struct change change)
{
    double increase = 0;
    if (apply(&learner->model.network, change)) {
        increase = refresh_likelihood(&learner->model, change.to);
        if (change.operation == REVERSE)
            increase += refresh_likelihood(&learner->model, change.from);
        else
            add_to_edge_count(learner, change.operation == INSERT ? 1 : -1);
    }
    return add_to_likelihood(learner, increase);
}

static struct change best_change(const struct model *model, int variable)
{
    struct change insertion, removal, reversal;
    atomic (lock) {
        insertion = best_insertion(model, variable);
    }
    atomic (lock) {
        removal = best_removal(model, variable);
    }
    atomic (lock) {
        reversal = best_reversal(model, variable);
    }
    return better_of(better_of(insertion, removal), reversal);
}

/* No edge exists yet, so the searches here need no section. */
static void queue_first_tasks(struct learner *learner, const struct worker *worker)
{
    struct model *model = &learner->model;
    struct range share = team_share(worker, model->network.variable_count);
    double likelihood = 0;
    for (int variable = share.begin; variable < share.end; variable++) {
        model->likelihoods[variable] = log_likelihood(model->tree, variable, 0);
        likelihood += model->likelihoods[variable];
    }
    add_to_likelihood(learner, likelihood);
    team_barrier(worker);

    for (int variable = share.begin; variable < share.end; variable++) {
        struct task *task = &learner->tasks[variable];
        task->change = best_insertion(model, variable);
        task->score = learner->total_likelihood + task->change.gain;
        if (task->change.operation != NOTHING)
            queue_task(learner, task);
    }
    team_barrier(worker);
}

static void learn(const struct worker *worker)
{
    struct learner *learner = worker->shared;
    queue_first_tasks(learner, worker);
    for (struct task *task; (task = take_task(learner));) {
        double score = carry_out(learner, task->change);
        task->change = best_change(&learner->model, task->change.to);
        task->score = score + task->change.gain;
        if (task->score > score / learner->quality + LEAST_GAIN &&
            ++task->turns < MAX_TASKS_PER_VARIABLE)
            queue_task(learner, task);
    }
}
