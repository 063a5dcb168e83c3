// Three locks nest, and exclude, in every mix of pinned modes, and while another thread changes the pins.
// expect mutex: some-transactions
#include "check.h"

enum { DEPTH = 3, MODES = 4, VISITS = 240 };
static const al_mode_t modes[MODES] = { AL_ADAPTIVE, AL_MUTEX, AL_STM, AL_READ };
static struct level { al_t lock; _Alignas(64) long left; _Alignas(64) long right; } levels[DEPTH];
static long expected[DEPTH];
static int repinning;

/* Two bits of `plan` per level: pass it by, read, write, or write under al_lock. */
static void descend(int depth, unsigned plan)
{
    if (depth == DEPTH)
        return;
    struct level *level = &levels[depth];
    switch (plan % 4) {
    case 0:
        descend(depth + 1, plan / 4);
        break;
    case 1:
        atomic (level->lock) {
            long seen = level->left;
            descend(depth + 1, plan / 4);
            atomic (level->lock) { CHECK(level->right == seen); }
        }
        break;
    case 2:
        atomic (level->lock) {
            CHECK(level->left++ == level->right);
            descend(depth + 1, plan / 4);
            atomic (level->lock) { level->right++; }
        }
        break;
    case 3:
        al_lock(&level->lock);
        CHECK(level->left++ == level->right);
        descend(depth + 1, plan / 4);
        atomic (level->lock) { level->right++; }
        al_unlock(&level->lock);
    }
}

static void body(int id)
{
    static _Atomic unsigned runs;
    unsigned seed = ++runs;
    for (int i = 0; i < (repinning ? 40 * VISITS : VISITS); i++) {
        unsigned plan = next_random(&seed) >> 4;
        descend(0, plan);
        for (int depth = 0; depth < DEPTH; depth++, plan /= 4)
            __atomic_fetch_add(&expected[depth], plan % 4 >= 2, __ATOMIC_RELAXED);
        if (repinning && id == 0 && i % 8 == 0)
            al_set_mode(&levels[i % DEPTH].lock, modes[plan % MODES]);
    }
}

int main(void)
{
    for (int mix = 0; mix < MODES * MODES * MODES; mix++) {
        for (int depth = 0, rest = mix; depth < DEPTH; depth++, rest /= MODES)
            al_set_mode(&levels[depth].lock, modes[rest % MODES]);
        run_threads(THREADS, body);
    }
    repinning = 1;
    run_threads(THREADS, body);
    for (int depth = 0; depth < DEPTH; depth++)
        CHECK(levels[depth].left == expected[depth] && levels[depth].right == expected[depth]);
}
