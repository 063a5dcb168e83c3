/* The barriers' slow paths. Rust gives the verdict, and the jump is made here. */
#include "runtime.h"

void __al_read(transaction *tx, void *copy, const void *shared, unsigned long size, const char *at)
{
    or_restart(tx, __al_try_read(tx, copy, shared, size, at));
}

void __al_write(transaction *tx, void *shared, const void *copy, unsigned long size, const char *at)
{
    or_restart(tx, __al_try_write(tx, shared, copy, size, at));
}

unsigned long __al_load_slowly(transaction *tx, const void *shared, unsigned long size, const char *at)
{
    struct loaded loaded = __al_load_scalar(tx, shared, size);
    if (loaded.found)
        return loaded.value;
    unsigned long value = 0;
    __al_read(tx, &value, shared, size, at);
    return value;
}

void __al_store_slowly(transaction *tx, void *shared, unsigned long value, unsigned long size, const char *at)
{
    if (!__al_store_scalar(tx, shared, value, size))
        __al_write(tx, shared, &value, size, at);
}

void __al_will_write_slowly(transaction *tx, const void *object)
{
    if (!__al_is_private(tx, object))
        __al_must_write(tx);
}

void __al_poll_slowly(transaction *tx)
{
    or_restart(tx, __al_try_poll(tx));
}
