/* vacation: clients of a travel reservation database. Each task is one section. */
#include <adaptive_lock.h>

#include "check.h"
#include "database.h"
#include "flags.h"
#include "random.h"
#include "team.h"

static long client_count = 1;
static long task_count = 1 << 26;
static long row_count = 1 << 16;
static long most_items = 10;
static long percent_of_ids = 90;
static long percent_reservations = 80;

static al_t lock OWN_CACHE_LINE;
static struct database database OWN_CACHE_LINE;

/* One item of a task. Only updates use the last two members. */
struct request {
    enum kind kind;
    long id;
    bool add;
    long price;
};

static void reserve(long customer_id, const struct request *requests, long count)
{
    atomic (lock) {
        struct item *dearest[KINDS] = {0};
        long dearest_id[KINDS] = {0};
        for (long i = 0; i < count; i++) {
            struct request request = requests[i];
            struct item *item = find_item(&database, request.kind, request.id);
            if (item && (!dearest[request.kind] || item->price > dearest[request.kind]->price)) {
                dearest[request.kind] = item;
                dearest_id[request.kind] = request.id;
            }
        }
        if (dearest[CAR] || dearest[FLIGHT] || dearest[ROOM]) {
            struct customer *customer = find_or_add_customer(&database, customer_id);
            for (enum kind kind = 0; kind < KINDS; kind++)
                if (dearest[kind])
                    book(customer, kind, dearest_id[kind], dearest[kind]);
        }
    }
}

static long check_out(long customer_id)
{
    long bill;
    atomic (lock) {
        bill = remove_customer(&database, customer_id);
    }
    return bill;
}

static void update(const struct request *requests, long count)
{
    atomic (lock) {
        for (long i = 0; i < count; i++) {
            struct request request = requests[i];
            if (request.add)
                add_units(&database, request.kind, request.id, LOT, request.price);
            else
                withdraw_units(&database, request.kind, request.id);
        }
    }
}

static long draw_id(struct random *random)
{
    long ids = (row_count * percent_of_ids + 50) / 100;
    return 1 + random_below(random, ids ? ids : 1);
}

static long draw_price(struct random *random)
{
    return 50 + 10 * random_below(random, 5);
}

static long draw_requests(struct random *random, struct request *requests, bool for_update)
{
    long count = 1 + random_below(random, most_items);
    for (long i = 0; i < count; i++) {
        requests[i].kind = random_below(random, KINDS);
        requests[i].id = draw_id(random);
        requests[i].add = for_update && random_below(random, 2);
        requests[i].price = requests[i].add ? draw_price(random) : 0;
    }
    return count;
}

static void run_client(const struct worker *worker)
{
    struct random random;
    random_seed(&random, worker->id + 1);
    struct request *requests = allocate_zeroed(most_items, sizeof *requests);
    long *takings = worker->shared, billed = 0;

    struct range tasks = team_share(worker, task_count);
    for (long task = tasks.begin; task < tasks.end; task++) {
        if (random_below(&random, 100) < percent_reservations) {
            long customer_id = draw_id(&random);
            reserve(customer_id, requests, draw_requests(&random, requests, false));
        } else if (random_below(&random, 2)) {
            billed += check_out(draw_id(&random));
        } else {
            update(requests, draw_requests(&random, requests, true));
        }
    }
    takings[worker->id] = billed;
    free(requests);
}

static void fill_database(void)
{
    struct random random;
    random_seed(&random, 0);
    long *ids = allocate_zeroed(row_count, sizeof *ids);
    for (long i = 0; i < row_count; i++)
        ids[i] = i + 1;

    for (enum kind kind = 0; kind < KINDS; kind++) {
        random_shuffle(&random, ids, row_count);
        for (long i = 0; i < row_count; i++) {
            long units = LOT * (1 + random_below(&random, 5));
            add_units(&database, kind, ids[i], units, draw_price(&random));
        }
    }
    random_shuffle(&random, ids, row_count);
    for (long i = 0; i < row_count; i++)
        find_or_add_customer(&database, ids[i]);
    free(ids);
}

int main(int argc, char **argv)
{
    const struct flag flags[] = {
        {'c', "client threads", .integer = &client_count, .least = 1, .most = MAX_THREADS},
        {'t', "tasks in all", .integer = &task_count, .least = 0, .most = 1e12},
        {'r', "rows per table", .integer = &row_count, .least = 1, .most = 1 << 30},
        {'n', "most items per task", .integer = &most_items, .least = 1, .most = 1 << 20},
        {'q', "percent of ids used", .integer = &percent_of_ids, .least = 1, .most = 100},
        {'u', "percent reservations", .integer = &percent_reservations, .least = 0, .most = 100},
        {0},
    };
    flags_parse(argc, argv, flags);
    printf("clients: %ld\ntasks: %ld\nrows: %ld\n", client_count, task_count, row_count);
    printf("most items per task: %ld\nids used: %ld%%\nreservations: %ld%%\n", most_items,
           percent_of_ids, percent_reservations);

    fill_database();
    long *takings = allocate_zeroed(client_count, sizeof *takings), billed = 0;
    print_time(team_run(client_count, run_client, takings));

    for (long client = 0; client < client_count; client++)
        billed += takings[client];
    free(takings);
    printf("billed: %ld\n", billed);
    check_database(&database, row_count);
    puts("verified");
}
