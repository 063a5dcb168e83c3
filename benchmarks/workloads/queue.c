// A linked queue, half enqueues and half dequeues: two hot spots, and an allocation in each section.
#include "lib/workload.h"

enum { INITIAL_LENGTH = 4096 };
static al_t lock = AL_INITIALIZER;
/* The head is the item that left last. Items are numbered in the order of their arrival. */
static struct item { struct item *next; long number; } *head, *tail;

static int enqueue(void)
{
    struct item *item = malloc(sizeof *item), *last = tail;
    item->next = NULL;
    item->number = last->number + 1;
    last->next = item;
    tail = item;
    return 1;
}

static int dequeue(void)
{
    struct item *old = head, *item = old->next;
    if (!item)
        return 0;
    head = item;
    free(old);
    return -1;
}

static void setup(void)
{
    head = tail = calloc(1, sizeof *head);
    for (int i = 0; i < INITIAL_LENGTH; i++)
        enqueue();
}

static long operate(unsigned draw)
{
    int effect;
    SECTION(lock, effect = draw >> 31 ? enqueue() : dequeue());
    return effect;
}

static bool verify(long effect)
{
    struct item *item = head;
    for (; item->next; item = item->next)
        if (item->next->number != item->number + 1)
            return false;
    return item == tail && tail->number - head->number == INITIAL_LENGTH + effect;
}
