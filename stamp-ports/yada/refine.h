/* Ruppert's refinement of one bad triangle. All of it runs inside one section. */
#pragma once

#include "mesh.h"
#include "vector.h"

/* One thread's account of its refinements. */
struct refiner {
    struct mesh *mesh;
    struct vector new_bad; /* marked as queued, but not yet in the heap */
    long elements_added;   /* less those deleted */
};

/* The elements whose circles hold a new point, which replaces them by a fan of triangles. */
struct cavity {
    struct point point;
    struct element *split; /* the segment that the point halves; null for a circumcentre */
    struct vector triangles;
    struct element *obstacle; /* a segment that has to be halved first */
};

static bool cavity_has(const struct cavity *cavity, const struct element *element)
{
    for (long i = 0; i < cavity->triangles.size; i++)
        if (cavity->triangles.items[i] == element)
            return true;
    return element == cavity->split;
}

/* Looks across one side of a triangle of the cavity. False if the point cannot be inserted. */
static bool cavity_cross(struct cavity *cavity, const struct element *triangle, int side)
{
    struct element *neighbour = triangle->neighbours[side];
    if (cavity_has(cavity, neighbour))
        return true;
    struct point point = cavity->point;
    struct point a = side_start(triangle, side), b = side_end(triangle, side);
    bool faces_point = signed_area(a, b, point) > 0;
    if (!neighbour->is_segment) {
        const struct point *corners = neighbour->corners;
        if (!in_circle(point, corners[0], corners[1], corners[2]))
            return faces_point;
        vector_push(&cavity->triangles, neighbour);
        return true;
    }
    /* A midpoint may encroach on another segment: the new triangle there is then bad. */
    if (cavity->split || (faces_point && acuteness(point, a, b) > 0))
        return faces_point;
    cavity->obstacle = neighbour;
    return false;
}

/* Grows the cavity for a triangle's circumcentre or a segment's midpoint, breadth first. */
static bool cavity_grow(struct cavity *cavity, struct element *element)
{
    const struct point *corners = element->corners;
    if (element->is_segment) {
        cavity->point = midpoint(corners[0], corners[1]);
        cavity->split = element;
        vector_push(&cavity->triangles, element->neighbours[0]);
    } else {
        cavity->point = circumcentre(corners[0], corners[1], corners[2]);
        vector_push(&cavity->triangles, element);
    }
    for (long i = 0; i < cavity->triangles.size; i++)
        for (int side = 0; side < 3; side++)
            if (!cavity_cross(cavity, cavity->triangles.items[i], side))
                return false;
    return true;
}

/* Joins the point to each side of the cavity's border, which becomes side 0 of a new triangle. */
static struct vector fan_create(const struct cavity *cavity)
{
    struct vector fan = {0};
    for (long i = 0; i < cavity->triangles.size; i++) {
        const struct element *old = cavity->triangles.items[i];
        for (int side = 0; side < 3; side++) {
            struct element *outside = old->neighbours[side];
            if (cavity_has(cavity, outside))
                continue;
            struct element *triangle =
                triangle_create(side_start(old, side), side_end(old, side), cavity->point);
            join(triangle, 0, outside, side_facing(outside, old));
            vector_push(&fan, triangle);
        }
    }
    return fan;
}

/* Joins the fan's triangles to each other. If it is open, its two ends get the halves of the split
 * segment. Gives the number of new segments. */
static long fan_close(struct mesh *mesh, const struct vector *fan)
{
    for (long i = 0; i < fan->size; i++) {
        struct element *triangle = fan->items[i];
        struct point end = side_end(triangle, 0);
        for (long j = 0; j < fan->size; j++)
            if (same_point(end, side_start(fan->items[j], 0))) {
                join(triangle, 1, fan->items[j], 2);
                break;
            }
    }
    long segments = 0;
    for (long i = 0; i < fan->size; i++) {
        struct element *triangle = fan->items[i];
        for (int side = 1; side < 3; side++)
            if (!triangle->neighbours[side]) {
                mesh_add_segment(mesh, triangle, side);
                segments++;
            }
    }
    return segments;
}

static void retriangulate(struct refiner *refiner, const struct cavity *cavity)
{
    struct mesh *mesh = refiner->mesh;
    struct vector fan = fan_create(cavity);
    long added = fan.size + fan_close(mesh, &fan);
    for (long i = 0; i < fan.size; i++) {
        struct element *triangle = fan.items[i];
        if (is_bad(mesh, triangle)) {
            triangle->queued = true;
            vector_push(&refiner->new_bad, triangle);
        }
    }
    vector_free(&fan);

    for (long i = 0; i < cavity->triangles.size; i++)
        mesh_delete(mesh, cavity->triangles.items[i]);
    if (cavity->split)
        mesh_delete(mesh, cavity->split);
    refiner->elements_added += added - cavity->triangles.size - (cavity->split != NULL);
}

/* Inserts the element's centre, or halves the segment in its way. False if neither can be done:
 * the mesh was not Delaunay, or its triangles have shrunk to the size of rounding errors. */
static bool insert_point(struct refiner *refiner, struct element *element)
{
    struct cavity cavity = {0};
    bool grown = cavity_grow(&cavity, element);
    if (grown)
        retriangulate(refiner, &cavity);
    vector_free(&cavity.triangles);
    return grown || (cavity.obstacle && insert_point(refiner, cavity.obstacle));
}

/* Inserts points until the queued triangle is deleted; false if that fails. */
static bool refine(struct refiner *refiner, struct element *triangle)
{
    while (!triangle->deleted) {
        struct element *segment = encroached_segment(triangle);
        if (!insert_point(refiner, segment ? segment : triangle))
            return false;
    }
    return true;
}
