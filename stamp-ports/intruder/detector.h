/* What counts as an attack. */
#pragma once

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static const char *const signatures[] = {
    "about",   "after",   "again",   "all",     "also",    "and",     "any",     "are",
    "back",    "because", "been",    "before",  "but",     "can",     "come",    "could",
    "day",     "each",    "even",    "find",    "first",   "for",     "from",    "get",
    "give",    "good",    "had",     "has",     "have",    "her",     "him",     "his",
    "how",     "into",    "just",    "know",    "like",    "long",    "look",    "make",
    "many",    "more",    "most",    "new",     "not",     "now",     "one",     "only",
    "other",   "our",     "out",     "over",    "people",  "said",    "see",     "some",
    "take",    "than",    "that",    "the",     "think",   "this",    "time",    "two",
    "use",     "was",     "what",    "when",    "which",   "with",    "you",
};

enum { SIGNATURE_COUNT = sizeof signatures / sizeof *signatures };

/* Leaves `text` in lower case. */
static bool is_attack(char *text)
{
    for (char *letter = text; *letter; letter++)
        *letter = tolower((unsigned char)*letter);
    for (int i = 0; i < SIGNATURE_COUNT; i++)
        if (strstr(text, signatures[i]))
            return true;
    return false;
}
