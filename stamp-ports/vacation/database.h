/* The travel database. Nothing here locks: each client task is one section around these calls. */
#pragma once

#include "list.h"
#include "map.h"

enum kind { CAR, FLIGHT, ROOM, KINDS };

/* Units are added and withdrawn in lots of this size. */
enum { LOT = 100 };

struct item {
    long used, free, total;
    long price;
};

struct booking {
    enum kind kind;
    long id;
    long price;
};

struct customer {
    struct list bookings; /* by kind, then id */
};

struct database {
    struct map items[KINDS];
    struct map customers;
};

static struct item *find_item(const struct database *database, enum kind kind, long id)
{
    return map_find(&database->items[kind], id);
}

static void add_units(struct database *database, enum kind kind, long id, long units, long price)
{
    struct item *item = find_item(database, kind, id);
    if (!item) {
        item = allocate_zeroed(1, sizeof *item);
        map_insert(&database->items[kind], id, item);
    }
    item->free += units;
    item->total += units;
    item->price = price;
}

/* Takes away a lot of cars or rooms, or a whole flight, unless that would cancel a booking. */
static void withdraw_units(struct database *database, enum kind kind, long id)
{
    struct item *item = find_item(database, kind, id);
    if (!item)
        return;
    long units = kind == FLIGHT ? item->total : LOT;
    if (item->free < units)
        return;
    item->free -= units;
    item->total -= units;
    if (item->total == 0)
        free(map_remove(&database->items[kind], id));
}

static struct customer *find_or_add_customer(struct database *database, long id)
{
    struct customer *customer = map_find(&database->customers, id);
    if (!customer) {
        customer = allocate_zeroed(1, sizeof *customer);
        map_insert(&database->customers, id, customer);
    }
    return customer;
}

/* Books one unit, unless the item is sold out or the customer already holds it. */
static void book(struct customer *customer, enum kind kind, long id, struct item *item)
{
    long key = (long)kind << 32 | id;
    if (item->free == 0 || list_contains(&customer->bookings, key))
        return;
    struct booking *booking = allocate(sizeof *booking);
    *booking = (struct booking){kind, id, item->price};
    list_insert(&customer->bookings, key, booking);
    item->free--;
    item->used++;
}

/* Releases the customer's bookings, and gives the bill for them. */
static long remove_customer(struct database *database, long id)
{
    struct customer *customer = map_remove(&database->customers, id);
    if (!customer)
        return 0;
    long bill = 0;
    for (struct booking *booking; (booking = list_pop(&customer->bookings)); free(booking)) {
        struct item *item = map_get(&database->items[booking->kind], booking->id);
        item->used--;
        item->free++;
        bill += booking->price;
    }
    free(customer);
    return bill;
}
