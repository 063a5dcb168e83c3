/* Whether a sequence is a right reconstruction of the gene. */
#pragma once

#include "fail.h"
#include "gene.h"
#include "table.h"

/* Collects every run of `length` letters in `text`; true if one of them occurs twice. */
static bool collect_runs(const struct table *runs, char *text, long length)
{
    bool repeats = false;
    for (char *run = text, *last = text + strlen(text) - length; run <= last; run++)
        repeats |= !add_run(runs, run, length);
    return repeats;
}

/* The sequence must be the gene, unless the gene repeats a run as long as a true overlap. Then a
 * false overlap is as good as the true one, and any sequence that holds every segment is right. */
static void check_sequence(char *sequence, char *gene, const struct segments *segments)
{
    bool matches = strcmp(sequence, gene) == 0;
    printf("sequence matches gene: %s\n", matches ? "yes" : "no");
    if (matches)
        return;

    struct table gene_runs = table_create(strlen(gene));
    verify(collect_runs(&gene_runs, gene, segments->least_overlap),
           "the segments allow no sequence but the gene");
    table_free(&gene_runs);

    struct table sequence_runs = table_create(strlen(gene));
    collect_runs(&sequence_runs, sequence, segments->length);
    for (long i = 0; i < segments->count; i++)
        verify(!add_run(&sequence_runs, segment_at(segments, i), segments->length),
               "the sequence lacks segment %ld", i);
    table_free(&sequence_runs);
    puts("the segments are ambiguous, and the sequence holds them all");
}
