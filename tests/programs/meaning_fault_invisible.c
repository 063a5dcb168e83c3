// Invisible locking: a mutex that a transaction has taken is really taken, and a rollback gives it back.
// expect: commits >= 100
// expect: irrevocable > 0
#include "check.h"
#include "staging.h"

static al_t locks[2];
static pthread_mutex_t library = PTHREAD_MUTEX_INITIALIZER;

#pragma atomic_pure
static int is_taken(void) { return pthread_mutex_trylock(&library) || pthread_mutex_unlock(&library); }

int main(void)
{
    for (int round = 0; round < 110; round++) {
        int rolls_back = round >= 100;
        atomic (locks[rolls_back]) {
            CHECK(!is_taken());
            CHECK((round % 2 ? pthread_mutex_lock(&library) : pthread_mutex_trylock(&library)) == 0);
            CHECK(is_taken());
            if (rolls_back)
                force_mutex();
            pthread_mutex_unlock(&library);
        }
        CHECK(!is_taken());
    }
}
