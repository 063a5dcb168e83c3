/* Records on cache lines of their own, each counting its updates. */
enum { RECORDS = 4096 };
static struct record { unsigned long digest; long updates; } __attribute__((aligned(64))) records[RECORDS];

/* About two microseconds of work. */
static inline void digest(struct record *record, unsigned draw)
{
    record->digest = churn(record->digest + draw, 1000);
    record->updates++;
}

static long updates(void)
{
    long sum = 0;
    for (int i = 0; i < RECORDS; i++)
        sum += records[i].updates;
    return sum;
}
