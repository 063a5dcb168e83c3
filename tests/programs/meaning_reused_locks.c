// A section may reuse the memory of a lock or a condition that only its own lock leads to.
// expect: some-transactions
#include "check.h"
#include "staging.h"

enum { SLOTS = 2, FILLER = 0x5a };
struct object { pthread_mutex_t mutex; al_t lock; pthread_cond_t changed; al_cond_t also_changed; };
static union slot { _Alignas(64) struct object object; unsigned char bytes[sizeof(struct object)]; } pool[SLOTS];
static _Alignas(64) al_t lock;
static int live;

static void use(struct object *object, int way)
{
    if (way % 4 == 0) {
        CHECK(pthread_mutex_lock(&object->mutex) == 0 && pthread_mutex_unlock(&object->mutex) == 0);
    } else if (way % 4 == 1) {
        atomic (object->lock) {}
    } else if (way % 4 == 2) {
        pthread_cond_broadcast(&object->changed);
    } else {
        al_cond_signal(&object->also_changed);
    }
    if (way % 64 < 4)
        linger(1);
}

static void move(void)
{
    union slot *spare = &pool[!live];
    for (size_t i = 0; i < sizeof spare->bytes; i++)
        CHECK(spare->bytes[i] == FILLER);
    memset(spare, 0, sizeof *spare);
    memset(&pool[live], FILLER, sizeof *spare);
    live = !live;
}

static void body(int id)
{
    for (int i = 0; i < ROUNDS / 8; i++) {
        atomic (lock) {
            if (id % 2)
                move();
            else
                use(&pool[live].object, i);
        }
        if (id % 2 && i % 8 == 0)
            usleep(1);
    }
}

int main(void)
{
    memset(&pool[1], FILLER, sizeof pool[1]);
    run_threads(THREADS, body);
    move();
}
