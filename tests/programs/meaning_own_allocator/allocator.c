/* A replacement for malloc whose free lists are under an adaptive lock. */
#include "check.h"

enum { CLASSES = 24 };
struct header { _Alignas(16) struct header *next; int class; };
static al_t heap;
static _Alignas(16) char arena[16 << 20];
static size_t used;
static struct header *spare[CLASSES];
long blocks_in_use;

void *malloc(size_t size)
{
    int class = 4;
    struct header *block;
    while ((size_t)1 << class < size)
        class++;
    atomic (heap) {
        if ((block = spare[class])) {
            spare[class] = block->next;
        } else {
            block = (struct header *)(arena + used);
            CHECK((used += sizeof *block + ((size_t)1 << class)) <= sizeof arena);
        }
        blocks_in_use++;
    }
    block->class = class;
    return block + 1;
}

void free(void *memory)
{
    if (!memory)
        return;
    struct header *block = (struct header *)memory - 1;
    atomic (heap) {
        block->next = spare[block->class];
        spare[block->class] = block;
        blocks_in_use--;
    }
}

void *calloc(size_t count, size_t size)
{
    void *block = malloc(count * size);
    explicit_bzero(block, count * size);
    return block;
}

void *realloc(void *old, size_t size)
{
    atomic (heap) {
        void *block = malloc(size);
        if (old) {
            size_t had = (size_t)1 << ((struct header *)old - 1)->class;
            memcpy(block, old, had < size ? had : size);
        }
        free(old);
        return block;
    }
}
