/* A mesh of elements: triangles, and the segments of its boundary. */
#pragma once

#include <stdint.h>

#include "allocate.h"
#include "geometry.h"
#include "map.h"

/* Side i runs from corner i to the next, and has neighbour i across it. A triangle's corners run
 * anticlockwise. A segment has one side, which runs as in the triangle beside it. */
struct element {
    struct point corners[3];
    struct element *neighbours[3];
    bool is_segment;
    bool deleted;
    bool queued;  /* as bad: whoever takes it from the heap frees it, should it be deleted */
    bool visited; /* by the final check */
};

struct mesh {
    struct map boundary; /* the set of segments, keyed by address */
    double min_tangent;  /* of the least angle allowed */
};

static inline int side_count(const struct element *element)
{
    return element->is_segment ? 1 : 3;
}

static inline struct point side_start(const struct element *element, int side)
{
    return element->corners[side];
}

static inline struct point side_end(const struct element *element, int side)
{
    return element->corners[(side + 1) % 3];
}

static inline struct point side_apex(const struct element *triangle, int side)
{
    return triangle->corners[(side + 2) % 3];
}

/* The side of `element` that has `neighbour` across it; -1 if there is none. */
static int side_facing(const struct element *element, const struct element *neighbour)
{
    for (int side = 0; side < 3; side++)
        if (element->neighbours[side] == neighbour)
            return side;
    return -1;
}

static void join(struct element *a, int side_of_a, struct element *b, int side_of_b)
{
    a->neighbours[side_of_a] = b;
    b->neighbours[side_of_b] = a;
}

static struct element *triangle_create(struct point a, struct point b, struct point c)
{
    struct element *triangle = allocate(sizeof *triangle);
    *triangle = (struct element){.corners = {a, b, c}};
    return triangle;
}

/* Puts a new segment along one side of a triangle. */
static void mesh_add_segment(struct mesh *mesh, struct element *triangle, int side)
{
    struct element *segment = allocate(sizeof *segment);
    *segment = (struct element){.corners = {side_start(triangle, side), side_end(triangle, side)},
                                .is_segment = true};
    join(triangle, side, segment, 0);
    map_insert(&mesh->boundary, (intptr_t)segment, segment);
}

static void mesh_delete(struct mesh *mesh, struct element *element)
{
    if (element->is_segment)
        map_remove(&mesh->boundary, (intptr_t)element);
    if (element->queued)
        element->deleted = true;
    else
        free(element);
}

static double triangle_area(const struct element *triangle)
{
    return signed_area(triangle->corners[0], triangle->corners[1], triangle->corners[2]);
}

/* The segment that an obtuse angle of the triangle faces; null if there is none. */
static struct element *encroached_segment(const struct element *triangle)
{
    for (int side = 0; side < 3; side++) {
        struct point apex = side_apex(triangle, side);
        if (acuteness(apex, side_start(triangle, side), side_end(triangle, side)) < 0)
            return triangle->neighbours[side]->is_segment ? triangle->neighbours[side] : NULL;
    }
    return NULL;
}

static bool is_skinny(const struct mesh *mesh, const struct element *triangle)
{
    struct point a = triangle->corners[0], b = triangle->corners[1], c = triangle->corners[2];
    double tangent = mesh->min_tangent;
    return angle_is_below(a, b, c, tangent) || angle_is_below(b, c, a, tangent) ||
           angle_is_below(c, a, b, tangent);
}

static bool is_bad(const struct mesh *mesh, const struct element *triangle)
{
    return is_skinny(mesh, triangle) || encroached_segment(triangle);
}
