/* Reassembles flows from their packets. Nothing here locks: the caller holds a section. */
#pragma once

#include <string.h>

#include "list.h"
#include "map.h"
#include "queue.h"
#include "traffic.h"

struct flow {
    long id;
    char text[];
};

struct decoder {
    struct map partial;    /* by flow id, the list of packets so far */
    struct queue complete; /* of flows, each to be freed by whoever pops it */
};

static struct flow *flow_create(long id, long length)
{
    struct flow *flow = allocate(sizeof *flow + length + 1);
    flow->id = id;
    flow->text[length] = '\0';
    return flow;
}

static struct flow *join_fragments(long id, const struct list *fragments)
{
    long length = 0;
    list_for_each (node, fragments) {
        const struct packet *packet = node->value;
        length += packet->length;
    }
    struct flow *flow = flow_create(id, length);
    char *out = flow->text;
    list_for_each (node, fragments) {
        const struct packet *packet = node->value;
        memcpy(out, packet->bytes, packet->length);
        out += packet->length;
    }
    return flow;
}

static void decode(struct decoder *decoder, struct packet *packet)
{
    long id = packet->flow_id;
    if (packet->fragment_count == 1) {
        struct flow *flow = flow_create(id, packet->length);
        memcpy(flow->text, packet->bytes, packet->length);
        queue_push(&decoder->complete, flow);
        return;
    }

    struct list *fragments = map_find(&decoder->partial, id);
    if (!fragments) {
        fragments = allocate_zeroed(1, sizeof *fragments);
        map_insert(&decoder->partial, id, fragments);
    }
    list_insert(fragments, packet->fragment, packet);
    if (fragments->size == packet->fragment_count) {
        queue_push(&decoder->complete, join_fragments(id, fragments));
        map_remove(&decoder->partial, id);
        list_free(fragments);
        free(fragments);
    }
}
