// What libc's transactional functions cannot do, they leave to the mutex, and it happens once.
// flags: -fno-builtin -Wno-format -U_FORTIFY_SOURCE
// expect: irrevocable == 5
#include "check.h"
#include <wchar.h>

static al_t locks[5];
static char out[32] = "", words[] = "a b";
static wchar_t names[2][4] = { L"B", L"a" };
static int count;

int main(void)
{
    atomic (locks[0]) { sprintf(out + strlen(out), "ab%n", &count); }
    atomic (locks[1]) { sprintf(out + strlen(out), "%2$s%1$d", 1, "c"); }
    atomic (locks[2]) { sprintf(out + strlen(out), "-%ls", L"wide"); }
    atomic (locks[3]) { strcat(out, strtok(words, " ")); }
    CHECK(count == 2 && !strcmp(out, "abc1-widea") && !strcmp(strtok(NULL, " "), "b"));
    atomic (locks[4]) { qsort(names, 2, sizeof *names, (int (*)(const void *, const void *))wcscasecmp); }
    CHECK(names[0][0] == 'a');
}
