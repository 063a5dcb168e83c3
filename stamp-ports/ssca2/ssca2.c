/* ssca2: builds a graph's adjacency arrays from a list of edges (kernel 1 of SSCA#2). */
#include <adaptive_lock.h>

#include "edges.h"
#include "flags.h"
#include "graph.h"
#include "list.h"
#include "team.h"

static al_t lock OWN_CACHE_LINE;
static struct edge_list input OWN_CACHE_LINE;
static struct graph graph;
static int *out_degrees;
static int *share_sums; /* one per worker, for `prefix_sum` */

/* The in-lists while they grow: a row of slots per vertex, and a list for what does not fit. */
static int *in_degrees;
static int *rows;
static long row_length;
static struct list *overflows;

static void count_vertices(const struct worker *worker)
{
    int greatest = 0;
    struct range share = team_share(worker, input.count);
    for (long i = share.begin; i < share.end; i++) {
        struct edge edge = input.edges[i];
        int greater = edge.source > edge.target ? edge.source : edge.target;
        greatest = greater > greatest ? greater : greatest;
    }
    atomic (lock) {
        if (graph.vertex_count <= greatest)
            graph.vertex_count = greatest + 1;
    }
}

/* The index of the first edge whose source is at least `vertex`. */
static long first_edge_from(long vertex)
{
    long low = 0, high = input.count;
    while (low < high) {
        long middle = (low + high) / 2;
        if (input.edges[middle].source < vertex)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The edges that leave this worker's share of the vertices. */
static struct range own_edges(const struct worker *worker)
{
    struct range vertices = team_share(worker, graph.vertex_count);
    return (struct range){first_edge_from(vertices.begin), first_edge_from(vertices.end)};
}

static void count_out_degrees(const struct worker *worker)
{
    int distinct = 0;
    struct range edges = own_edges(worker);
    for (long i = edges.begin; i < edges.end; i++)
        if (is_distinct(input.edges, i)) {
            out_degrees[input.edges[i].source]++;
            distinct++;
        }
    atomic (lock) {
        graph.distinct_edge_count += distinct;
    }
}

/* Sets each start[v + 1] to the sum of the degrees up to v's. The whole team calls it. */
static void prefix_sum(const struct worker *worker, const int *degrees, int *start)
{
    struct range vertices = team_share(worker, graph.vertex_count);
    int sum = 0;
    for (long v = vertices.begin; v < vertices.end; v++)
        sum += degrees[v];
    share_sums[worker->id] = sum;
    team_barrier(worker);

    sum = 0;
    for (long id = 0; id < worker->id; id++)
        sum += share_sums[id];
    for (long v = vertices.begin; v < vertices.end; v++)
        start[v + 1] = sum += degrees[v];
    team_barrier(worker);
}

static void fill_out_lists(const struct worker *worker)
{
    int slot = graph.out.start[team_share(worker, graph.vertex_count).begin];
    struct range edges = own_edges(worker);
    for (long i = edges.begin; i < edges.end; i++)
        if (is_distinct(input.edges, i)) {
            graph.out.neighbours[slot] = input.edges[i].target;
            graph.first_copy[slot++] = i;
        }
}

static void add_in_neighbour(int vertex, int neighbour)
{
    int *degree = &in_degrees[vertex], *row = &rows[vertex * row_length];
    long slots = row_length;
    atomic (lock) {
        int slot = (*degree)++;
        if (slot < slots)
            row[slot] = neighbour;
        else
            list_insert(&overflows[vertex], neighbour, NULL);
    }
}

static void find_in_neighbours(const struct worker *worker)
{
    struct range vertices = team_share(worker, graph.vertex_count);
    for (int u = vertices.begin; u < vertices.end; u++)
        for (int i = graph.out.start[u]; i < graph.out.start[u + 1]; i++) {
            int v = graph.out.neighbours[i];
            if (!is_listed(&graph.out, v, u))
                add_in_neighbour(v, u);
        }
}

static void compact_in_lists(const struct worker *worker)
{
    struct range vertices = team_share(worker, graph.vertex_count);
    for (long v = vertices.begin; v < vertices.end; v++) {
        int *out = &graph.in.neighbours[graph.in.start[v]];
        for (long slot = 0; slot < in_degrees[v] && slot < row_length; slot++)
            *out++ = rows[v * row_length + slot];
        list_for_each (node, &overflows[v])
            *out++ = node->key;
        list_free(&overflows[v]);
    }
}

static void allocate_per_vertex(void)
{
    graph.out.start = allocate_zeroed(graph.vertex_count + 1, sizeof(int));
    graph.in.start = allocate_zeroed(graph.vertex_count + 1, sizeof(int));
    out_degrees = allocate_zeroed(graph.vertex_count, sizeof(int));
    in_degrees = allocate_zeroed(graph.vertex_count, sizeof(int));
    rows = allocate_zeroed(graph.vertex_count * row_length, sizeof(int));
    overflows = allocate_zeroed(graph.vertex_count, sizeof *overflows);
}

static void build_graph(const struct worker *worker)
{
    bool leads = worker->id == 0;

    count_vertices(worker);
    team_barrier(worker);
    if (leads)
        allocate_per_vertex();
    team_barrier(worker);

    count_out_degrees(worker);
    prefix_sum(worker, out_degrees, graph.out.start);
    if (leads) {
        graph.out.neighbours = allocate_zeroed(graph.distinct_edge_count, sizeof(int));
        graph.first_copy = allocate_zeroed(graph.distinct_edge_count, sizeof(int));
    }
    team_barrier(worker);
    fill_out_lists(worker);
    team_barrier(worker);

    find_in_neighbours(worker);
    team_barrier(worker);
    prefix_sum(worker, in_degrees, graph.in.start);
    if (leads)
        graph.in.neighbours = allocate_zeroed(graph.in.start[graph.vertex_count], sizeof(int));
    team_barrier(worker);
    compact_in_lists(worker);
}

int main(int argc, char **argv)
{
    struct shape shape = {.scale = 20, .most_parallel = 3, .one_way = 0.1, .inter_clique = 0.5,
                          .integer_weights = 0.6};
    long threads = 1, path_length = 3, kernel_parameter = 2;
    const struct flag flags[] = {
        {'s', "log2 of the vertex count", .integer = &shape.scale, .least = 1, .most = 30},
        {'p', "most parallel edges", .integer = &shape.most_parallel, .least = 1, .most = 1000},
        {'u', "probability of a one-way edge", .real = &shape.one_way, .most = 1},
        {'i', "inter-clique probability", .real = &shape.inter_clique, .most = 1},
        {'w', "fraction of integer weights", .real = &shape.integer_weights, .most = 1},
        {'l', "ignored: for later kernels", .integer = &path_length, .most = INT32_MAX},
        {'k', "ignored: for later kernels", .integer = &kernel_parameter, .most = INT32_MAX},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);

    struct random random;
    random_seed(&random, 0);
    input = draw_edges(&random, &shape);
    printf("intra-clique edges: %ld\ninter-clique edges: %ld\nedges: %ld\n",
           input.intra_clique_count, input.count - input.intra_clique_count, input.count);

    row_length = largest_clique(&shape);
    share_sums = allocate_zeroed(threads, sizeof *share_sums);
    print_time(team_run(threads, build_graph, NULL));

    check_out_lists(&graph, &input);
    check_in_lists(&graph);
    puts("verified");
}
