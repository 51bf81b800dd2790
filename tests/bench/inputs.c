/* The benchmarks' points. */
#include "bench.h"

#include "support/generate.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNIFORM,
    DIAGONAL,
    ANTIDIAGONAL,
    CIRCLE,
    LATTICE,
    EIGHTH_POWER,
    CLUSTERS,
    SORTED,
    EQUAL,
    GRID,
    CROSS,
    EXPONENTIAL_DIAGONAL,
    EXPONENTIAL_SCATTER,
    TWO_ANTIDIAGONALS, /* the nested chains start here */
    TEN_ANTIDIAGONALS,
    THREE_CIRCLES,
    SPIRAL
};

const char *family_name(size_t family)
{
    static const char *const names[] = {"uniform",
                                        "diagonal",
                                        "antidiagonal",
                                        "circle",
                                        "coarse lattice",
                                        "eighth power",
                                        "tight clusters",
                                        "sorted",
                                        "all equal",
                                        "full grid",
                                        "cross",
                                        "exponential diagonal",
                                        "exponential scatter",
                                        "two antidiagonals",
                                        "ten antidiagonals",
                                        "three circles",
                                        "spiral"};
    return family < COUNT_OF(names) ? names[family] : NULL;
}

bool family_is_nested_chains(size_t family)
{
    return family >= TWO_ANTIDIAGONALS;
}

static struct point around_centre(double radius, double turns)
{
    return (struct point){0.5 + radius * cos(2 * M_PI * turns),
                          0.5 + radius * sin(2 * M_PI * turns)};
}

static struct point on_antidiagonal(double offset, double along)
{
    return (struct point){(along + offset) / 2, (1 - along + offset) / 2};
}

/* Point i of n, from a uniform one. */
static struct point shape_point(size_t family, size_t i, size_t n, struct point p)
{
    const size_t side = (size_t)sqrt((double)n) + 1;
    const size_t row = i / side;
    struct rng cluster = {i % 100};
    switch (family) {
    case DIAGONAL:
        return (struct point){p.x, p.x};
    case ANTIDIAGONAL:
        return (struct point){p.x, 1 - p.x};
    case CIRCLE:
        return around_centre(0.5, p.x);
    case LATTICE:
        return (struct point){floor(100 * p.x) / 100, floor(100 * p.y) / 100};
    case EIGHTH_POWER:
        return (struct point){pow(p.x, 8), pow(p.y, 8)};
    case CLUSTERS:
        p.x = 0.99 * rng_unit(&cluster) + 1e-6 * p.x;
        return (struct point){p.x, 0.99 * rng_unit(&cluster) + 1e-6 * p.y};
    case SORTED:
        return (struct point){((double)i + p.x) / (double)n, p.y};
    case EQUAL:
        return (struct point){0.5, 0.5};
    case GRID:
        return (struct point){(double)(i % side) / (double)side, (double)row / (double)side};
    case CROSS:
        return i % 2 ? (struct point){0.5, p.y} : (struct point){p.x, 0.5};
    case TWO_ANTIDIAGONALS:
        return on_antidiagonal((double)(i % 2), p.x);
    case TEN_ANTIDIAGONALS:
        return on_antidiagonal((double)(i % 10) / 9, p.x);
    case EXPONENTIAL_SCATTER:
        return (struct point){exp2(-40 * p.x), exp2(-40 * p.y)};
    case EXPONENTIAL_DIAGONAL:
        return (struct point){exp2(-300 * p.x), exp2(-300 * p.x)};
    case THREE_CIRCLES:
        return around_centre((double)(1 + i % 3) / 6, p.x);
    case SPIRAL:
        return around_centre(p.x / 2, 5 * p.x);
    default:
        return p;
    }
}

struct point_set family_points(size_t family, size_t count, uint64_t seed)
{
    struct rng rng = {seed};
    struct point_set set = generate(&rng, FAMILY_UNIFORM, count, UNIT_SQUARE);
    for (size_t i = 0; i < count; i++) {
        set.at[i] = shape_point(family, i, count, set.at[i]);
    }
    return set;
}

struct point_set file_points(const char *path)
{
    char *absolute = realpath(path, NULL);
    if (!absolute) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    struct point_set set =
        data_points(absolute, (anchorpack_box){INFINITY, INFINITY, -INFINITY, -INFINITY});
    free(absolute);
    anchorpack_box *box = &set.domain;
    for (size_t i = 0; i < set.count; i++) {
        struct point p = set.at[i];
        *box = (anchorpack_box){fmin(box->x0, p.x), fmin(box->y0, p.y), fmax(box->x1, p.x),
                                fmax(box->y1, p.y)};
    }
    return set;
}
