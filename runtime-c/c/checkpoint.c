/* The point that an attempt restarts from. __al_attempt runs a clone and gives its result, or -1
   if __al_unwind was called with the transaction's stack_base. */
#include "runtime.h"
#include "sanitizers.h"

#if defined __x86_64__ && !defined AL_PORTABLE_CHECKPOINT

/* The registers that a call preserves are the whole checkpoint, and the stack is the place for
   them. The Rust object is not marked for shadow stacks, so a process with the runtime has none. */
_Static_assert(offsetof(transaction, stack_base) == 16, "the offset below");

#define SAVE(name) "push %" name "\n.cfi_adjust_cfa_offset 8\n.cfi_rel_offset %" name ", 0\n"
#define RESTORE(name) "pop %" name "\n.cfi_adjust_cfa_offset -8\n.cfi_restore %" name "\n"

__asm__(".pushsection .text\n"
        ".globl __al_attempt\n.hidden __al_attempt\n.type __al_attempt, @function\n"
        ".p2align 4\n"
        "__al_attempt:\n.cfi_startproc\n"
        SAVE("rbp") SAVE("rbx") SAVE("r12") SAVE("r13") SAVE("r14") SAVE("r15")
        "push %rax\n.cfi_adjust_cfa_offset 8\n"
        "mov %rsp, 16(%rdi)\n"
        "call *%rdx\n"
        ".Lal_return:\n"
        "pop %rcx\n.cfi_adjust_cfa_offset -8\n"
        RESTORE("r15") RESTORE("r14") RESTORE("r13") RESTORE("r12") RESTORE("rbx") RESTORE("rbp")
        "ret\n.cfi_endproc\n.size __al_attempt, . - __al_attempt\n"
        ".popsection");

void __al_unwind(unsigned long checkpoint)
{
    if (__asan_handle_no_return)
        __asan_handle_no_return();
    __asm__ volatile("mov %0, %%rsp\njmp .Lal_return" : : "r"(checkpoint), "a"(-1) : "memory");
    __builtin_unreachable();
}

#else

#include <setjmp.h>

int __al_attempt(transaction *tx, void *locals, __al_body *body)
{
    jmp_buf checkpoint;
    tx->stack_base = (unsigned long)&checkpoint;
    if (_setjmp(checkpoint))
        return -1;
    return body(tx, locals);
}

void __al_unwind(unsigned long checkpoint)
{
    _longjmp(*(jmp_buf *)checkpoint, 1);
}

#endif
