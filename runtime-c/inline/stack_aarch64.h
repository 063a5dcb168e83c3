/* The lowest address that a live local can have: the stack pointer.
   `object` is an operand so that this is not moved above the alloca that made it. */
static __inline__ __attribute__((__always_inline__, __unused__)) unsigned long __al_stack_limit(const void *object)
{
    unsigned long limit;
    __asm__ __volatile__("mov %0, sp" : "=r"(limit) : "r"(object));
    return limit;
}
