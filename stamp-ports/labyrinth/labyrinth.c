/* labyrinth: routes disjoint paths through a grid. Nearly all of the time is in long sections. */
#include <adaptive_lock.h>

#include "flags.h"
#include "router.h"
#include "team.h"

enum { MAX_COST = 1000 };
enum outcome { ROUTED, UNREACHABLE, OVERTAKEN };

struct routing {
    struct maze maze;
    struct costs costs;
    OWN_CACHE_LINE struct queue pending; /* of requests */
    struct vector paths;
};

static OWN_CACHE_LINE al_t lock;

static const struct request *take_request(struct routing *routing)
{
    const struct request *request;
    atomic (lock) {
        request = queue_pop(&routing->pending);
    }
    return request;
}

/* Occupies all of the interior of the router's path, or none if another path has got there. */
static bool claim_path(cell_t *cells, const struct router *router)
{
    long last = router->trail.size - 1;
    for (long i = 1; i < last; i++)
        if (cells[router_place(router, i)] != FREE)
            return false;
    for (long i = 1; i < last; i++)
        cells[router_place(router, i)] = OCCUPIED;
    return true;
}

static enum outcome try_to_route(cell_t *cells, struct router *router,
                                 const struct request *request)
{
    enum outcome outcome;
    atomic (lock) {
        if (router_search(router, request))
            outcome = claim_path(cells, router) ? ROUTED : OVERTAKEN;
        else
            outcome = UNREACHABLE;
    }
    return outcome;
}

static void publish_paths(struct routing *routing, const struct vector *paths)
{
    atomic (lock) {
        for (long i = 0; i < paths->size; i++)
            vector_push(&routing->paths, paths->items[i]);
    }
}

static void route_requests(const struct worker *worker)
{
    struct routing *routing = worker->shared;
    struct router router = router_create(&routing->maze, routing->costs);
    struct vector paths = {0};
    for (const struct request *request; (request = take_request(routing));) {
        enum outcome outcome;
        do
            outcome = try_to_route(routing->maze.cells, &router, request);
        while (outcome == OVERTAKEN);
        if (outcome == ROUTED)
            vector_push(&paths, router_copy_path(&router, request));
    }
    publish_paths(routing, &paths);
    vector_free(&paths);
    router_free(&router);
}

static bool are_adjacent(const struct maze *maze, long a, long b)
{
    long distance = labs(a - b);
    return distance == maze->stride[0] || distance == maze->stride[1] ||
           distance == maze->stride[2];
}

/* Writes `number` into the interior of the path, in `drawing`. */
static void verify_path(const struct maze *maze, const struct path *path, cell_t *drawing,
                        cell_t number)
{
    const struct request *request = path->request;
    long last = path->length - 1;
    verify(path->places[0] == request->destination && path->places[last] == request->source,
           "the path for line %ld does not join its endpoints", request->line_number);
    for (long i = 1; i <= last; i++)
        verify(are_adjacent(maze, path->places[i - 1], path->places[i]),
               "the path for line %ld has a gap", request->line_number);
    for (long i = 1; i < last; i++) {
        verify(drawing[path->places[i]] == FREE, "the path for line %ld crosses an occupied cell",
               request->line_number);
        drawing[path->places[i]] = number;
    }
}

/* `drawing` is the grid as it was before routing, and gets the paths, numbered from 1. */
static void verify_routing(const struct routing *routing, cell_t *drawing)
{
    const struct maze *maze = &routing->maze;
    for (long i = 0; i < routing->paths.size; i++)
        verify_path(maze, routing->paths.items[i], drawing, i + 1);
    for (long place = 0; place < maze->cell_count; place++)
        verify((drawing[place] == FREE) == (maze->cells[place] == FREE),
               "the shared grid does not match the paths");
}

static void print_drawing(const struct maze *maze, const cell_t *drawing)
{
    for (long z = 0; z < maze->size[2]; z++) {
        printf("[z = %ld]\n", z);
        for (long y = 0; y < maze->size[1]; y++) {
            for (long x = 0; x < maze->size[0]; x++) {
                cell_t cell = drawing[maze_place(maze, (long[]){x, y, z})];
                if (cell > 0)
                    printf(" %3d", cell);
                else
                    printf(" %3c", cell == FREE ? '.' : '#');
            }
            putchar('\n');
        }
    }
}

int main(int argc, char **argv)
{
    const char *path = NULL;
    struct costs costs = {.step = {1, 1, 2}, .bend = 1};
    long threads = 1;
    bool print_grid = false;
    const struct flag flags[] = {
        {'i', "maze file", .text = &path},
        {'x', "cost of a step in x", .integer = &costs.step[0], .least = 1, .most = MAX_COST},
        {'y', "cost of a step in y", .integer = &costs.step[1], .least = 1, .most = MAX_COST},
        {'z', "cost of a step in z", .integer = &costs.step[2], .least = 1, .most = MAX_COST},
        {'b', "cost of a bend", .integer = &costs.bend, .least = 0, .most = MAX_COST},
        {'p', "print the grid", .present = &print_grid},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);
    if (!path)
        fail("-i (maze file) is required");

    struct routing routing = {.maze = maze_read(path), .costs = costs};
    struct maze *maze = &routing.maze;
    for (int axis = 0; axis < AXES; axis++)
        if (costs.step[axis] * maze->cell_count > INT32_MAX)
            fail("-%c is too high for %s: a path's cost could overflow", "xyz"[axis], path);
    for (long i = 0; i < maze->requests.size; i++)
        queue_push(&routing.pending, maze->requests.items[i]);
    cell_t *drawing = maze_copy_cells(maze);
    printf("dimensions: %ld x %ld x %ld\n", maze->size[0], maze->size[1], maze->size[2]);
    printf("paths requested: %ld\n", maze->requests.size);

    double seconds = team_run(threads, route_requests, &routing);

    printf("paths routed: %ld\n", routing.paths.size);
    print_time(seconds);
    verify_routing(&routing, drawing);
    if (print_grid)
        print_drawing(maze, drawing);
    puts("verified");

    free(drawing);
    while (routing.paths.size > 0)
        free(vector_pop(&routing.paths));
    vector_free(&routing.paths);
    queue_free(&routing.pending);
    maze_free(maze);
}
