// No function reads a page that glibc's would not, or writes a byte beside those that it is asked to.
// flags: -fno-builtin
// expect: transactions
// unsanitized: AddressSanitizer wants whole strings where glibc does not
#include "check.h"
#include <sys/mman.h>

static al_t lock;
static char *page, *page_end;

/* The text without its terminator, just before a page that cannot be read. */
static char *last(const char *text) { return memcpy(page_end - strlen(text), text, strlen(text)); }

static void read_terminated(const char *text, size_t length)
{
    char copy[100];
    atomic (lock) {
        CHECK(strlen(text) == length && !strchr(text, '?') && !strrchr(text, '?') && !strstr(text, "x?"));
        CHECK(!strcmp(text, strcpy(copy, text)) && !strcasecmp(copy, text) && !strncmp(copy, text, 99));
        CHECK(strspn(text, "x") == length && strcspn(text, "?") == length && !strcasestr(text, "X?"));
        CHECK(!memcmp(text, copy, length + 1) && !memrchr(text, '?', length + 1));
        CHECK(snprintf(copy, sizeof copy, "%s", text) == (int)length);
    }
}

static void read_unterminated(void)
{
    char copy[16], *end, *text = last("abc");
    atomic (lock) {
        CHECK(strnlen(text, 3) == 3 && !strncmp(text, "abcd", 3) && !strncasecmp(text, "ABCD", 3));
        CHECK(memchr(text, 'c', 99) == text + 2 && memccpy(copy, text, 'c', sizeof copy) == copy + 3);
        CHECK(strchr(text, 'c') == text + 2 && strcmp(text, "abd") < 0);
        CHECK(snprintf(copy, sizeof copy, "%.3s", text) == 3 && *strncpy(copy, text, 3) == 'a');
        CHECK(!strnlen(text + 3, 0) && !memcmp(text + 3, copy, 0) && !strncmp(text + 3, copy, 0));
    }
    text = last(" -12a");
    atomic (lock) { CHECK(strtol(text, &end, 10) == -12 && end == text + 4 && strtod(text, NULL) == -12); }
    text = last("0779");
    atomic (lock) { CHECK(strtoul(text, NULL, 0) == 077); }
    text = last("1.5e3.");
    atomic (lock) { CHECK(strtod(text, NULL) == 1500); }
}

/* What another thread might do meanwhile, to bytes that the lock does not guard. */
#pragma atomic_pure
static void touch_neighbours(char *start, size_t size) { start[-1] = start[size] = '!'; }

static int by_byte(const void *a, const void *b) { return *(const char *)a - *(const char *)b; }

static void write_exactly(int way, char *start, size_t size)
{
    static const char letters[] = "zyxwvutsrqponmlkjihgfedcba";
    const char *text = letters + sizeof letters - size;
    memcpy(start, letters, size);
    start[-1] = start[size] = '.';
    atomic (lock) {
        switch (way) {
        case 0: memcpy(start, text, size); break;
        case 1: memset(start, 0, size); break;
        case 2: strcpy(start, text); break;
        case 3: strncpy(start, "", size); break;
        case 4: *start = '\0', strncat(start, letters, size - 1); break;
        case 5: snprintf(start, 99, "%s", text); break;
        case 6: snprintf(start, size, "%30d", 1); break;
        case 7: qsort(start, size, 1, by_byte); break;
        }
        touch_neighbours(start, size);
    }
    CHECK(start[-1] == '!' && start[size] == '!');
}

int main(void)
{
    size_t size = getpagesize();
    page = (char *)mmap(NULL, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + size;
    page_end = page + size;
    CHECK(mprotect(page, size, PROT_READ | PROT_WRITE) == 0);
    for (size_t length = 0; length < 80; length++) {
        memset(page, 'x', size);
        page[length] = page_end[-1] = '\0';
        read_terminated(page, length);
        read_terminated(page_end - 1 - length, length);
    }
    read_unterminated();
    for (int i = 0; i < 8 * 8 * 20; i++)
        write_exactly(i % 8, page + 56 + i / 8 % 8, 1 + i / 64);
}
