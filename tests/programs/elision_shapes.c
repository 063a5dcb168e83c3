// Every shape of region that is elided commits, and computes what it does under its mutex.
// flags: -fal-elide-pthread
// expect: transactions
// expect: mutex == 0
#include "check.h"
#include <assert.h>
#include <errno.h>
#include <threads.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long total;

struct account { pthread_mutex_t mutex; long balance; };
struct pair { long first, second; };
static struct account account = { PTHREAD_MUTEX_INITIALIZER, 0 };
static mtx_t standard;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

#define MUST(call) do { int error = (call); if (error != 0) abort(); } while (0)
#define BETWEEN(m) for (int once = (pthread_mutex_lock(m), 1); once; once = (pthread_mutex_unlock(m), 0))
#define DEFERRING(enter, leave) for (int done = ((enter), 0); !done; done += 1, (leave))
#define SYNCHRONIZED(m)                                                                       \
    for (unsigned done = 0; done ? (release(m), 0) : (acquire(m), 1); done = 1) \
        for (unsigned inner = 0; !inner; inner = 1)
#define LOCKED(value) ({ pthread_mutex_lock(&mutex); long result = (value); pthread_mutex_unlock(&mutex); result; })

static inline void acquire(pthread_mutex_t *m)
{
    int error = pthread_mutex_lock(m);
    assert(error == 0);
    (void)error;
}

static inline void release(pthread_mutex_t *m) { MUST(pthread_mutex_unlock(m)); }
static int open_account(struct account *);
static _Bool close_account(struct account *);

static long several_exits(int way)
{
    pthread_mutex_lock(&mutex);
    total++;
    switch (way) {
    case 0:
        pthread_mutex_unlock(&mutex);
        return 10;
    case 1:
        total++;
        __attribute__((fallthrough));
    case 2:
        goto out;
    default:
        break;
    }
    for (int i = 0; i < 3; i++) {
        if (i + 3 == way) {
            pthread_mutex_unlock(&mutex);
            return 20 + i;
        }
    }
    return pthread_mutex_unlock(&mutex) + 30;
out:
    pthread_mutex_unlock(&mutex);
    return 40;
}

/* The second region runs round the loop's back edge. */
static long worker(int jobs)
{
    long sum = 0;
    pthread_mutex_lock(&mutex);
    while (jobs > 0) {
        const int job = jobs--;
        total++;
        pthread_mutex_unlock(&mutex);
        sum += job;
        pthread_mutex_lock(&mutex);
        total += job;
        if (job == 2)
            continue;
    }
    pthread_mutex_unlock(&mutex);
    return sum;
}

static int checked(void)
{
    if (pthread_mutex_lock(&mutex) != 0)
        return -1;
    total++;
    if (pthread_mutex_unlock(&mutex))
        return -2;
    int error = pthread_mutex_lock(&mutex);
    if (__builtin_expect(error, 0))
        return error;
    total++;
    error = pthread_mutex_unlock(&mutex);
    assert(!pthread_mutex_lock(&mutex));
    total++;
    CHECK(pthread_mutex_unlock(&mutex) == 0);
    MUST(pthread_mutex_lock(&mutex));
    total++;
    MUST(pthread_mutex_unlock(&mutex));
    return error;
}

static void fetch(long *into) { *into = total; }

static long declarations(long n)
{
    long sum = n;
    {
        pthread_mutex_lock(&mutex);
        static long calls;
        const long n = ++calls, *const where = &total, unused __attribute__((unused));
        struct pair pair = { .second = 5 };
        long filled;
        char text[8];
        fetch(&filled);
        text[0] = 'x';
        char *alias = text;
        register long same = *where;
        pthread_mutex_unlock(&mutex);
        CHECK(n > 0 && filled == same && pair.first == 0 && *alias == 'x');
        sum += pair.second;
    }
    return sum + n;
}

static long macros(void)
{
    BETWEEN(&mutex) {
        total++;
        if (total > 0)
            continue;
        total = 0;
    }
    DEFERRING(pthread_mutex_lock(&mutex), pthread_mutex_unlock(&mutex))
        CHECK(total > 0);
    SYNCHRONIZED(&mutex) {
        total++;
        if (total > 0)
            break;
        total = 0;
    }
    return LOCKED(++total) - LOCKED(total);
}

static int flagged(int early)
{
    int is_held = 1;
    if (early > 1)
        pthread_mutex_lock(&mutex);
    else
        return 0;
    is_held = 1;
    total++;
    if (early > 2) {
        pthread_mutex_unlock(&mutex);
        is_held = 0;
    }
    if (is_held)
        pthread_mutex_unlock(&mutex);
    return is_held;
}

