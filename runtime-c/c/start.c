/* Finding the process's one runtime, and joining and leaving it.

   Every module built with alcc has a copy of this code, and an ELF note that leads to its own
   `home`. All use that of the first module loaded. Symbols would not do: RTLD_LOCAL and version
   scripts hide them. */
#include "runtime.h"
#include "sanitizers.h"
#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

#define ABI_VERSION "1"

struct home {
    int state;
    pthread_key_t key;
};

enum { UNSTARTED, STARTING, STARTED };

/* Offsets from the fields themselves, so that the note needs no relocation. */
struct note {
    ElfW(Nhdr) header;
    char name[8];
    int home, process;
};

__attribute__((used)) static struct home own_home __asm__("__al_own_home");
__asm__(".pushsection .note.alcc, \"a\", %note\n"
        ".balign 4\n"
        ".long 5, 8, " ABI_VERSION "\n"
        ".asciz \"alcc\"\n"
        ".balign 4\n"
        ".long __al_own_home - .\n"
        ".long __al_process_storage - .\n"
        ".popsection");

/* The section's bounds exist only if it has an entry. */
__attribute__((used, section("al_clones"))) static const struct __al_clones *no_clones;
extern const struct __al_clones *const __start_al_clones[] __attribute__((visibility("hidden")));
extern const struct __al_clones *const __stop_al_clones[] __attribute__((visibility("hidden")));

thread __al_detached = { .section = OUTSIDE_SECTIONS };
__thread thread *__al_self __attribute__((tls_model("initial-exec"))) = &__al_detached;
__thread void *__al_own_tx __attribute__((tls_model("initial-exec"))) = &__al_detached;

static int module_state;
static struct home *home;
static struct process *process;

static int find_note(struct dl_phdr_info *module, size_t size, void *unused)
{
    (void)size, (void)unused;
    for (const ElfW(Phdr) *segment = module->dlpi_phdr; segment < module->dlpi_phdr + module->dlpi_phnum; segment++) {
        if (segment->p_type != PT_NOTE)
            continue;
        size_t round = segment->p_align == 8 ? 7 : 3;
        char *next = (char *)(module->dlpi_addr + segment->p_vaddr), *end = next + segment->p_memsz;
        while (next + sizeof(ElfW(Nhdr)) <= end) {
            struct note *note = (struct note *)next;
            if (note->header.n_namesz == 5 && memcmp(note->name, "alcc", 5) == 0) {
                if (note->header.n_type != (unsigned)(ABI_VERSION[0] - '0'))
                    __al_die("parts of this program were built with incompatible versions of alcc; rebuild them");
                home = (struct home *)((char *)&note->home + note->home);
                process = (struct process *)((char *)&note->process + note->process);
                return 1;
            }
            next += (sizeof note->header + note->header.n_namesz + round) & ~round;
            next += (note->header.n_descsz + round) & ~round;
        }
    }
    return 0;
}

/* Not pthread_once: ThreadSanitizer would see an order between threads that the program lacks. */
static void once(int *state, void (*start)(void))
{
    int expected = UNSTARTED;
    /* Acquire and release: what `start` did is seen by all who pass here. */
    if (__atomic_load_n(state, __ATOMIC_ACQUIRE) == UNSTARTED
        && __atomic_compare_exchange_n(state, &expected, STARTING, false, __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE)) {
        start();
        __atomic_store_n(state, STARTED, __ATOMIC_RELEASE);
    }
    while (__atomic_load_n(state, __ATOMIC_ACQUIRE) != STARTED)
        sched_yield();
}

static void before_release(void *lock)
{
    tsan_unlock(lock, 0);
}

static void end_thread(void *value)
{
    thread *self = value;
    /* Actions, and other destructors, may still enter sections through any module. */
    pthread_setspecific(home->key, self);

    if (self->section > OUTSIDE_SECTIONS && self->section != SPECULATING)
        before_release((void *)(self->section & ~1ul));
    __al_run_actions(self, __al_abandon_sections(self, before_release));
    /* A thread that still holds a lock is looked at again after the other destructors. */
    if (__al_end_thread(self, &__al_detached))
        pthread_setspecific(home->key, NULL);
}

static void before_fork(void)
{
    __al_before_fork(current_thread());
}

static void after_fork_in_parent(void)
{
    __al_after_fork(current_thread(), false);
}

static void after_fork_in_child(void)
{
    __al_after_fork(current_thread(), true);
}

static void start_process(void)
{
    __al_start_process(process, UNDER_TSAN, __asan_addr_is_in_fake_stack != NULL);
    if (pthread_key_create(&home->key, end_thread) != 0
        || pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) != 0)
        __al_die("cannot register the runtime's handlers for thread exit and fork");
}

static void start_module(void)
{
    static struct module module = { __start_al_clones, __stop_al_clones, { NULL } };
    int saved_errno = errno;
    if (!dl_iterate_phdr(find_note, NULL)) {
        /* A linker script has dropped the notes. */
        extern char __al_process_storage[] __attribute__((visibility("hidden")));
        home = &own_home;
        process = (struct process *)__al_process_storage;
    }
    once(&home->state, start_process);
    __al_start_module(process, &module);
    errno = saved_errno;
}

struct process *__al_process(void)
{
    once(&module_state, start_module);
    return process;
}

thread *__al_attach(void)
{
    __al_process();
    thread *self = pthread_getspecific(home->key);
    bool is_new = !self;
    if (is_new)
        self = __al_start_thread(process);
    if (__al_link_thread(self, &__al_self))
        __al_self = self;
    /* Last, since it may call the allocator, which may have sections. */
    if (is_new) {
        int saved_errno = errno;
        pthread_setspecific(home->key, self);
        errno = saved_errno;
    }
    return self;
}

/* ffi/lifecycle.rs */
__attribute__((visibility("hidden"))) transaction *__al_transaction(thread *);

transaction *__al_join(void)
{
    thread *self = current_thread();
    transaction *tx = __al_transaction(self);
    if (!__al_link_thread(self, (thread **)&__al_own_tx)) {
        __al_fail_for_memory(tx);
        __al_restart(tx);
    }
    return __al_own_tx = tx;
}

/* The priorities below 101 are the implementation's: these run around all of the program's. */
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wprio-ctor-dtor"
#endif

__attribute__((constructor(100))) static void on_load(void)
{
    __al_process();
}

__attribute__((destructor(100))) static void on_exit_of_process(void)
{
    __al_end_module(__al_process());
}

#pragma GCC diagnostic pop
