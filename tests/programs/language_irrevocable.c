// Each operation that cannot be undone restarts its section when it is reached, and only then.
// flags: -w
// expect: irrevocable == 34
// expect: commits == 34
#include "check.h"
#include <setjmp.h>
#include <stdatomic.h>

typedef volatile int port;
struct device { int plain; volatile int status; volatile unsigned ready : 1; port list[2]; };

static al_t lock;
static long entries;
static port device, *const address = &device;
static int plain, *volatile moving = &plain;
static struct device registers, copy;
static volatile struct { int member, list[2]; } whole;
static const volatile int constant = 1;
static _Atomic int counter;
static _Atomic(long) wide;
static atomic_flag flag;
static jmp_buf target;

static void by_assembly(void) { __asm__ volatile("" ::: "memory"); }

static void by_assembly_goto(void)
{
    __asm__ goto("" :::: out);
out:;
}

static void by_jump(void)
{
    if (!setjmp(target))
        longjmp(target, 1);
}

static void operate(int which)
{
    switch (which) {
    case 0: device = 1; break;
    case 1: plain = device; break;
    case 2: device; break;
    case 3: (void)*address; break;
    case 4: *(volatile int *)&plain = 1; break;
    case 5: plain = *moving; break;
    case 6: registers.status++; break;
    case 7: registers.ready = 1; break;
    case 8: plain = registers.list[1]; break;
    case 9: copy = registers; break;
    case 10: plain = whole.member; break;
    case 11: (&whole)->list[1] = 1; break;
    case 12: plain = constant; break;
    case 13: *(typeof(device) *)&plain = 1; break;
    case 14: plain = *(plain < 0 ? &plain : address); break;
    case 15: ({ __auto_type inferred = &device; *inferred = 1; }); break;
    case 16: _Generic(plain, int: device, default: plain) = 1; break;
    case 17: counter++; break;
    case 18: plain = wide; break;
    case 19: atomic_store(&counter, 1); break;
    case 20: plain = atomic_load_explicit(&wide, memory_order_relaxed); break;
    case 21: atomic_compare_exchange_strong(&counter, &plain, 2); break;
    case 22: atomic_flag_test_and_set(&flag); break;
    case 23: atomic_thread_fence(memory_order_seq_cst); break;
    case 24: __atomic_fetch_add(&plain, 1, __ATOMIC_RELAXED); break;
    case 25: plain = __sync_val_compare_and_swap(&plain, 1, 2) + 1; break;
    case 26: __sync_synchronize(); break;
    case 27: by_assembly(); break;
    case 28: by_assembly_goto(); break;
    case 29: by_jump(); break;
    case 30: plain = getppid(); break;
    case 31: ({ pid_t (*unknown)(void) = plain < 0 ? getpid : getppid; unknown(); }); break;
    case 32: plain = plain >= 0 && device; break;
    case 33: ({ int bound[device + 1]; plain = sizeof bound; }); break;
    default:
        /* None of these is an access. */
        plain = sizeof device + (&registers.status != address) + registers.plain + (whole.list != address);
        plain = plain < 0 ? device : _Generic(counter, default: 1);
    }
}

int main(void)
{
    for (int which = 0; which < 34; which++) {
        atomic (lock) { entries++, operate(which); }
        atomic (lock) { entries++, operate(-1); }
    }
    CHECK(entries == 2 * 34 && registers.status == 1);
}
