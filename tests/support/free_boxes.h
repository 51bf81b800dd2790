/* SPDX-License-Identifier: MIT */

/* The boxes that one point can take at one corner, found by looking at every obstacle. */
#ifndef TESTS_FREE_BOXES_H
#define TESTS_FREE_BOXES_H

#include "point_set.h"

enum { FIRST_CORNER = ANCHORPACK_ANCHOR_LOWER_LEFT, LAST_CORNER = ANCHORPACK_ANCHOR_UPPER_RIGHT };

/* The obstacles: the set's points and walls, and the boxes placed so far. */
struct scene {
    const struct point_set *set;
    const anchorpack_box *placed;
    size_t placed_count;
};

/* A box with what greedy compares: a square's side or a rectangle's area. */
struct sized_box {
    anchorpack_box box;
    double size;
};

anchorpack_box zero_box(struct point point);

/* Negates coordinates so that `corner` becomes the lower left. It is its own inverse. */
anchorpack_box reflect(anchorpack_box box, anchorpack_anchor corner);

/* The exact a - b, rounded down. */
double difference_down(double a, double b);

/* The far corner is rounded away from the point, which never takes it past a double. */
anchorpack_box square_at(struct point point, anchorpack_anchor corner, double side);

/*
 * Lists free boxes that include all the maximal ones, widest first, and returns how many.
 * `out` must have room for one more than the obstacles.
 */
size_t maximal_boxes(const struct scene *scene, anchorpack_shape shape, struct point point,
                     anchorpack_anchor corner, struct sized_box *out);

/* The widest of the largest free boxes; the zero-size box if none has a size. */
struct sized_box largest_box(const struct scene *scene, anchorpack_shape shape, struct point point,
                             anchorpack_anchor corner);

#endif
