/* What every generated program is built from. It has defined LOCKS, CELLS and WORKERS. */
#include "check.h"
#include <sched.h>

enum { SECTIONS_EACH = 1200 };

/* The log. It is outside the transactions, so that logging neither makes a reader write nor hides a
   rollback: each attempt rewinds it to where its section began. */

struct event { const char *kind; unsigned subject, first, second; };
static struct journal { _Alignas(64) struct event *events; size_t length, room; unsigned issued; } journals[WORKERS];
static _Thread_local struct journal *journal;

#pragma atomic_pure
static inline void record(const char *kind, unsigned subject, unsigned first, unsigned second)
{
    if (journal->length == journal->room)
        journal->events = reallocarray(journal->events, journal->room += 1 << 14, sizeof *journal->events);
    journal->events[journal->length++] = (struct event){ kind, subject, first, second };
}

#pragma atomic_pure
static inline size_t log_length(void) { return journal->length; }

#pragma atomic_pure
static inline void rewind_log(size_t length) { journal->length = length; }

/* Never the same twice, so a value from an attempt that was rolled back cannot pass for another. */
#pragma atomic_pure
static inline unsigned fresh_value(void) { return ++journal->issued * WORKERS + (journal - journals); }

#pragma atomic_pure
static inline void dawdle(void) { sched_yield(); }

/* The cells. Each holds its value in one of several forms, most of them redundant, so that even an
   attempt which is never logged notices a state that is half written. */

enum form { NARROW, BITS, MIRRORED, COPIED, TEXT, REPLACED, HANDED_OVER };

struct node { unsigned value; char gap[64]; unsigned mirror; };
static struct cell { struct node inside, *outside; char text[12]; unsigned long low : 13, high : 19; } cells[CELLS];
/* Neighbours here share a word, although different locks guard them. */
static unsigned narrow[CELLS];

static al_t locks[LOCKS] __attribute__((unused));
static pthread_mutex_t mutexes[LOCKS] __attribute__((unused));

static inline unsigned value_of(const struct node *node)
{
    unsigned value = node->value;
    CHECK(node->mirror == value);
    return value;
}

static inline struct node *fill(struct node *node, unsigned value)
{
    node->value = node->mirror = value;
    return node;
}

static inline struct node *new_node(unsigned value) { return fill(malloc(sizeof(struct node)), value); }

static unsigned get(int index, enum form form)
{
    struct cell *cell = &cells[index];
    struct node copy;
    switch (form) {
    case NARROW: return narrow[index];
    case BITS: return (unsigned)cell->high << 13 | cell->low;
    case MIRRORED: return value_of(&cell->inside);
    case COPIED: return copy = cell->inside, value_of(&copy);
    case TEXT: return strtoul(cell->text, NULL, 16);
    default: return value_of(cell->outside);
    }
}

static inline unsigned read_cell(int index, enum form form)
{
    unsigned value = get(index, form);
    record("read", index, value, 0);
    return value;
}

static inline void write_cell(int index, enum form form)
{
    struct cell *cell = &cells[index];
    unsigned value = fresh_value();
    record("write", index, get(index, form), value);
    switch (form) {
    case NARROW: narrow[index] = value; break;
    case BITS: cell->low = value, cell->high = value >> 13; break;
    case MIRRORED: fill(&cell->inside, value); break;
    case COPIED: memcpy(&cell->inside, fill(&(struct node){ 0 }, value), sizeof cell->inside); break;
    case TEXT: snprintf(cell->text, sizeof cell->text, "%x", value); break;
    case REPLACED: free(cell->outside), cell->outside = new_node(value); break;
    case HANDED_OVER: fill(cell->outside, value); break;
    }
}

/* Not const, so that the call is really made through a pointer. */
void (*write_indirectly)(int, enum form) = write_cell;

/* A node that is prepared before a section and traded, inside it, for one that is then private. */
struct parcel { struct node *node; unsigned value; int is_used; };

static inline struct parcel prepare(void)
{
    unsigned value = fresh_value();
    return (struct parcel){ new_node(value), value, 0 };
}

static inline struct parcel trade(int index, struct parcel given)
{
    struct parcel taken = { cells[index].outside, get(index, HANDED_OVER), 1 };
    /* The checker relies on no cell having one value twice. */
    if (given.is_used)
        fill(given.node, given.value = fresh_value());
    record("write", index, taken.value, given.value);
    cells[index].outside = given.node;
    return taken;
}

/* A late write-back changes the value; a late reader trips over the broken mirror. */
static inline void consume(struct parcel parcel)
{
    volatile struct node *node = parcel.node;
    CHECK(node->value == parcel.value && node->mirror == parcel.value);
    node->mirror = ~parcel.value;
    if (parcel.value % 8 == 0)
        sched_yield();
    CHECK(node->value == parcel.value && node->mirror == ~parcel.value);
    free(parcel.node);
}

/* Irrevocable steps and commit actions count themselves here. */
static _Thread_local volatile long effects;

static inline void take_effect(void *unused) { effects = effects + !unused; }

static inline void repin(int lock, unsigned dice)
{
    static const al_mode_t modes[] = { AL_ADAPTIVE, AL_MUTEX, AL_STM, AL_READ };
    al_set_mode(&locks[lock], modes[dice % 4]);
}

/* The generated part. An operation gives the number of effects that it should have had. */
static int operate(unsigned choice, unsigned dice);
static const enum form forms[CELLS];

static pthread_barrier_t together;

static void work(int id)
{
    unsigned seed = id + 1;
    long expected = 0;
    journal = &journals[id];
    pthread_barrier_wait(&together);
    for (int i = 0; i < SECTIONS_EACH; i++) {
        unsigned choice = next_random(&seed) >> 8;
        expected += operate(choice, next_random(&seed) >> 4);
        CHECK(effects == expected);
    }
}

int main(void)
{
    for (int i = 0; i < CELLS; i++)
        cells[i].outside = new_node(0);
    pthread_barrier_init(&together, NULL, WORKERS);
    run_threads(WORKERS, work);
    for (int id = 0; id < WORKERS; id++) {
        puts("thread");
        for (size_t i = 0; i < journals[id].length; i++) {
            struct event event = journals[id].events[i];
            printf("%s %u %u %u\n", event.kind, event.subject, event.first, event.second);
        }
    }
    for (int i = 0; i < CELLS; i++)
        printf("final %u\n", get(i, forms[i]));
}
