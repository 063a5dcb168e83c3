// The system's headers, with all their inline functions, do not keep a file from its transactions.
// flags: -w -D_FORTIFY_SOURCE=2
// expect: transactions
#include "check.h"
#include <aio.h>
#include <argp.h>
#include <arpa/inet.h>
#include <assert.h>
#include <byteswap.h>
#include <complex.h>
#include <ctype.h>
#include <dirent.h>
#include <dlfcn.h>
#include <elf.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <glob.h>
#include <ifaddrs.h>
#include <inttypes.h>
#include <link.h>
#include <locale.h>
#include <malloc.h>
#include <math.h>
#include <netdb.h>
#include <netinet/ip.h>
#include <netinet/tcp.h>
#include <obstack.h>
#include <poll.h>
#include <regex.h>
#include <sched.h>
#include <search.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <spawn.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdnoreturn.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/queue.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <syslog.h>
#include <termios.h>
#include <tgmath.h>
#include <threads.h>
#include <ucontext.h>
#include <wchar.h>
#include <wctype.h>
#if defined __x86_64__
#include <immintrin.h>
#elif defined __aarch64__
#include <arm_neon.h>
#endif

struct item { int value; TAILQ_ENTRY(item) link; };

static al_t lock;
static TAILQ_HEAD(queue, item) queue = TAILQ_HEAD_INITIALIZER(queue);
static struct item entries[3] = { { 1 }, { 2 }, { 3 } };
static fd_set descriptors;
static cpu_set_t processors;
static struct timeval elapsed = { 1, 600000 };
static uint32_t word = 0x01020304;

int main(void)
{
    atomic (lock) {
        struct item *entry;
        for (int i = 0; i < 3; i++)
            TAILQ_INSERT_HEAD(&queue, &entries[i], link);
        TAILQ_REMOVE(&queue, &entries[1], link);
        FD_ZERO(&descriptors);
        CPU_ZERO(&processors);
        TAILQ_FOREACH_REVERSE(entry, &queue, queue, link) {
            FD_SET(entry->value, &descriptors);
            CPU_SET(entry->value, &processors);
        }
        timeradd(&elapsed, &elapsed, &elapsed);
        word = bswap_32(htobe32(ntohl(word))) + MAX(WEXITSTATUS(word), isdigit(word & 63));
        assert(FD_ISSET(3, &descriptors));
    }
    CHECK(FD_ISSET(1, &descriptors) && !FD_ISSET(2, &descriptors) && CPU_COUNT(&processors) == 2);
    CHECK(elapsed.tv_sec == 3 && word == 0x04030204);
}
