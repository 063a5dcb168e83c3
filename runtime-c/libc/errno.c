/* libc writes errno in place. These move that write into the transaction. */
#include "../c/prelude.h"
#include <errno.h>

int __al_errno_before(void)
{
    int before = errno;
    errno = 0;
    return before;
}

void __al_errno_after(struct __al_tx *tx, int before, const char *at)
{
    int set = errno;
    errno = before;
    if (set)
        __al_write(tx, &errno, &set, sizeof set, at);
}
