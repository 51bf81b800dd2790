/* SPDX-License-Identifier: MIT */

/* Seeded inputs, made without libm so that they are the same everywhere, and hashes of results. */
#ifndef PORTABILITY_COMMON_H
#define PORTABILITY_COMMON_H

#include <anchorpack.h>

enum { MOST_POINTS = 20000 };

typedef enum family { UNIFORM, LATTICE, MIXED_SCALES, ANTIDIAGONAL, FAMILY_COUNT } family;

/* These two are in [0, 1]. */
double uniform(uint64_t *state);
double coordinate(family kind, uint64_t *state);

double between(double low, double high, double share);

anchorpack_status make_points(family kind, size_t count, const anchorpack_box *domain,
                              anchorpack_points **out);

uint64_t mix(uint64_t hash, double value);

/* Of the area, the upper bound and every box. */
uint64_t digest(const anchorpack_packing *packing);

#endif
