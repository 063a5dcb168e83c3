/* Lee's algorithm: one thread's search for a path, in its private copy of the grid. */
#pragma once

#include "maze.h"
#include "pure.h"
#include "queue.h"

struct costs {
    long step[AXES];
    long bend;
};

struct path {
    const struct request *request;
    long length;
    long places[]; /* from the destination to the source */
};

struct router {
    const struct maze *maze;
    struct costs costs;
    cell_t *labels;
    struct queue frontier;
    struct vector trail; /* the labels on the last path found, from its destination on */
};

static struct router router_create(const struct maze *maze, struct costs costs)
{
    return (struct router){
        .maze = maze, .costs = costs, .labels = allocate(maze->cell_count * sizeof(cell_t))};
}

static void router_free(struct router *router)
{
    free(router->labels);
    queue_free(&router->frontier);
    vector_free(&router->trail);
}

static inline void reach(struct queue *frontier, cell_t *cell, cell_t cost)
{
    if (*cell == FREE || *cell > cost) {
        *cell = cost;
        queue_push(frontier, cell);
    }
}

/* Labels cells with their cost from the source; false if the destination is out of reach. */
static bool expand(struct router *router, cell_t *source, cell_t *destination)
{
    struct queue *frontier = &router->frontier;
    frontier->popped = frontier->pushed;
    *source = 0;
    *destination = FREE;
    for (cell_t *cell = source; cell != destination; cell = queue_pop(frontier)) {
        if (!cell)
            return false;
        for (int axis = 0; axis < AXES; axis++) {
            cell_t cost = *cell + router->costs.step[axis];
            reach(frontier, cell + router->maze->stride[axis], cost);
            reach(frontier, cell - router->maze->stride[axis], cost);
        }
    }
    return true;
}

/* The offset of the neighbour to go back through, or 0 if `bend_cost` rules them all out. */
static long step_back(const struct maze *maze, const cell_t *cell, long last_step, long bend_cost)
{
    long chosen = 0;
    for (int sign = 1; sign >= -1; sign -= 2)
        for (int axis = 0; axis < AXES; axis++) {
            long step = sign * maze->stride[axis];
            if (cell[step] >= 0 && cell[step] + (step == last_step ? 0 : bend_cost) <= cell[chosen])
                chosen = step;
        }
    return chosen;
}

/* Cannot get stuck: the neighbour that labelled a cell is cheaper than any on the trail. */
static void trace_back(struct router *router, cell_t *cell)
{
    router->trail.size = 0;
    vector_push(&router->trail, cell);
    for (long last_step = 0; *cell > 0;) {
        long step = step_back(router->maze, cell, last_step, router->costs.bend);
        last_step = step ? step : step_back(router->maze, cell, last_step, 0);
        *cell = OCCUPIED;
        cell += last_step;
        vector_push(&router->trail, cell);
    }
}

/* Leaves a path in the router's trail; false if there is none.
 *
 * Tracking the copy would make all concurrent routings conflict, so this is pure, and in a
 * transaction the copy may be stale. That is harmless: cells only go from free to occupied, and
 * the section reads the path's cells again. */
PURE static bool router_search(struct router *router, const struct request *request)
{
    memcpy(router->labels, router->maze->cells, router->maze->cell_count * sizeof(cell_t));
    cell_t *destination = &router->labels[request->destination];
    if (!expand(router, &router->labels[request->source], destination))
        return false;
    trace_back(router, destination);
    return true;
}

static inline long router_place(const struct router *router, long index)
{
    return (cell_t *)router->trail.items[index] - router->labels;
}

static struct path *router_copy_path(const struct router *router, const struct request *request)
{
    struct path *path = allocate(sizeof *path + router->trail.size * sizeof *path->places);
    path->request = request;
    path->length = router->trail.size;
    for (long i = 0; i < path->length; i++)
        path->places[i] = router_place(router, i);
    return path;
}
