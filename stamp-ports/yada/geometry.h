/* Plane geometry. Each formula works on differences of points, which keeps it accurate far from
 * the origin, and needs no square root. */
#pragma once

#include <stdbool.h>

struct point {
    double x, y;
};

static inline bool same_point(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline struct point minus(struct point a, struct point b)
{
    return (struct point){a.x - b.x, a.y - b.y};
}

static inline double dot(struct point a, struct point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double cross(struct point a, struct point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline struct point midpoint(struct point a, struct point b)
{
    return (struct point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

/* Positive if the corners run anticlockwise. */
static inline double signed_area(struct point a, struct point b, struct point c)
{
    return cross(minus(b, a), minus(c, a)) / 2;
}

/* Negative if the angle at `apex` is obtuse, which puts it inside the circle with diameter ab. */
static inline double acuteness(struct point apex, struct point a, struct point b)
{
    return dot(minus(a, apex), minus(b, apex));
}

/* Whether the angle at `apex`, anticlockwise from a to b, is below the one with this tangent. */
static inline bool angle_is_below(struct point apex, struct point a, struct point b, double tangent)
{
    return 2 * signed_area(apex, a, b) < tangent * acuteness(apex, a, b);
}

static inline struct point circumcentre(struct point a, struct point b, struct point c)
{
    struct point u = minus(b, a), v = minus(c, a);
    double divisor = 2 * cross(u, v);
    return (struct point){a.x + (v.y * dot(u, u) - u.y * dot(v, v)) / divisor,
                          a.y + (u.x * dot(v, v) - v.x * dot(u, u)) / divisor};
}

/* Whether `point` is in or on the circle through three anticlockwise corners. */
static inline bool in_circle(struct point point, struct point a, struct point b, struct point c)
{
    struct point u = minus(a, point), v = minus(b, point), w = minus(c, point);
    return dot(u, u) * cross(v, w) + dot(v, v) * cross(w, u) + dot(w, w) * cross(u, v) >= 0;
}
