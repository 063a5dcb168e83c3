/* The check of a refined mesh. */
#pragma once

#include <math.h>

#include "fail.h"
#include "mesh.h"
#include "vector.h"

static void visit(struct vector *elements, struct element *element)
{
    if (!element->visited)
        vector_push(elements, element);
    element->visited = true;
}

static void verify_side(const struct element *element, int side)
{
    const struct element *neighbour = element->neighbours[side];
    verify(neighbour && !neighbour->deleted, "an element has lost a neighbour");
    int facing = side_facing(neighbour, element);
    verify(facing >= 0, "an element is not its neighbour's neighbour");
    struct point start = side_start(neighbour, facing), end = side_end(neighbour, facing);
    bool same_way = element->is_segment || neighbour->is_segment;
    verify(same_point(side_start(element, side), same_way ? start : end) &&
               same_point(side_end(element, side), same_way ? end : start),
           "two neighbours do not share a side");
}

/* All elements that can be reached from the boundary. */
static struct vector traverse(const struct mesh *mesh)
{
    struct vector elements = {0};
    map_for_each (node, &mesh->boundary)
        visit(&elements, node->value);
    long segments = elements.size;
    for (long i = 0; i < elements.size; i++) {
        const struct element *element = elements.items[i];
        verify(element->is_segment == (i < segments), "the boundary set is not the segments");
        for (int side = 0; side < side_count(element); side++) {
            verify_side(element, side);
            visit(&elements, element->neighbours[side]);
        }
    }
    return elements;
}

/* Takes the mesh apart as well. */
static void verify_mesh(struct mesh *mesh, long element_count, double initial_area)
{
    verify(map_is_valid(&mesh->boundary), "the boundary set is not a red-black tree");
    struct vector elements = traverse(mesh);
    verify(elements.size == element_count, "the mesh has %ld elements, not %ld", elements.size,
           element_count);
    double area = 0;
    for (long i = 0; i < elements.size; i++) {
        const struct element *element = elements.items[i];
        if (element->is_segment)
            continue;
        verify(triangle_area(element) > 0, "a triangle is inside out");
        verify(!is_bad(mesh, element), "a bad triangle is left at (%g, %g)", element->corners[0].x,
               element->corners[0].y);
        area += triangle_area(element);
    }
    verify(fabs(area - initial_area) <= 1e-9 * initial_area, "the area went from %.12g to %.12g",
           initial_area, area);

    while (elements.size > 0)
        mesh_delete(mesh, vector_pop(&elements));
    vector_free(&elements);
}
