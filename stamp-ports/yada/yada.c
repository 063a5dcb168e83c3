/* yada: Delaunay mesh refinement. Most of the time is in long sections that allocate and free. */
#include <adaptive_lock.h>

#include "check.h"
#include "flags.h"
#include "heap.h"
#include "load.h"
#include "random.h"
#include "refine.h"
#include "team.h"

/* With a higher least angle, Ruppert's algorithm may never end. */
enum { MAX_ANGLE = 30 };

struct refinement {
    struct mesh mesh;
    OWN_CACHE_LINE struct heap bad;
    long element_count, processed;
};

static OWN_CACHE_LINE al_t lock;

static void queue_bad(struct heap *bad, struct element *triangle)
{
    heap_push(bad, encroached_segment(triangle) != NULL, triangle);
}

static struct element *take_bad(struct heap *bad)
{
    struct element *triangle;
    atomic (lock) {
        triangle = heap_pop(bad);
    }
    return triangle;
}

static bool is_deleted(const struct element *triangle)
{
    bool deleted;
    atomic (lock) {
        deleted = triangle->deleted;
    }
    return deleted;
}

static void refine_or_fail(struct refiner *refiner, struct element *triangle)
{
    bool refined;
    atomic (lock) {
        refined = refine(refiner, triangle);
    }
    if (!refined)
        fail("cannot refine the mesh at (%g, %g): it is not Delaunay there, or its boundary has "
             "too sharp a corner",
             triangle->corners[0].x, triangle->corners[0].y);
}

/* Clears the triangle's mark, and frees it if the mesh has let go of it too. */
static void release(struct element *triangle)
{
    bool deleted;
    atomic (lock) {
        triangle->queued = false;
        deleted = triangle->deleted;
    }
    if (deleted)
        free(triangle);
}

static void queue_new_bad(struct heap *bad, struct vector *triangles)
{
    atomic (lock) {
        for (long i = 0; i < triangles->size; i++) {
            struct element *triangle = triangles->items[i];
            if (triangle->deleted)
                free(triangle);
            else
                queue_bad(bad, triangle);
        }
    }
    triangles->size = 0;
}

static void add_totals(struct refinement *refinement, long elements_added, long processed)
{
    atomic (lock) {
        refinement->element_count += elements_added;
        refinement->processed += processed;
    }
}

static void refine_bad_triangles(const struct worker *worker)
{
    struct refinement *refinement = worker->shared;
    struct refiner refiner = {.mesh = &refinement->mesh};
    long processed = 0;
    for (struct element *triangle; (triangle = take_bad(&refinement->bad));) {
        if (is_deleted(triangle)) {
            free(triangle);
            continue;
        }
        refine_or_fail(&refiner, triangle);
        release(triangle);
        queue_new_bad(&refinement->bad, &refiner.new_bad);
        processed++;
    }
    add_totals(refinement, refiner.elements_added, processed);
    vector_free(&refiner.new_bad);
}

/* Loads the mesh, queues its bad triangles in random order, and gives its area. */
static double prepare(struct refinement *refinement, const char *prefix)
{
    struct vector triangles = mesh_load(&refinement->mesh, prefix);
    refinement->element_count = triangles.size;
    map_for_each (segment, &refinement->mesh.boundary)
        refinement->element_count++;

    struct random random;
    random_seed(&random, 0);
    random_shuffle(&random, triangles.items, triangles.size);
    double area = 0;
    for (long i = 0; i < triangles.size; i++) {
        struct element *triangle = triangles.items[i];
        area += triangle_area(triangle);
        triangle->queued = is_bad(&refinement->mesh, triangle);
        if (triangle->queued)
            queue_bad(&refinement->bad, triangle);
    }
    vector_free(&triangles);
    return area;
}

int main(int argc, char **argv)
{
    const char *prefix = NULL;
    double angle = 20;
    long threads = 1;
    const struct flag flags[] = {
        {'i', "prefix of the .node, .ele and .poly files", .text = &prefix},
        {'a', "least angle in degrees", .real = &angle, .least = 0, .most = MAX_ANGLE},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);
    if (!prefix)
        fail("-i (prefix of the .node, .ele and .poly files) is required");

    struct refinement refinement = {.mesh.min_tangent = tan(angle * M_PI / 180)};
    double area = prepare(&refinement, prefix);
    printf("initial elements: %ld\n", refinement.element_count);
    printf("initial bad: %ld\n", refinement.bad.size);

    double seconds = team_run(threads, refine_bad_triangles, &refinement);

    printf("final elements: %ld\n", refinement.element_count);
    printf("processed: %ld\n", refinement.processed);
    print_time(seconds);
    verify_mesh(&refinement.mesh, refinement.element_count, area);
    puts("verified");
    heap_free(&refinement.bad);
}
