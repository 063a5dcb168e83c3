// flags: -fal-remarks
#include <adaptive_lock.h>
#include <stdio.h>

al_t lock;
int count;
volatile int device;

int elsewhere(int);

static void print(void) { printf("%d\n", count); }
static void log_count(void) { print(); }

#pragma atomic(lock)
void free_to_overlap(void) { count++; }

#pragma atomic(lock)
void always(void) { log_count(); }

void sometimes(void)
{
    atomic (lock) {
        if (count < 0)
            device = 1;
    }
}

#pragma atomic(lock)
void across_files(void) { count = elsewhere(count); }
