/* The data to learn from: a random network, and records drawn from it. */
#pragma once

#include "map.h"
#include "network.h"
#include "random.h"

static void add_random_edges(struct network *network, long attempts, long percent,
                             struct random *random)
{
    for (int variable = 0; variable < network->variable_count; variable++)
        for (long attempt = 0; attempt < attempts; attempt++) {
            if (random_below(random, 100) >= percent)
                continue;
            int parent = random_below(random, network->variable_count);
            if (!(unfit_parents(network, variable) & set_of(parent)))
                add_edge(network, parent, variable);
        }
}

/* Draws one variable in every record. Each configuration of its parents gets a random chance when
 * it first occurs, since there may be far more configurations than records. */
static void sample_variable(set_t *records, long record_count, int variable, set_t parents,
                            struct random *random)
{
    struct map chances = {0};
    long *percents = allocate(record_count * sizeof *percents);
    for (long i = 0; i < record_count; i++) {
        long configuration = records[i] & parents;
        long *percent = map_find(&chances, configuration);
        if (!percent) {
            percent = &percents[i];
            *percent = random_below(random, 101);
            map_insert(&chances, configuration, percent);
        }
        if (random_below(random, 100) < *percent)
            records[i] |= set_of(variable);
    }
    map_free(&chances);
    free(percents);
}

static set_t *sample_records(const struct network *network, long record_count,
                             struct random *random)
{
    set_t *records = allocate_zeroed(record_count, sizeof *records);
    set_t sampled = 0;
    while (set_size(sampled) < network->variable_count)
        for (int variable = 0; variable < network->variable_count; variable++) {
            set_t parents = parents_of(network, variable);
            if (!(sampled & set_of(variable)) && !(parents & ~sampled)) {
                sample_variable(records, record_count, variable, parents, random);
                sampled |= set_of(variable);
            }
        }
    return records;
}