enum status { BROKEN = -1, FINE };
struct options { int is_shared, error; };

static enum status acquire_at(pthread_mutex_t *m, const char *file)
{
    (void)file;
    int error = -1;
    error = pthread_mutex_lock(m);
    assert(EINVAL != error && "initialized");
    return error == 0L ? FINE : BROKEN;
}

static int checked_in_other_ways(struct options *options, int error)
{
    if ((errno = pthread_mutex_lock(&mutex)))
        return 1;
    total++;
    if ((errno = pthread_mutex_unlock(&mutex)) != 0 || errno)
        return 2;
    options->error = pthread_mutex_lock(&mutex);
    if (options->error)
        return 3;
    total++;
    pthread_mutex_unlock(&mutex);
    error = acquire_at(&mutex, __FILE__);
    if (error == BROKEN)
        return 4;
    total++;
    pthread_mutex_unlock(&mutex);
    if (options->error)
        return 5;
    else if (mtx_lock(&standard) == thrd_error)
        return 6;
    else
        total++;
    mtx_unlock(&standard);
    return options->error;
}

#define LOCK_IF_ANY(m) ((m) ? pthread_mutex_lock(m) : 0)
#define UNLOCK_IF_ANY(m) ((void)(!(m) ? 0 : pthread_mutex_unlock(m)))

static void optional(const struct options *options, pthread_mutex_t *m)
{
    if (options->is_shared)
        pthread_mutex_lock(&mutex);
    total++;
    if (options->is_shared)
        pthread_mutex_unlock(&mutex);
    LOCK_IF_ANY(m);
    total++;
    UNLOCK_IF_ANY(m);
}

static void spelled_differently(const struct account *all, int i)
{
    pthread_mutex_lock((pthread_mutex_t *)&(all + i)->mutex);
    total++;
    pthread_mutex_unlock(&((struct account *)all)[i].mutex);
}

/* A constant stays one when its declaration moves. */
static long constants(void)
{
    pthread_mutex_lock(&mutex);
    const int step = FINE + 2, steps[] = { 1, 2 };
    total += steps[1];
    pthread_mutex_unlock(&mutex);
    static int again = step;
    return again + _Generic(&step, const int *: 0, int *: 1);
}

static int wrapped(void)
{
    if (open_account(&account) < 0)
        return 1;
    account.balance++;
    return !close_account(&account);
}

static long other_locks(void)
{
    static long standard_total, written;
    if (mtx_lock(&standard) != thrd_success)
        return -1;
    standard_total++;
    mtx_unlock(&standard);
    pthread_rwlock_wrlock(&rwlock);
    written += 2;
    pthread_rwlock_unlock(&rwlock);
    pthread_rwlock_rdlock(&rwlock);
    long seen = written;
    pthread_rwlock_unlock(&rwlock);
    return seen + standard_total;
}

/* The inner region joins the outer one's transaction. */
static void nested(void)
{
    pthread_mutex_lock(&mutex);
    total += 1 + wrapped();
    pthread_mutex_unlock(&mutex);
}

static int open_account(struct account *a)
{
    acquire(&a->mutex);
    return 0;
}

static _Bool close_account(struct account *a) { return pthread_mutex_unlock(&a->mutex) == 0; }

/* Under stress, each round meets other modes and aborts. */
int main(void)
{
    CHECK(mtx_init(&standard, mtx_plain) == thrd_success);
    for (long round = 1; round <= 200; round++) {
        static const long results[] = { 10, 40, 40, 20, 21, 22, 30 };
        total = 0;
        for (int way = 0; way < 7; way++)
            CHECK(several_exits(way) == results[way]);
        CHECK(total == 8);
        CHECK(worker(3) == 6 && total == 17);
        CHECK(checked() == 0 && total == 21);
        CHECK(declarations(100) == 205);
        CHECK(macros() == 0 && total == 24);
        CHECK(flagged(2) == 1 && flagged(3) == 0 && total == 26);
        CHECK(wrapped() == 0 && other_locks() == 3 * round);
        nested();
        CHECK(total == 27 && account.balance == 2 * round);
        struct options options = { .is_shared = round % 2, .error = 1 };
        errno = EINTR;
        CHECK(checked_in_other_ways(&options, 1) == 0 && total == 31);
        optional(&options, round % 3 ? &mutex : NULL);
        spelled_differently(&account, 0);
        CHECK(constants() == 2 && total == 36);
        CHECK(pthread_mutex_trylock(&mutex) == 0 && pthread_mutex_unlock(&mutex) == 0);
    }
}
