/* The points to cluster: reading and normalising them. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdint.h>

#include "allocate.h"
#include "reader.h"

struct points {
    long count, dimensions;
    float *coordinates; /* point by point */
    long stored, capacity;
};

static inline float *point_at(const struct points *points, long index)
{
    return &points->coordinates[index * points->dimensions];
}

static void points_append_coordinate(struct points *points, float coordinate)
{
    if (points->stored == points->capacity) {
        points->capacity = 2 * points->capacity + 1024;
        points->coordinates = realloc(points->coordinates, points->capacity * sizeof(float));
        if (!points->coordinates)
            out_of_memory();
    }
    points->coordinates[points->stored++] = coordinate;
}

static float read_coordinate(struct reader *reader)
{
    double coordinate = reader_real(reader, "a coordinate");
    if (fabs(coordinate) > FLT_MAX)
        reader_fail(reader, "%g is too large for single precision", coordinate);
    return coordinate;
}

/* One point a line: an id, then as many coordinates as the first line has. */
static struct points points_read_text(const char *path)
{
    struct points points = {0};
    struct reader reader = reader_open(path);
    reader_expect_line(&reader, "a point");
    do {
        reader_word(&reader, "an id");
        long read = 0;
        do {
            points_append_coordinate(&points, read_coordinate(&reader));
            read++;
        } while (reader_has_word(&reader));
        if (points.count++ == 0)
            points.dimensions = read;
        if (read != points.dimensions)
            reader_fail(&reader, "expected %ld coordinates, found %ld", points.dimensions, read);
    } while (reader_next_line(&reader));
    reader_close(&reader);
    return points;
}

static uint32_t read_little_endian(FILE *file, const char *path, const char *what)
{
    unsigned char bytes[4];
    if (fread(bytes, sizeof bytes, 1, file) != 1) {
        if (ferror(file))
            fail("%s: %s", path, strerror(errno));
        fail("%s: byte %ld: expected %s, found the end of the file", path, ftell(file), what);
    }
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* The numbers of points and dimensions, then the coordinates, in 32 bits each. */
static struct points points_read_binary(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        fail("%s: %s", path, strerror(errno));
    struct points points = {0};
    points.count = (int32_t)read_little_endian(file, path, "the number of points");
    points.dimensions = (int32_t)read_little_endian(file, path, "the number of dimensions");
    if (points.count < 1 || points.dimensions < 1)
        fail("%s: byte 0: expected positive counts, found %ld points of %ld dimensions", path,
             points.count, points.dimensions);

    while (points.stored < points.count * points.dimensions) {
        union {
            uint32_t bits;
            float value;
        } coordinate = {read_little_endian(file, path, "a coordinate")};
        if (!isfinite(coordinate.value))
            fail("%s: byte %ld: expected a coordinate, found %g", path, ftell(file) - 4,
                 coordinate.value);
        points_append_coordinate(&points, coordinate.value);
    }
    if (fgetc(file) != EOF)
        fail("%s: byte %ld: expected the end of the file", path, ftell(file) - 1);
    fclose(file);
    return points;
}

/* Gives each dimension mean 0 and, unless it is constant, standard deviation 1. */
static void points_normalise(struct points *points)
{
    for (long d = 0; d < points->dimensions; d++) {
        double sum = 0, squares = 0;
        for (long i = 0; i < points->count; i++)
            sum += point_at(points, i)[d];
        double mean = sum / points->count;
        for (long i = 0; i < points->count; i++)
            squares += pow(point_at(points, i)[d] - mean, 2);
        double deviation = squares > 0 ? sqrt(squares / points->count) : 1;
        for (long i = 0; i < points->count; i++)
            point_at(points, i)[d] = (point_at(points, i)[d] - mean) / deviation;
    }
}
