/* SPDX-License-Identifier: MIT */

/*
 * The four rules of a packing, written down directly and apart from the library's validator.
 * A check returns NULL, or a phrase for the first fault that it finds.
 */
#ifndef TESTS_CHECKER_H
#define TESTS_CHECKER_H

#include "point_set.h"

#include <stdbool.h>

/* A shape and an anchor rule; neither is the default value. */
struct rules {
    anchorpack_shape shape;
    anchorpack_anchor anchor;
};

#define RECTANGLES_AT(corner)                                                                      \
    ((struct rules){ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_##corner})
#define SQUARES_AT(corner) ((struct rules){ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_##corner})

bool rules_allow_corner(struct rules rules, anchorpack_anchor corner);
bool boxes_equal(anchorpack_box a, anchorpack_box b);
bool boxes_meet(anchorpack_box a, anchorpack_box b);
bool box_holds(anchorpack_box box, struct point point);
long double box_area(anchorpack_box box);
long double total_area(const anchorpack_box *boxes, size_t count);

/* The spacing of doubles at the domain's largest absolute coordinate. */
double domain_ulp(anchorpack_box domain);

/* Whether `bound` is at least `area`, but for the rounding of total_area() over `count` boxes. */
bool bound_covers(double bound, long double area, size_t count);

/* The rules that concern one box and its own point: 1, 2 and 4. */
const char *check_box(anchorpack_box domain, struct rules rules, struct point point,
                      anchorpack_box box);

/* All four rules. About n^1.5 time on ordinary packings. */
const char *check_boxes(const struct point_set *set, struct rules rules,
                        const anchorpack_box *boxes);

/* The four rules, and that everything an algorithm's packing says about itself is true. */
const char *check_packing(const struct point_set *set, struct rules rules,
                          const anchorpack_packing *packing);

#endif
