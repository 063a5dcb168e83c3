/* genome: reassembles a gene from overlapping segments, longest overlaps first. */
#include <adaptive_lock.h>

#include "check.h"
#include "flags.h"
#include "gene.h"
#include "table.h"
#include "team.h"

enum { INSERTIONS_PER_SECTION = 12 };

/* A unique segment, as a link in a chain of overlapping ones. */
struct piece {
    const char *letters; /* null while the slot is free */
    struct piece *next;
    long overlap; /* with `next` */
    bool starts_chain;
    struct piece *tail; /* kept for a chain's first piece, as is `chain_length` */
    long chain_length;
    struct piece *head; /* kept for a chain's last piece */
};

/* The last piece of a chain, with the hash of the suffix that this round tries to match. */
struct chain_end {
    struct piece *piece;
    uint64_t hash;
};

static al_t lock OWN_CACHE_LINE;
static struct segments segments OWN_CACHE_LINE;
static struct table unique_segments;
static struct piece *pieces;
static long piece_count;
static struct table *by_prefix; /* for each length, the pieces by the hash of that prefix */
static struct chain_end *ends;
static long end_count;
static char *sequence;

static void add_unique(long begin, long end)
{
    atomic (lock) {
        for (long i = begin; i < end; i++)
            add_run(&unique_segments, segment_at(&segments, i), segments.length);
    }
}

static void remove_duplicates(const struct worker *worker)
{
    struct range share = team_share(worker, segments.count);
    for (long begin = share.begin; begin < share.end; begin += INSERTIONS_PER_SECTION) {
        long end = begin + INSERTIONS_PER_SECTION;
        add_unique(begin, end < share.end ? end : share.end);
    }
}

static void allocate_pieces(void)
{
    for (long i = 0; i < unique_segments.bucket_count; i++)
        for (struct table_entry *entry = unique_segments.buckets[i]; entry; entry = entry->next)
            piece_count++;
    pieces = allocate_zeroed(piece_count, sizeof *pieces);
    ends = allocate_zeroed(piece_count, sizeof *ends);
    for (end_count = 0; end_count < piece_count; end_count++)
        ends[end_count].piece = &pieces[end_count];
}

/* Takes the first free slot from `slot` on. */
static long claim_slot(long slot, const char *letters)
{
    atomic (lock) {
        while (pieces[slot].letters)
            slot = (slot + 1) % piece_count;
        pieces[slot].letters = letters;
    }
    return slot;
}

static void add_prefix(struct piece *piece, long length, uint64_t hash)
{
    atomic (lock) {
        table_add(&by_prefix[length], hash, piece);
    }
}

static void index_prefixes(const struct worker *worker)
{
    long slot = team_share(worker, piece_count).begin;
    struct range share = team_share(worker, unique_segments.bucket_count);
    for (long i = share.begin; i < share.end; i++)
        for (struct table_entry *entry = unique_segments.buckets[i]; entry; entry = entry->next) {
            const char *letters = entry->item;
            slot = claim_slot(slot, letters);
            struct piece *piece = &pieces[slot];
            piece->starts_chain = true;
            piece->head = piece->tail = piece;
            piece->chain_length = segments.length;

            uint64_t hash = 0;
            for (long length = 1; length < segments.length; length++) {
                hash = hash_one_more(hash, letters[length - 1]);
                add_prefix(piece, length, hash);
            }
        }
}

static const char *suffix(const struct piece *piece, long length)
{
    return piece->letters + segments.length - length;
}

/* Drops the ends that have been joined, and hashes the others for the next round. */
static void rehash_ends(long overlap)
{
    long kept = 0;
    for (long i = 0; i < end_count; i++) {
        struct piece *piece = ends[i].piece;
        if (!piece->next)
            ends[kept++] = (struct chain_end){piece, hash_letters(suffix(piece, overlap), overlap)};
    }
    end_count = kept;
}

static bool try_join(struct piece *end, struct piece *start, long overlap)
{
    bool joined;
    atomic (lock) {
        joined = start->starts_chain && end->head != start &&
                 same_letters(suffix(end, overlap), start->letters, overlap);
        if (joined) {
            struct piece *head = end->head, *tail = start->tail;
            end->next = start;
            end->overlap = overlap;
            start->starts_chain = false;
            head->tail = tail;
            tail->head = head;
            head->chain_length += start->chain_length - overlap;
        }
    }
    return joined;
}

static void join_chains(const struct worker *worker, long overlap)
{
    struct range share = team_share(worker, end_count);
    for (long i = share.begin; i < share.end; i++)
        table_for_each_match (candidate, &by_prefix[overlap], ends[i].hash)
            if (try_join(ends[i].piece, candidate->item, overlap))
                break;
}

static void concatenate_chains(void)
{
    sequence = allocate_zeroed(piece_count + 1, segments.length);
    char *out = sequence;
    for (const struct piece *head = pieces; head < pieces + piece_count; head++) {
        if (!head->starts_chain)
            continue;
        const char *chain = out;
        for (const struct piece *piece = head; piece; piece = piece->next) {
            memcpy(out, piece->letters, segments.length);
            out += segments.length - piece->overlap;
        }
        verify(out - chain == head->chain_length, "a chain of %td letters claims to have %ld",
               out - chain, head->chain_length);
    }
}

static void assemble(const struct worker *worker)
{
    bool leads = worker->id == 0;

    remove_duplicates(worker);
    team_barrier(worker);
    if (leads)
        allocate_pieces();
    team_barrier(worker);
    index_prefixes(worker);
    team_barrier(worker);
    for (long overlap = segments.length - 1; overlap > 0; overlap--) {
        if (leads)
            rehash_ends(overlap);
        team_barrier(worker);
        join_chains(worker, overlap);
        team_barrier(worker);
    }
    if (leads)
        concatenate_chains();
}

int main(int argc, char **argv)
{
    long gene_length = 1 << 14, segment_length = 64, least_segments = 1 << 22, threads = 1;
    const struct flag flags[] = {
        {'g', "gene length", .integer = &gene_length, .least = 2, .most = 1 << 30},
        {'s', "segment length", .integer = &segment_length, .least = 2, .most = 1 << 16},
        {'n', "least number of segments", .integer = &least_segments, .least = 1, .most = 1e12},
        {'t', "threads", .integer = &threads, .least = 1, .most = MAX_THREADS},
        {0},
    };
    flags_parse(argc, argv, flags);
    if (segment_length > gene_length)
        fail("a segment (-s%ld) cannot be longer than the gene (-g%ld)", segment_length,
             gene_length);

    struct random random;
    random_seed(&random, 0);
    char *gene = draw_gene(&random, gene_length);
    segments = draw_segments(&random, gene, segment_length, least_segments);
    printf("gene length: %ld\nsegment length: %ld\nsegments: %ld\n", gene_length, segment_length,
           segments.count);

    unique_segments = table_create(gene_length);
    by_prefix = allocate_zeroed(segment_length, sizeof *by_prefix);
    for (long length = 1; length < segment_length; length++)
        by_prefix[length] = table_create(gene_length);
    print_time(team_run(threads, assemble, NULL));

    printf("unique segments: %ld\n", piece_count);
    check_sequence(sequence, gene, &segments);
    free(gene);
    puts("verified");
}
