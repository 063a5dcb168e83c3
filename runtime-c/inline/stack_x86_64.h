/* The lowest address that a live local can have: the stack pointer, less the red zone.
   `object` is an operand so that this is not moved above the alloca that made it. */
static __inline__ __attribute__((__always_inline__, __unused__)) unsigned long __al_stack_limit(const void *object)
{
    unsigned long limit;
    __asm__ __volatile__("lea {-128(%%rsp), %0|%0, [rsp - 128]}" : "=r"(limit) : "r"(object));
    return limit;
}
