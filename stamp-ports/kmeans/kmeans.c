/* kmeans: Lloyd's clustering. The sections are short, and most of the time is spent outside. */
#include <adaptive_lock.h>

#include "flags.h"
#include "points.h"
#include "random.h"
#include "team.h"

enum { CHUNK = 3, MAX_PASSES = 501, MAX_CLUSTERS = 1 << 20, CENTRE_SEED = 7, CACHE_LINE = 64 };

/* The points that have joined one cluster in this pass. */
struct tally {
    long members;
    float sums[];
};

struct clustering {
    const struct points *points;
    long cluster_count;
    float *centres;
    struct tally **tallies;
    int *cluster_of; /* for each point */
    double threshold;
    long passes;
    bool settled;
};

static OWN_CACHE_LINE al_t tally_lock;
static OWN_CACHE_LINE al_t next_point_lock;
static OWN_CACHE_LINE al_t reassigned_lock;
static OWN_CACHE_LINE long next_point;
static OWN_CACHE_LINE long reassigned;

static float *centre_at(const struct clustering *clustering, long cluster)
{
    return &clustering->centres[cluster * clustering->points->dimensions];
}

static float squared_distance(const float *a, const float *b, long dimensions)
{
    float sum = 0;
    for (long d = 0; d < dimensions; d++)
        sum += (a[d] - b[d]) * (a[d] - b[d]);
    return sum;
}

/* An empty cluster's centre is NaN, which is never nearest. */
static int nearest_centre(const struct clustering *clustering, const float *point)
{
    int nearest = 0;
    float least = INFINITY;
    for (int cluster = 0; cluster < clustering->cluster_count; cluster++) {
        float distance =
            squared_distance(point, centre_at(clustering, cluster), clustering->points->dimensions);
        if (distance < 0.99999f * least) {
            least = distance;
            nearest = cluster;
        }
    }
    return nearest;
}

static void tally_point(struct tally *tally, const float *point, long dimensions)
{
    atomic (tally_lock) {
        tally->members++;
        for (long d = 0; d < dimensions; d++)
            tally->sums[d] += point[d];
    }
}

static long take_chunk(void)
{
    long first;
    atomic (next_point_lock) {
        first = next_point;
        next_point = first + CHUNK;
    }
    return first;
}

static void count_reassigned(long count)
{
    atomic (reassigned_lock) {
        reassigned += count;
    }
}

static void assign_points(const struct clustering *clustering)
{
    const struct points *points = clustering->points;
    long moved = 0;
    for (long first; (first = take_chunk()) < points->count;)
        for (long i = first; i < first + CHUNK && i < points->count; i++) {
            int cluster = nearest_centre(clustering, point_at(points, i));
            if (clustering->cluster_of[i] != cluster) {
                clustering->cluster_of[i] = cluster;
                moved++;
            }
            tally_point(clustering->tallies[cluster], point_at(points, i), points->dimensions);
        }
    count_reassigned(moved);
}

