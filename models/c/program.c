/* What the compiler emits around a section and its accesses, for the models to call. */

thread __al_detached;

thread *__al_attach(void)
{
    __al_die("a model's thread has no descriptor");
}

struct clones {
    __al_body *instrumented, *reading;
    void (*raw)(void *locals);
};

void program_section(void *lock, const struct clones *clones, void *locals)
{
    struct __al_site site = { .instrumented = clones->instrumented, .reading = clones->reading };
    if (!__al_enter(lock, &site) && __al_run(lock, &site, locals) >= 0)
        return;
    void *held __attribute__((cleanup(__al_leave))) = lock;
    clones->raw(locals);
}

unsigned long program_load(transaction *tx, const void *shared)
{
    return __al_load(tx, shared, 8, NULL);
}

void program_store(transaction *tx, void *shared, unsigned long value)
{
    __al_store(tx, shared, value, 8, NULL);
}

/* Unlike al_on_abort, this leaves an elided region in its group. */
void program_after_rollback(transaction *tx, void (*action)(void *))
{
    __al_defer(tx->thread, action, NULL, false);
}

/* True if the region is to run raw. `held` then says whether the runtime has taken the lock. */
bool program_region(void *lock, int kind, int *held, const struct clones *clones, void *locals)
{
    struct __al_site site = { .instrumented = clones->instrumented, .reading = clones->reading };
    return __al_is_calm(lock, kind) || __al_run_region(lock, kind, held, &site, locals) < 0;
}
