/* SPDX-License-Identifier: MIT */

/* Points with their domain, in a form that tests and benchmarks can read and change. */
#ifndef TESTS_POINT_SET_H
#define TESTS_POINT_SET_H

#include <anchorpack.h>

#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define UNIT_SQUARE ((anchorpack_box){0, 0, 1, 1})

struct point {
    double x, y;
};

struct point_set {
    struct point *at;
    size_t count;
    anchorpack_box domain;
};

/* Zeroed memory for `count` items, never NULL: a test that runs out of memory aborts. */
void *allocate(size_t count, size_t size);

/* `count` points at the origin, for the caller to place. */
struct point_set point_set_new(size_t count, anchorpack_box domain);
void point_set_free(struct point_set *set);

/* Passes the set to anchorpack_points_new(). */
anchorpack_status point_set_open(const struct point_set *set, anchorpack_points **out);

/* Writes the domain and the points, with digits enough to read back the same doubles. */
void point_set_print(const struct point_set *set, FILE *stream);

#endif