static size_t tally_size(long dimensions)
{
    size_t size = sizeof(struct tally) + dimensions * sizeof(float);
    return (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

/* Runs alone, between barriers. The last pass's tallies are kept for the check. */
static void finish_pass(struct clustering *clustering)
{
    const struct points *points = clustering->points;
    clustering->settled = ++clustering->passes == MAX_PASSES ||
                          (double)reassigned / points->count <= clustering->threshold;
    for (long cluster = 0; cluster < clustering->cluster_count; cluster++) {
        struct tally *tally = clustering->tallies[cluster];
        for (long d = 0; d < points->dimensions; d++)
            centre_at(clustering, cluster)[d] =
                tally->members ? tally->sums[d] / tally->members : NAN;
        if (!clustering->settled)
            memset(tally, 0, tally_size(points->dimensions));
    }
    next_point = reassigned = 0;
}

static void run_passes(const struct worker *worker)
{
    struct clustering *clustering = worker->shared;
    while (!clustering->settled) {
        assign_points(clustering);
        team_barrier(worker);
        if (worker->id == 0)
            finish_pass(clustering);
        team_barrier(worker);
    }
}

static struct clustering clustering_create(const struct points *points, long cluster_count,
                                           double threshold)
{
    struct clustering clustering = {
        .points = points,
        .cluster_count = cluster_count,
        .centres = allocate_zeroed(cluster_count * points->dimensions, sizeof(float)),
        .tallies = allocate_zeroed(cluster_count, sizeof(struct tally *)),
        .cluster_of = allocate_zeroed(points->count, sizeof(int)),
        .threshold = threshold,
    };
    for (long i = 0; i < points->count; i++)
        clustering.cluster_of[i] = -1;

    struct random random;
    random_seed(&random, CENTRE_SEED);
    for (long cluster = 0; cluster < cluster_count; cluster++) {
        const float *drawn = point_at(points, random_below(&random, points->count));
        memcpy(centre_at(&clustering, cluster), drawn, points->dimensions * sizeof(float));
        struct tally *tally = aligned_alloc(CACHE_LINE, tally_size(points->dimensions));
        if (!tally)
            out_of_memory();
        clustering.tallies[cluster] = memset(tally, 0, tally_size(points->dimensions));
    }
    return clustering;
}

static void clustering_free(struct clustering *clustering)
{
    for (long cluster = 0; cluster < clustering->cluster_count; cluster++)
        free(clustering->tallies[cluster]);
    free(clustering->tallies);
    free(clustering->centres);
    free(clustering->cluster_of);
}

/* Adds the members up again, and gives their number. */
static long verify_cluster(const struct clustering *clustering, long cluster)
{
    const struct points *points = clustering->points;
    double *sums = allocate_zeroed(points->dimensions, sizeof *sums);
    double *magnitudes = allocate_zeroed(points->dimensions, sizeof *magnitudes);
    long members = 0;
    for (long i = 0; i < points->count; i++) {
        if (clustering->cluster_of[i] != cluster)
            continue;
        members++;
        for (long d = 0; d < points->dimensions; d++) {
            sums[d] += point_at(points, i)[d];
            magnitudes[d] += fabs(point_at(points, i)[d]);
        }
    }
    verify(clustering->tallies[cluster]->members == members,
           "cluster %ld counted %ld members, but has %ld", cluster,
           clustering->tallies[cluster]->members, members);
    for (long d = 0; members > 0 && d < points->dimensions; d++) {
        /* The most that rounding can move a single-precision mean, in any order of summing. */
        double tolerance = FLT_EPSILON * magnitudes[d] + FLT_MIN;
        verify(fabs(centre_at(clustering, cluster)[d] - sums[d] / members) <= tolerance,
               "centre %ld is not the mean of its members", cluster);
    }
    free(sums);
    free(magnitudes);
    return members;
}

static void verify_clustering(const struct clustering *clustering)
{
    long members = 0;
    for (long cluster = 0; cluster < clustering->cluster_count; cluster++)
        members += verify_cluster(clustering, cluster);
    verify(members == clustering->points->count, "the clusters hold %ld of %ld points", members,
           clustering->points->count);
}

static void print_clustering(const struct clustering *clustering)
{
    const struct points *points = clustering->points;
    for (long cluster = 0; cluster < clustering->cluster_count; cluster++) {
        printf("%ld", cluster);
        for (long d = 0; d < points->dimensions; d++)
            printf(" %f", centre_at(clustering, cluster)[d]);
        putchar('\n');
    }
    double squares = 0;
    for (long i = 0; i < points->count; i++)
        squares += squared_distance(point_at(points, i),
                                    centre_at(clustering, clustering->cluster_of[i]),
                                    points->dimensions);
    printf("passes: %ld\n", clustering->passes);
    printf("sum of squares: %.6g\n", squares);
}

int main(int argc, char **argv)
{
    const char *path = NULL;
    long least = 4, most = 13, threads = 1;
    double threshold = 0.001;
    bool binary = false, keep_scale = false;
    const struct flag flags[] = {
        {'i', "file of points", .text = &path},
        {'b', "the file is binary", .present = &binary},
        {'n', "least cluster count", .integer = &least, .least = 1, .most = MAX_CLUSTERS},
        {'m', "greatest cluster count", .integer = &most, .least = 1, .most = MAX_CLUSTERS},
        {'t', "threshold", .real = &threshold, .least = 0, .most = 1},
        {'z', "skip normalisation", .present = &keep_scale},
        {'p', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);
    if (!path)
        fail("-i (file of points) is required");
    if (least > most)
        fail("-n (least cluster count) is %ld, above -m (greatest), which is %ld", least, most);

    struct points points = binary ? points_read_binary(path) : points_read_text(path);
    if (!keep_scale)
        points_normalise(&points);

    double seconds = 0;
    for (long cluster_count = least; cluster_count <= most; cluster_count++) {
        struct clustering clustering = clustering_create(&points, cluster_count, threshold);
        seconds += team_run(threads, run_passes, &clustering);
        verify_clustering(&clustering);
        if (cluster_count == most)
            print_clustering(&clustering);
        clustering_free(&clustering);
    }
    print_time(seconds);
    puts("verified");
    free(points.coordinates);
}
