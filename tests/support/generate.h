/* SPDX-License-Identifier: MIT */

/* Seeded point sets, from the ordinary to the hostile. */
#ifndef TESTS_GENERATE_H
#define TESTS_GENERATE_H

#include "point_set.h"

struct rng {
    uint64_t state;
};

size_t rng_below(struct rng *rng, size_t limit);

/* Uniform in [0, 1). */
double rng_unit(struct rng *rng);

enum family {
    FAMILY_UNIFORM,
    FAMILY_LATTICE,      /* Ties, duplicates and boundary points. */
    FAMILY_NEAR_TIES,    /* Coordinates at most an ulp from those of earlier points. */
    FAMILY_MIXED_SCALES, /* Distances from a corner that span 60 binary orders. */
    FAMILY_CLUSTERS,
    FAMILY_BOUNDARY, /* Half of the coordinates on a wall. */
    FAMILY_DIAGONAL,
    FAMILY_ANTIDIAGONALS, /* Two parallel ones, so that staircases are long. */
    FAMILY_CIRCLE,
    FAMILY_OUTLIER, /* One point far from a speck that holds all the others. */
    FAMILY_EQUAL,
    FAMILY_COUNT
};

/* The unit square first; then oblong, shifted and negative ones. */
enum { ORDINARY_DOMAIN_COUNT = 6 };
extern const anchorpack_box ordinary_domains[ORDINARY_DOMAIN_COUNT];

/* Huge, tiny, thin, denormal, and only a few ulp wide. */
enum { EXTREME_DOMAIN_COUNT = 13 };
extern const anchorpack_box extreme_domains[EXTREME_DOMAIN_COUNT];

/* The point at fractions u and v of the domain's width and height, clamped to the domain. */
struct point point_in(anchorpack_box domain, double u, double v);

struct point_set generate(struct rng *rng, enum family family, size_t count, anchorpack_box domain);

/* From 1 to `most` points of any family, though mostly of the first three. */
struct point_set generate_in(struct rng *rng, size_t most, anchorpack_box domain);

/* The same in any ordinary domain. */
struct point_set generate_any(struct rng *rng, size_t most);

#endif
