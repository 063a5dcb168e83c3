/* Reads a text file as lines of words. `#` starts a comment, lines without words are skipped, and
 * every error names the file and line. A parameter `what` completes "expected ...". */
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "fail.h"
#include "number.h"

#define READER_BLANKS " \t\r\n\v\f"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct reader {
    const char *path; /* not copied */
    FILE *file;
    long line_number;
    char *line;
    size_t capacity;
    char *rest; /* the next word, or the end of the line */
};

#define reader_fail(reader, format, ...)                                                           \
    fail("%s:%ld: " format, (reader)->path, (reader)->line_number, ##__VA_ARGS__)

static inline struct reader reader_open(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        fail("%s: %s", path, strerror(errno));
    return (struct reader){.path = path, .file = file};
}

static inline void reader_close(struct reader *reader)
{
    fclose(reader->file);
    free(reader->line);
}

static inline bool reader_has_word(const struct reader *reader)
{
    return *reader->rest != '\0';
}

/* Moves to the next line that has a word; false at the end of the file. */
static inline bool reader_next_line(struct reader *reader)
{
    do {
        reader->line_number++;
        ssize_t length = getline(&reader->line, &reader->capacity, reader->file);
        if (length < 0 && !feof(reader->file))
            reader_fail(reader, "%s", strerror(errno));
        if (length < 0)
            return false;
        if (memchr(reader->line, '\0', length))
            reader_fail(reader, "expected UTF-8 text, found a zero byte");
        if (reader->line_number == 1 && strncmp(reader->line, BYTE_ORDER_MARK, 3) == 0)
            memset(reader->line, ' ', 3);
        reader->line[strcspn(reader->line, "#")] = '\0';
        reader->rest = reader->line + strspn(reader->line, READER_BLANKS);
    } while (!reader_has_word(reader));
    return true;
}

static inline void reader_expect_line(struct reader *reader, const char *what)
{
    if (!reader_next_line(reader))
        reader_fail(reader, "expected %s, found the end of the file", what);
}

/* The word lasts until the next line is read. */
static inline const char *reader_word(struct reader *reader, const char *what)
{
    if (!reader_has_word(reader))
        reader_fail(reader, "expected %s, found the end of the line", what);
    char *word = reader->rest;
    char *end = word + strcspn(word, READER_BLANKS);
    reader->rest = end + strspn(end, READER_BLANKS);
    *end = '\0';
    return word;
}

static inline long reader_integer(struct reader *reader, const char *what, long least, long most)
{
    const char *word = reader_word(reader, what);
    long value;
    if (!parse_integer(word, &value) || value < least || value > most)
        reader_fail(reader, "expected %s from %ld to %ld, found '%.40s'", what, least, most, word);
    return value;
}

static inline double reader_real(struct reader *reader, const char *what)
{
    const char *word = reader_word(reader, what);
    double value;
    if (!parse_real(word, &value))
        reader_fail(reader, "expected %s, found '%.40s'", what, word);
    return value;
}

static inline void reader_expect_line_end(struct reader *reader)
{
    if (reader_has_word(reader))
        reader_fail(reader, "expected the end of the line, found '%.40s'", reader_word(reader, ""));
}
