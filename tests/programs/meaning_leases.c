// A thread that enters one lock again and again gets a lease on it. Nobody can tell, whichever way
// they come for the lock and wherever they find that thread.
#include "check.h"
#include "staging.h"
#include <errno.h>
#include <sys/wait.h>

enum { BURST = 3000, WAYS = 4, CONTESTS = 150 };

static al_t lock, outer;
static al_cond_t changed;
static long total, copy, released;
static int stage;

static void add(void)
{
    CHECK(total++ == copy++);
}

/* The lease shows in the lock's word, where the runtime can grant one. */
static void earn_lease(void)
{
    static int unavailable;
    const char *mode = getenv("AL_MODE");
    al_set_mode(&lock, AL_MUTEX);
    for (int burst = 0; burst < 1500 && !unavailable; burst++) {
        for (int i = 0; i < BURST; i++)
            atomic (lock) { add(); }
        if (__atomic_load_n(&lock.__al_word, __ATOMIC_RELAXED) || !mode || strcmp(mode, "mutex"))
            return;
    }
    unavailable = 1;
}

static void take(int way)
{
    if (way == 0) {
        atomic (lock) { add(); }
    } else if (way == 1) {
        atomic (outer) { atomic (lock) { add(); } }
    } else {
        if (way == 2)
            al_lock(&lock);
        else
            while (al_trylock(&lock))
                sched_yield();
        add();
        al_unlock(&lock);
    }
}

static void lessee_is_idle(int id)
{
    for (int way = 0; way <= WAYS; way++) {
        if (id == 0) {
            earn_lease();
            announce(&stage, 2 * way + 1);
            await(&stage, 2 * way + 2);
            continue;
        }
        await(&stage, 2 * way + 1);
        if (way < WAYS) {
            take(way);
        } else {
            pid_t child = fork();
            CHECK(al_trylock(&lock) == 0);
            al_unlock(&lock);
            if (child == 0)
                _exit(0);
            int status;
            CHECK(waitpid(child, &status, 0) == child && status == 0);
        }
        announce(&stage, 2 * way + 2);
    }
}

static void lessee_is_inside(int id)
{
    if (id == 0) {
        earn_lease();
        atomic (lock) {
            announce(&stage, 1);
            await(&stage, 2);
            linger(5000);
            released = 1;
        }
        return;
    }
    await(&stage, 1);
    CHECK(al_trylock(&lock) == EBUSY);
    announce(&stage, 2);
    atomic (lock) { CHECK(released); }
}

static void lessee_holds_on_and_waits(int id)
{
    if (id == 0) {
        earn_lease();
        atomic (lock) { al_lock(&lock); }
        announce(&stage, 1);
        await(&stage, 2);
        al_unlock(&lock);
        earn_lease();
        atomic (lock) {
            announce(&stage, 3);
            for (released = 0; !released;)
                al_cond_wait(&changed, &lock);
        }
        return;
    }
    await(&stage, 1);
    CHECK(al_trylock(&lock) == EBUSY);
    announce(&stage, 2);
    await(&stage, 3);
    atomic (lock) { released = 1; al_cond_signal(&changed); }
}

static void earn_and_end(int id) { CHECK(id == 0), earn_lease(); }
static void succeed_lessee(int id) { take(id + stage); }

/* A new thread inherits the lessee's descriptor, and with it the name in the lock's word. */
static void lessee_has_ended(void)
{
    for (stage = 0; stage < WAYS; stage++) {
        run_threads(1, earn_and_end);
        run_threads(1, succeed_lessee);
        run_threads(1, earn_and_end);
        take(stage);
    }
    run_threads(1, earn_and_end);
    atomic (outer) { al_destroy(&lock), al_init(&lock, "anew"); }
}

static void contest(int id)
{
    for (int round = 0; round < CONTESTS; round++) {
        for (int i = 0; i < BURST; i++)
            atomic (lock) { add(); }
        take((id + round) % WAYS);
        if (round % 3 == id % 3)
            usleep(50);
    }
}

int main(void)
{
    void (*const cases[])(int) = { lessee_is_idle, lessee_is_inside, lessee_holds_on_and_waits };
    for (int i = 0; i < 3; i++) {
        stage = 0;
        run_threads(2, cases[i]);
    }
    lessee_has_ended();
    long before = total;
    run_threads(THREADS, contest);
    CHECK(total - before == THREADS * CONTESTS * (BURST + 1L));
    earn_lease();
    al_destroy(&lock);
}
