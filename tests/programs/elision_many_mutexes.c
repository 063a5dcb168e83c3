// Far more mutexes than shadows, taken alone and in pairs, and inside and around sections.
// flags: -fal-elide-pthread
// expect: some-transactions
#include "check.h"

enum { ACCOUNTS = 8192 };

static struct account { pthread_mutex_t mutex; long balance; } accounts[ACCOUNTS];
static al_t books;
static long entries;

static void deposit(struct account *account, long amount)
{
    pthread_mutex_lock(&account->mutex);
    account->balance += amount;
    pthread_mutex_unlock(&account->mutex);
}

static void note(void *count) { ++*(int *)count; }

static void body(int id)
{
    for (unsigned i = 0, seed = id; i < ROUNDS; i++) {
        /* Every other round keeps to a few, so that they are contended too. */
        unsigned range = i % 2 ? ACCOUNTS : 4;
        struct account *low = &accounts[next_random(&seed) % (range / 2)];
        struct account *high = low + range / 2;
        int notes = 0;
        pthread_mutex_lock(&low->mutex);
        low->balance--;
        deposit(high, 2);
        if (i % 256 == 0) {
            al_on_commit(note, &notes);
            CHECK(notes == 1);
        }
        pthread_mutex_unlock(&low->mutex);
        if (i % 16 == 0) {
            atomic (books) {
                deposit(low, 1);
                entries++;
            }
        }
    }
}

int main(void)
{
    run_threads(THREADS, body);
    long sum = 0;
    for (int i = 0; i < ACCOUNTS; i++) {
        sum += accounts[i].balance;
        CHECK(pthread_mutex_destroy(&accounts[i].mutex) == 0);
    }
    CHECK(entries == THREADS * ROUNDS / 16 && sum == THREADS * ROUNDS + entries);
}
