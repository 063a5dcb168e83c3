/* Random flows, cut into packets and shuffled. */
#pragma once

#include <string.h>

#include "detector.h"
#include "random.h"
#include "vector.h"

struct packet {
    long flow_id;
    int fragment, fragment_count;
    int length;
    char bytes[];
};

struct traffic {
    struct vector packets;
    bool *attacks; /* by flow id */
};

/* Equal fragments, of which the last takes the remainder. */
static void cut_into_packets(struct traffic *traffic, struct random *random, long flow_id,
                             const char *text)
{
    int length = strlen(text), count = 1 + random_below(random, length), step = length / count;
    for (int fragment = 0; fragment < count; fragment++) {
        int size = fragment == count - 1 ? length - fragment * step : step;
        struct packet *packet = allocate(sizeof *packet + size);
        *packet = (struct packet){flow_id, fragment, count, size};
        memcpy(packet->bytes, text + fragment * step, size);
        vector_push(&traffic->packets, packet);
    }
}

static struct traffic draw_traffic(struct random *random, long flow_count, long longest_flow,
                                   long percent_attacks)
{
    struct traffic traffic = {.attacks = allocate_zeroed(flow_count, sizeof(bool))};
    char *text = allocate(longest_flow + 1);
    for (long id = 0; id < flow_count; id++) {
        if (random_below(random, 100) < percent_attacks) {
            const char *signature = signatures[random_below(random, SIGNATURE_COUNT)];
            cut_into_packets(&traffic, random, id, signature);
            traffic.attacks[id] = true;
        } else {
            long length = 1 + random_below(random, longest_flow);
            for (long i = 0; i < length; i++)
                text[i] = ' ' + random_below(random, '~' - ' ' + 1);
            text[length] = '\0';
            cut_into_packets(&traffic, random, id, text);
            traffic.attacks[id] = is_attack(text);
        }
    }
    free(text);
    random_shuffle(random, traffic.packets.items, traffic.packets.size);
    return traffic;
}
