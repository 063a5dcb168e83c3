/* intruder: reassembles fragmented network flows, and scans them for attack signatures. */
#include <adaptive_lock.h>

#include "decoder.h"
#include "detector.h"
#include "flags.h"
#include "team.h"
#include "traffic.h"

/* What one worker has seen. */
struct findings {
    long flows_scanned;
    struct vector attacks; /* of flows */
};

static struct traffic traffic;
static al_t lock OWN_CACHE_LINE;
static struct queue arrivals OWN_CACHE_LINE;
static struct decoder decoder OWN_CACHE_LINE;

static void *pop(struct queue *queue)
{
    void *item;
    atomic (lock) {
        item = queue_pop(queue);
    }
    return item;
}

static void receive(struct packet *packet)
{
    atomic (lock) {
        decode(&decoder, packet);
    }
}

/* Each push of a complete flow is followed by a pop, so none is left over at the end. */
static void inspect_traffic(const struct worker *worker)
{
    struct findings findings = {0};
    for (struct packet *packet; (packet = pop(&arrivals));) {
        receive(packet);
        struct flow *flow = pop(&decoder.complete);
        if (!flow)
            continue;
        findings.flows_scanned++;
        if (is_attack(flow->text))
            vector_push(&findings.attacks, flow);
        else
            free(flow);
    }
    struct findings *all_findings = worker->shared;
    all_findings[worker->id] = findings;
}

/* Crosses each attack that was found off `attacks`, and frees the findings. */
static void check_findings(struct findings *findings, long threads, bool *attacks, long flow_count)
{
    long scanned = 0, found = 0;
    for (long i = 0; i < threads; i++) {
        scanned += findings[i].flows_scanned;
        found += findings[i].attacks.size;
        for (struct flow *flow; (flow = vector_pop(&findings[i].attacks)); free(flow)) {
            verify(attacks[flow->id], "flow %ld was reported wrongly, or twice", flow->id);
            attacks[flow->id] = false;
        }
        vector_free(&findings[i].attacks);
    }
    free(findings);
    printf("attacks found: %ld\n", found);
    for (long id = 0; id < flow_count; id++)
        verify(!attacks[id], "the attack in flow %ld was missed", id);
    verify(scanned == flow_count, "%ld of %ld flows were scanned", scanned, flow_count);
    verify(!decoder.partial.root, "flow %ld is left incomplete", decoder.partial.root->key);
}

int main(int argc, char **argv)
{
    long percent_attacks = 10, longest_flow = 16, flow_count = 1 << 20, seed = 1, threads = 1;
    const struct flag flags[] = {
        {'a', "percent attacks", .integer = &percent_attacks, .least = 0, .most = 100},
        {'l', "longest flow", .integer = &longest_flow, .least = 1, .most = 1 << 20},
        {'n', "flows", .integer = &flow_count, .least = 1, .most = 1 << 30},
        {'s', "seed", .integer = &seed, .least = 0, .most = UINT32_MAX},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);

    struct random random;
    random_seed(&random, seed);
    traffic = draw_traffic(&random, flow_count, longest_flow, percent_attacks);
    for (long i = 0; i < traffic.packets.size; i++)
        queue_push(&arrivals, traffic.packets.items[i]);
    long attack_count = 0;
    for (long id = 0; id < flow_count; id++)
        attack_count += traffic.attacks[id];
    printf("flows: %ld\npackets: %ld\nattacks generated: %ld\n", flow_count, traffic.packets.size,
           attack_count);

    struct findings *findings = allocate_zeroed(threads, sizeof *findings);
    print_time(team_run(threads, inspect_traffic, findings));

    check_findings(findings, threads, traffic.attacks, flow_count);
    puts("verified");
}
