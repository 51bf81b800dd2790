/* SPDX-License-Identifier: MIT */

/* The greedy algorithms and the reach as they are defined, with no data structure. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "variants.h"

/*
 * Compares a construction's packing with the reference, box for box. Returns NULL, or a phrase
 * for the fault. Strip and quadtree have no reference; their floors judge them.
 */
const char *check_against_reference(const struct point_set *set, const struct variant *variant,
                                    const anchorpack_packing *packing);

long double reference_reach(const struct point_set *set, struct rules rules);

#endif
