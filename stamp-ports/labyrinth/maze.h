/* The grid and the requests for paths through it, as read from a file. */
#pragma once

#include <stdint.h>

#include "reader.h"
#include "vector.h"

enum { AXES = 3, MAX_CELLS = 1 << 28 };

/* A cell holds one of these or, in a router's private copy, the cost of reaching it. */
typedef int32_t cell_t;
enum { FREE = -1, OCCUPIED = -2 };

/* A place is an index into the cells. */
struct request {
    long source, destination;
    long squared_length;
    long line_number;
};

/* A layer of occupied cells surrounds the grid, so that no step needs a bounds check. */
struct maze {
    long size[AXES];
    long stride[AXES]; /* from a place to the next along each axis */
    long cell_count;
    cell_t *cells;
    struct vector requests; /* in the order of routing */
};

static long maze_place(const struct maze *maze, const long position[AXES])
{
    long place = 0;
    for (int axis = 0; axis < AXES; axis++)
        place += (position[axis] + 1) * maze->stride[axis];
    return place;
}

static cell_t *maze_copy_cells(const struct maze *maze)
{
    size_t size = maze->cell_count * sizeof(cell_t);
    return memcpy(allocate(size), maze->cells, size);
}

static void read_dimensions(struct maze *maze, struct reader *reader)
{
    maze->cell_count = 1;
    for (int axis = 0; axis < AXES; axis++) {
        maze->size[axis] = reader_integer(reader, "a dimension", 1, MAX_CELLS);
        maze->stride[axis] = maze->cell_count;
        maze->cell_count *= maze->size[axis] + 2;
        if (maze->cell_count > MAX_CELLS)
            reader_fail(reader, "the grid and its border have more than %d cells", MAX_CELLS);
    }
    maze->cells = allocate(maze->cell_count * sizeof(cell_t));
    for (long place = 0; place < maze->cell_count; place++)
        maze->cells[place] = OCCUPIED;
    for (long z = 0; z < maze->size[2]; z++)
        for (long y = 0; y < maze->size[1]; y++)
            for (long x = 0; x < maze->size[0]; x++)
                maze->cells[maze_place(maze, (long[]){x, y, z})] = FREE;
}

/* Reads the position of a wall or an endpoint, occupies it, and gives its place. */
static long read_obstacle(struct maze *maze, struct reader *reader, long position[AXES])
{
    static const char *const names[AXES] = {"an x", "a y", "a z"};
    for (int axis = 0; axis < AXES; axis++)
        position[axis] = reader_integer(reader, names[axis], 0, maze->size[axis] - 1);
    long place = maze_place(maze, position);
    maze->cells[place] = OCCUPIED;
    return place;
}

static void read_request(struct maze *maze, struct reader *reader)
{
    long from[AXES], to[AXES];
    struct request *request = allocate_zeroed(1, sizeof *request);
    request->source = read_obstacle(maze, reader, from);
    request->destination = read_obstacle(maze, reader, to);
    if (request->source == request->destination)
        reader_fail(reader, "the source and the destination are the same cell");
    for (int axis = 0; axis < AXES; axis++)
        request->squared_length += (to[axis] - from[axis]) * (to[axis] - from[axis]);
    request->line_number = reader->line_number;
    vector_push(&maze->requests, request);
}

static int longest_then_latest(const void *first, const void *second)
{
    const struct request *a = *(void *const *)first, *b = *(void *const *)second;
    if (a->squared_length != b->squared_length)
        return a->squared_length > b->squared_length ? -1 : 1;
    return (a->line_number < b->line_number) - (a->line_number > b->line_number);
}

static struct maze maze_read(const char *path)
{
    struct maze maze = {0};
    struct reader reader = reader_open(path);
    reader_expect_line(&reader, "'d' and the dimensions");
    const char *kind = reader_word(&reader, "'d'");
    if (strcmp(kind, "d") != 0)
        reader_fail(&reader, "expected 'd' and the dimensions, found '%.40s'", kind);
    read_dimensions(&maze, &reader);
    reader_expect_line_end(&reader);

    while (reader_next_line(&reader)) {
        kind = reader_word(&reader, "'p' or 'w'");
        if (strcmp(kind, "p") == 0)
            read_request(&maze, &reader);
        else if (strcmp(kind, "w") == 0)
            read_obstacle(&maze, &reader, (long[AXES]){0});
        else
            reader_fail(&reader, "expected 'p' or 'w', found '%.40s'", kind);
        reader_expect_line_end(&reader);
    }
    reader_close(&reader);
    if (maze.requests.size > 0)
        qsort(maze.requests.items, maze.requests.size, sizeof(void *), longest_then_latest);
    return maze;
}

static void maze_free(struct maze *maze)
{
    while (maze->requests.size > 0)
        free(vector_pop(&maze->requests));
    vector_free(&maze->requests);
    free(maze->cells);
}
