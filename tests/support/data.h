/* SPDX-License-Identifier: MIT */

/*
 * The files of tests/data. A relative path starts in that folder. The files are part of the source,
 * so one that is missing or malformed ends the process with a message.
 */
#ifndef TESTS_DATA_H
#define TESTS_DATA_H

#include "point_set.h"

#include <stdbool.h>

enum { DATA_TEXT_SIZE = 128 };

/* A row of cases/expected.csv or instances/reference.csv. */
struct data_row {
    char path[DATA_TEXT_SIZE];      /* The points, for data_points(). */
    char algorithm[DATA_TEXT_SIZE]; /* As the command names it; "solve" in a reference row. */
    anchorpack_box domain;
    anchorpack_shape shape;
    anchorpack_anchor anchor;
    double least, most; /* Coverage, to 12 decimals. `most` is 1 if the optimum is not known. */
};

struct data_table {
    struct data_row *rows; /* The caller frees them with free(). */
    size_t count;
};

struct point_set data_points(const char *path, anchorpack_box domain);
struct data_table data_expected(void);
struct data_table data_reference(void);

/* A row for each file in cases/quadtree. */
struct data_table data_quadtree_cases(void);

/* Whether the row pins the coverage to one value. */
bool data_row_is_exact(const struct data_row *row);

#endif
