/* Reads a mesh from Triangle's three files: PREFIX.node, PREFIX.ele and PREFIX.poly. */
#pragma once

#include "mesh.h"
#include "reader.h"
#include "vector.h"

enum { MAX_RECORDS = 1 << 28 };

/* Beyond this, the fourth powers in `in_circle` could overflow. */
#define MAX_COORDINATE 1e60

/* One side of a triangle, running between two vertex ids. */
struct side {
    struct element *triangle;
    int index;
    long from, to;
    long line_number;
    struct side *next; /* with the same `from` */
};

struct vertex {
    struct point point;
    struct side *sides; /* those that start here */
};

struct loader {
    struct mesh *mesh;
    struct vector vertices; /* by id, less 1 */
    struct vector *triangles;
};

static struct vertex *vertex_at(const struct loader *loader, long id)
{
    return loader->vertices.items[id - 1];
}

static struct side *find_side(const struct loader *loader, long from, long to)
{
    struct side *side = vertex_at(loader, from)->sides;
    while (side && side->to != to)
        side = side->next;
    return side;
}

static void read_constant(struct reader *reader, const char *what, long expected)
{
    const char *word = reader_word(reader, what);
    long value;
    if (!parse_integer(word, &value) || value != expected)
        reader_fail(reader, "expected %ld as %s, found '%.40s'", expected, what, word);
}

static long read_count(struct reader *reader, const char *what)
{
    reader_expect_line(reader, what);
    return reader_integer(reader, what, 1, MAX_RECORDS);
}

static void start_record(struct reader *reader, const char *what, long id)
{
    reader_expect_line(reader, what);
    read_constant(reader, "the id", id);
}

static void expect_file_end(struct reader *reader)
{
    if (reader_next_line(reader))
        reader_fail(reader, "expected the end of the file, found more than its header counts");
}

static long read_vertex_id(const struct loader *loader, struct reader *reader)
{
    return reader_integer(reader, "a vertex", 1, loader->vertices.size);
}

static double read_coordinate(struct reader *reader)
{
    double coordinate = reader_real(reader, "a coordinate");
    if (fabs(coordinate) > MAX_COORDINATE)
        reader_fail(reader, "the coordinate %g is beyond %g", coordinate, MAX_COORDINATE);
    return coordinate;
}

static void read_vertices(struct loader *loader, struct reader *reader)
{
    long count = read_count(reader, "the number of vertices");
    read_constant(reader, "the dimension", 2);
    for (long id = 1; id <= count; id++) {
        start_record(reader, "a vertex", id);
        struct vertex *vertex = allocate_zeroed(1, sizeof *vertex);
        vertex->point.x = read_coordinate(reader);
        vertex->point.y = read_coordinate(reader);
        vector_push(&loader->vertices, vertex);
    }
    expect_file_end(reader);
}

/* Records a side, and joins it to the one that runs the other way if that is known. */
static void add_side(struct loader *loader, struct reader *reader, struct side side)
{
    const struct side *same = find_side(loader, side.from, side.to);
    if (same)
        reader_fail(reader, "the triangle overlaps the one on line %ld", same->line_number);
    const struct side *opposite = find_side(loader, side.to, side.from);
    if (opposite)
        join(side.triangle, side.index, opposite->triangle, opposite->index);

    struct vertex *start = vertex_at(loader, side.from);
    side.line_number = reader->line_number;
    side.next = start->sides;
    start->sides = allocate(sizeof side);
    *start->sides = side;
}

static void read_triangle(struct loader *loader, struct reader *reader)
{
    long a = read_vertex_id(loader, reader);
    long b = read_vertex_id(loader, reader);
    long c = read_vertex_id(loader, reader);
    double area = signed_area(vertex_at(loader, a)->point, vertex_at(loader, b)->point,
                              vertex_at(loader, c)->point);
    if (area == 0 || a == b || b == c || c == a)
        reader_fail(reader, "the triangle has no area");

    long ids[3] = {a, area > 0 ? b : c, area > 0 ? c : b};
    struct element *triangle =
        triangle_create(vertex_at(loader, ids[0])->point, vertex_at(loader, ids[1])->point,
                        vertex_at(loader, ids[2])->point);
    vector_push(loader->triangles, triangle);
    for (int i = 0; i < 3; i++)
        add_side(loader, reader,
                 (struct side){triangle, .index = i, .from = ids[i], .to = ids[(i + 1) % 3]});
}

static void read_triangles(struct loader *loader, struct reader *reader)
{
    long count = read_count(reader, "the number of triangles");
    read_constant(reader, "the number of corners", 3);
    for (long id = 1; id <= count; id++) {
        start_record(reader, "a triangle", id);
        read_triangle(loader, reader);
    }
    expect_file_end(reader);
}

static void read_segment(struct loader *loader, struct reader *reader)
{
    long a = read_vertex_id(loader, reader);
    long b = read_vertex_id(loader, reader);
    const struct side *side = find_side(loader, a, b);
    if (!side)
        side = find_side(loader, b, a);
    if (!side)
        reader_fail(reader, "no triangle has a side from %ld to %ld", a, b);
    const struct element *neighbour = side->triangle->neighbours[side->index];
    if (neighbour)
        reader_fail(reader, "the segment from %ld to %ld is %s", a, b,
                    neighbour->is_segment ? "listed twice" : "not on the boundary");
    mesh_add_segment(loader->mesh, side->triangle, side->index);
}

static void read_segments(struct loader *loader, struct reader *reader)
{
    reader_expect_line(reader, "a header");
    read_constant(reader, "the number of vertices", 0);
    read_constant(reader, "the dimension", 2);
    long count = read_count(reader, "the number of segments");
    for (long id = 1; id <= count; id++) {
        start_record(reader, "a segment", id);
        read_segment(loader, reader);
    }
    reader_expect_line(reader, "the number of holes");
    read_constant(reader, "the number of holes", 0);
}

static void read_file(struct loader *loader, const char *prefix, const char *extension,
                      void (*read_contents)(struct loader *, struct reader *))
{
    char *path = allocate(strlen(prefix) + strlen(extension) + 1);
    struct reader reader = reader_open(strcat(strcpy(path, prefix), extension));
    read_contents(loader, &reader);
    reader_close(&reader);
    free(path);
}

/* Frees the vertex, once it is sure that each of its sides has a neighbour. */
static void finish_vertex(struct vertex *vertex, const char *prefix)
{
    for (struct side *side = vertex->sides, *next; side; side = next) {
        if (!side->triangle->neighbours[side->index])
            fail("%s.ele:%ld: the side from %ld to %ld has neither a triangle nor a segment beyond",
                 prefix, side->line_number, side->from, side->to);
        next = side->next;
        free(side);
    }
    free(vertex);
}

/* Fills an empty mesh, and gives its triangles. */
static struct vector mesh_load(struct mesh *mesh, const char *prefix)
{
    struct vector triangles = {0};
    struct loader loader = {.mesh = mesh, .triangles = &triangles};
    read_file(&loader, prefix, ".node", read_vertices);
    read_file(&loader, prefix, ".ele", read_triangles);
    read_file(&loader, prefix, ".poly", read_segments);
    for (long i = 0; i < loader.vertices.size; i++)
        finish_vertex(loader.vertices.items[i], prefix);
    vector_free(&loader.vertices);
    return triangles;
}
