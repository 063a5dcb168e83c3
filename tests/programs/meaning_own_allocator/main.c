// The program's own malloc has sections, and is called from other sections, from libc and from threads that are ending.
// expect: some-transactions
// unsanitized: it replaces malloc
#include "check.h"

extern long blocks_in_use;
static al_t lock;
static struct node { struct node *next; long value; } *stack;
static long pushed, popped;

static long descend(int depth)
{
    char frame[512];
    snprintf(frame, sizeof frame, "%d", depth);
    return depth ? descend(depth - 1) + atoi(frame) : 0;
}

static void body(int id)
{
    /* Finding the stack's end makes libc allocate, and so does a long conversion. */
    atomic (lock) { CHECK(descend(30) == 465 && snprintf(NULL, 0, "%.9000f", id + 0.5) == 9002); }
    /* libc frees this text after the thread's last destructor. */
    CHECK(strerror(1000 + id));
    for (int i = 0; i < 200; i++) {
        atomic (lock) {
            struct node *node = malloc(sizeof *node);
            *node = (struct node){ stack, i };
            stack = node;
            pushed += i;
        }
        char *volatile text = strdup("outside");
        text = realloc(text, 100);
        CHECK(strcmp(text, "outside") == 0);
        free(text);
        atomic (lock) {
            struct node *node = stack;
            stack = node->next;
            popped += node->value;
            free(node);
        }
    }
}

int main(void)
{
    run_threads(THREADS, body);
    long settled = blocks_in_use;
    for (int wave = 0; wave < 40; wave++)
        run_threads(THREADS, body);
    CHECK(!stack && pushed == popped && blocks_in_use == settled);
}
