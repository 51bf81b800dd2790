/* SPDX-License-Identifier: MIT */

/*
 * The best packing of a tiny set, by exhaustive search. Each result is the area of a packing that
 * the checker accepts, so no true upper bound is below it, not even by an ulp.
 */
#ifndef TESTS_OPTIMUM_H
#define TESTS_OPTIMUM_H

#include "checker.h"

/* From the contract of anchorpack_options_set_epsilon(). */
#define GAP_COUNTED_AS_ZERO 1e-9

/* The most points that brute_force_optimum() takes under these rules: from 4 to 8. */
size_t brute_force_limit(struct rules rules);

/* The optimum; for squares, to within rounding_allowance(). */
long double brute_force_optimum(const struct point_set *set, struct rules rules);

/*
 * The optimum over every box that doubles can express, with the 4 ulp that a square may be off.
 * For a few points in a domain that is some ten ulp wide.
 */
long double every_double_optimum(const struct point_set *set, struct rules rules);

/* The area that a packing may gain or lose when the corners of its squares are rounded. */
long double rounding_allowance(const struct point_set *set, struct rules rules);

/* Checks an optimiser's bound and promise. Returns NULL, or a phrase for the fault. */
const char *check_against_optimum(const struct point_set *set, const anchorpack_packing *packing,
                                  double epsilon, long double optimum);

#endif
