/* bayes: learns the structure of a Bayesian network. Nearly all of the time is in long sections
 * that only read. */
#include <adaptive_lock.h>

#include "flags.h"
#include "learner.h"
#include "sample.h"

static void verify_network(const struct network *network)
{
    for (int from = 0; from < network->variable_count; from++) {
        set_t children = children_of(network, from);
        verify(!(reachable_from(network, children) & set_of(from)), "variable %d is on a cycle",
               from);
        for (int to = 0; to < network->variable_count; to++)
            verify(has_edge(network, from, to) == (children >> to & 1),
                   "only one end knows the edge from %d to %d", from, to);
    }
}

static bool nearly_equal(double a, double b)
{
    return fabs(a - b) <= 1e-9 * (1 + fabs(b));
}

/* What the learner has kept up to date must equal what its network gives afresh. */
static void verify_accounts(const struct learner *learner)
{
    const struct model *model = &learner->model;
    double total = 0;
    for (int variable = 0; variable < model->network.variable_count; variable++) {
        double likelihood =
            log_likelihood(model->tree, variable, parents_of(&model->network, variable));
        verify(nearly_equal(model->likelihoods[variable], likelihood),
               "the stored likelihood of variable %d is stale", variable);
        total += likelihood;
    }
    verify(nearly_equal(learner->total_likelihood, total), "the total likelihood is %f, not %f",
           learner->total_likelihood, total);
    verify(learner->edge_count == count_edges(&model->network), "the edge count is %ld, not %ld",
           learner->edge_count, count_edges(&model->network));
}

/* Hill climbing can only be expected to come near a network that its settings allow, and that has
 * left several records for each configuration of a variable's parents. */
static bool is_within_reach(const struct learner *learner, const struct network *generating)
{
    const struct model *model = &learner->model;
    for (int variable = 0; variable < generating->variable_count; variable++) {
        long parents = generating->parents[variable].size;
        if (model->tree->root.count >> parents < 8 ||
            (model->parent_limit >= 0 && parents > model->parent_limit + 1))
            return false;
    }
    return learner->quality == 1 && model->insertion_penalty <= 2;
}

/* Similar means at least a third of the way from having no edges, give or take an edge for each
 * variable. The standard parameters get over three quarters of the way. */
static void verify_score(const struct model *model, double edgeless, double learned,
                         double generating)
{
    double slack = model->network.variable_count * model->edge_penalty;
    verify(learned + slack >= edgeless + (generating - edgeless) / 3,
           "the learned score is far below the generating one");
}

int main(int argc, char **argv)
{
    long variables = 32, record_count = 4096, attempts = 4, percent = 10, seed = 1, threads = 1;
    long insertion_penalty = 1, parent_limit = -1;
    double quality = 1;
    const struct flag flags[] = {
        {'v', "variables", .integer = &variables, .least = 1, .most = MAX_VARIABLES},
        {'r', "records", .integer = &record_count, .least = 1, .most = 1 << 24},
        {'n', "attempts at a parent", .integer = &attempts, .least = 0, .most = 1 << 16},
        {'p', "percent chance per attempt", .integer = &percent, .least = 0, .most = 100},
        {'s', "seed", .integer = &seed, .least = 0, .most = UINT32_MAX},
        {'i', "insertion penalty", .integer = &insertion_penalty, .least = 0, .most = 1 << 16},
        {'e', "parent limit", .integer = &parent_limit, .least = -1, .most = MAX_VARIABLES},
        {'q', "quality factor", .real = &quality, .least = 0.01, .most = 100},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);

    struct random random;
    random_seed(&random, seed);
    struct network generating = {.variable_count = variables};
    add_random_edges(&generating, attempts, percent, &random);
    set_t *records = sample_records(&generating, record_count, &random);
    struct adtree tree = adtree_create(records, record_count, variables);
    free(records);

    struct learner learner = {
        .model = {.tree = &tree,
                  .edge_penalty = edge_penalty(&tree),
                  .insertion_penalty = insertion_penalty,
                  .parent_limit = parent_limit,
                  .network.variable_count = variables},
        .quality = quality,
    };
    struct network *learned = &learner.model.network;
    double edgeless_score = network_score(&tree, learned);

    double seconds = team_run(threads, learn, &learner);

    double learned_score = network_score(&tree, learned);
    double generating_score = network_score(&tree, &generating);
    printf("edgeless score: %.3f\n", edgeless_score);
    printf("learned score: %.3f\n", learned_score);
    printf("generating score: %.3f\n", generating_score);
    print_time(seconds);
    verify_network(learned);
    verify_accounts(&learner);
    if (is_within_reach(&learner, &generating))
        verify_score(&learner.model, edgeless_score, learned_score, generating_score);
    puts("verified");

    network_free(learned);
    network_free(&generating);
    adtree_free(&tree);
}
