/* SPDX-License-Identifier: MIT */

/* The greedy algorithms, with options and a domain: room for labels on an 800 by 600 screen.
 * Every algorithm has the same signature, so a table can choose among them. */

#include <anchorpack.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct method {
    const char *name;
    anchorpack_status (*pack)(const anchorpack_points *, const anchorpack_options *,
                              anchorpack_packing **);
    anchorpack_shape shape;
    anchorpack_anchor anchor;
} method;

/* "Lower" means smaller y. On a screen y grows downwards, so a box that extends up and to the
 * right of its point is anchored at the upper left. */
static const method METHODS[] = {
    {"greedy", anchorpack_greedy, ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY},
    {"greedy", anchorpack_greedy, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY},
    {"lower-left greedy", anchorpack_lower_left_greedy, ANCHORPACK_SHAPE_RECTANGLE,
     ANCHORPACK_ANCHOR_UPPER_LEFT},
    {"tile", anchorpack_tile, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_UPPER_LEFT},
};

static anchorpack_status try_method(const anchorpack_points *points, const method *how)
{
    anchorpack_options *options = NULL;
    anchorpack_packing *packing = NULL;
    anchorpack_status status = anchorpack_options_new(&options);
    if (status == ANCHORPACK_OK) {
        status = anchorpack_options_set_shape(options, how->shape);
    }
    if (status == ANCHORPACK_OK) {
        status = anchorpack_options_set_anchor(options, how->anchor);
    }
    if (status == ANCHORPACK_OK) {
        status = how->pack(points, options, &packing);
    }
    if (status == ANCHORPACK_OK) {
        printf("%-18s %-10s %-11s %6.0f pixels\n", how->name, anchorpack_shape_name(how->shape),
               anchorpack_anchor_name(how->anchor), anchorpack_packing_area(packing));
    }
    anchorpack_packing_free(packing);
    anchorpack_options_free(options);
    return status;
}

int main(void)
{
    const anchorpack_box screen = {0, 0, 800, 600};
    const double xy[] = {40, 560, 120, 200, 330, 420, 500, 150, 610, 480};
    anchorpack_points *points = NULL;

    /* Interleaved pairs are a stride of 2. */
    anchorpack_status status = anchorpack_points_new(xy, xy + 1, 5, 2, &screen, NULL, &points);
    for (size_t i = 0; status == ANCHORPACK_OK && i < sizeof METHODS / sizeof *METHODS; i++) {
        status = try_method(points, &METHODS[i]);
    }
    anchorpack_points_free(points);
    if (status != ANCHORPACK_OK) {
        (void)fprintf(stderr, "%s\n", anchorpack_status_text(status));
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
