// A child may initialise a mutex that other threads' regions held, and then use it.
// flags: -fal-elide-pthread
// expect: some-transactions
// unsanitized: ThreadSanitizer does not support threads in the child of a fork
#include "check.h"
#include <sys/wait.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct { _Alignas(128) long value; } cells[THREADS];
static int is_over;

static void add(int id)
{
    pthread_mutex_lock(&mutex);
    cells[id].value++;
    pthread_mutex_unlock(&mutex);
}

static void child(void)
{
    pthread_mutex_init(&mutex, NULL);
    long before = cells[0].value;
    for (int i = 0; i < 300; i++) {
        add(0);
        CHECK(pthread_mutex_trylock(&mutex) == 0 && pthread_mutex_unlock(&mutex) == 0);
    }
    _exit(cells[0].value != before + 300);
}

static void body(int id)
{
    while (id != 0 && !__atomic_load_n(&is_over, __ATOMIC_RELAXED))
        add(id);
    for (int i = 0, status; id == 0 && i < 20; i++) {
        pid_t process = fork();
        if (process == 0)
            child();
        CHECK(waitpid(process, &status, 0) == process && status == 0);
        add(0);
    }
    __atomic_store_n(&is_over, 1, __ATOMIC_RELAXED);
}

int main(void) { run_threads(3, body); }
