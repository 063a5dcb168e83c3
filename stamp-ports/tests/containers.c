/* Random operations on each container, inside sections, against plain arrays. */
#include <adaptive_lock.h>

#include "bitmap.h"
#include "fail.h"
#include "heap.h"
#include "list.h"
#include "map.h"
#include "queue.h"
#include "random.h"
#include "table.h"
#include "vector.h"

enum { KEYS = 200, STEPS = 20000 };

static al_t lock;
static struct random generator;
static char items[STEPS];

/* Growing and shrinking by turns, so that containers both fill up and run empty. */
static bool should_add(long step)
{
    return random_below(&generator, 8) < (step / 2000 % 2 ? 1 : 6);
}

static void test_sets(void)
{
    static struct map map;
    static struct list list;
    bool present[KEYS] = {0};
    for (long step = 0; step < STEPS; step++) {
        long key = random_below(&generator, KEYS);
        bool add = should_add(step), map_changed, list_changed;
        atomic (lock) {
            map_changed = add ? map_insert(&map, key, &items[key]) : map_remove(&map, key) != NULL;
            list_changed = add ? list_insert(&list, key, &items[key]) : list_remove(&list, key);
        }
        verify(map_changed == (present[key] != add) && list_changed == map_changed, "set update");
        present[key] = add;
        verify(map_find(&map, key) == (add ? &items[key] : NULL), "map_find");
        verify(list_contains(&list, key) == add, "list_contains");
        verify(map_is_valid(&map), "red-black rules");

        long size = 0;
        const struct list_node *twin = list.first;
        map_for_each (node, &map) {
            verify(present[node->key] && map_get(&map, node->key) == &items[node->key], "map");
            verify(twin && twin->key == node->key && twin->value == node->value, "list");
            twin = twin->next;
            size++;
        }
        verify(!twin && size == list.size, "list size");
    }
}

static void test_queue_and_vector(void)
{
    static struct queue queue;
    static struct vector vector;
    static char *stack[STEPS];
    long pushed = 0, popped = 0;
    for (long step = 0; step < STEPS; step++) {
        if (should_add(step)) {
            char *item = stack[pushed - popped] = &items[pushed];
            pushed++;
            atomic (lock) {
                queue_push(&queue, item);
                vector_push(&vector, item);
            }
            continue;
        }
        char *oldest, *newest;
        atomic (lock) {
            oldest = queue_pop(&queue);
            newest = vector_pop(&vector);
        }
        bool was_empty = popped == pushed;
        verify(oldest == (was_empty ? NULL : &items[popped++]), "queue_pop");
        verify(newest == (was_empty ? NULL : stack[pushed - popped]), "vector_pop");
    }
}

static void test_heap(void)
{
    static struct heap heap;
    long copies[KEYS] = {0};
    for (long step = 0; step < STEPS; step++) {
        if (should_add(step)) {
            long key = random_below(&generator, KEYS);
            copies[key]++;
            atomic (lock) {
                heap_push(&heap, key, &items[key]);
            }
            continue;
        }
        char *top, *expected = NULL;
        atomic (lock) {
            top = heap_pop(&heap);
        }
        for (long key = KEYS - 1; key >= 0 && !expected; key--)
            if (copies[key]) {
                copies[key]--;
                expected = &items[key];
            }
        verify(top == expected, "heap_pop");
    }
}

static void test_table_and_bitmap(void)
{
    struct table table = table_create(7);
    struct bitmap bitmap = bitmap_create(KEYS);
    long copies[KEYS] = {0};
    for (long step = 0; step < KEYS; step++) {
        long key = random_below(&generator, KEYS);
        copies[key]++;
        atomic (lock) {
            table_add(&table, key, &items[key]);
            bitmap_add(&bitmap, key);
        }
    }
    for (long key = 0; key < KEYS; key++) {
        verify(bitmap_has(&bitmap, key) == (copies[key] > 0), "bitmap_has");
        table_for_each_match (entry, &table, key) {
            verify(entry->item == &items[key], "table entry");
            copies[key]--;
        }
        verify(copies[key] == 0, "table matches");
    }
    table_free(&table);
    bitmap_free(&bitmap);
}

/* The C++ standard requires this value of its std::mt19937. */
static void test_random(void)
{
    random_seed(&generator, 5489);
    for (int i = 1; i < 10000; i++)
        random_next(&generator);
    verify(random_next(&generator) == 4123659995u, "MT19937's 10000th output");
}

int main(void)
{
    test_random();
    test_sets();
    test_queue_and_vector();
    test_heap();
    test_table_and_bitmap();
}
