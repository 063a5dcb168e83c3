/* The database's invariants. */
#pragma once

#include "database.h"
#include "fail.h"

/* How many customers hold each id of this kind. */
static long *count_bookings(const struct database *database, enum kind kind, long rows)
{
    long *bookings = allocate_zeroed(rows + 1, sizeof *bookings);
    map_for_each (row, &database->customers) {
        const struct customer *customer = row->value;
        list_for_each (node, &customer->bookings) {
            const struct booking *booking = node->value;
            verify(!node->next || node->key < node->next->key,
                   "customer %ld's bookings are out of order", row->key);
            if (booking->kind != kind)
                continue;
            verify(find_item(database, kind, booking->id),
                   "customer %ld holds an item that does not exist", row->key);
            bookings[booking->id]++;
        }
    }
    return bookings;
}

static void check_database(const struct database *database, long rows)
{
    static const char *const names[KINDS] = {"car", "flight", "room"};

    verify(map_is_valid(&database->customers), "the customer tree is broken");
    for (enum kind kind = 0; kind < KINDS; kind++) {
        verify(map_is_valid(&database->items[kind]), "the %s tree is broken", names[kind]);
        long *bookings = count_bookings(database, kind, rows);
        map_for_each (row, &database->items[kind]) {
            const struct item *item = row->value;
            verify(item->total > 0 && item->free >= 0 && item->used + item->free == item->total,
                   "%s %ld has %ld used and %ld free of %ld", names[kind], row->key, item->used,
                   item->free, item->total);
            verify(item->used == bookings[row->key], "%s %ld has %ld used, but %ld bookings",
                   names[kind], row->key, item->used, bookings[row->key]);
        }
        free(bookings);
    }
}
