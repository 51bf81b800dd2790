/* SPDX-License-Identifier: MIT */

/* The approximation schemes: a smaller epsilon buys a stronger promise. For rectangles, epsilon 0
 * finds the optimum, here 47/64 (Figure 1 of Balas, Dumitrescu and Toth). */

#include <anchorpack.h>
#include <stdio.h>
#include <stdlib.h>

static anchorpack_status approximate(const anchorpack_points *points, anchorpack_shape shape,
                                     double epsilon)
{
    anchorpack_options *options = NULL;
    anchorpack_packing *packing = NULL;
    anchorpack_status status = anchorpack_options_new(&options);
    if (status == ANCHORPACK_OK) {
        status = anchorpack_options_set_epsilon(options, epsilon);
    }
    if (status == ANCHORPACK_OK) {
        status = shape == ANCHORPACK_SHAPE_SQUARE ? anchorpack_ptas(points, options, &packing)
                                                  : anchorpack_qptas(points, options, &packing);
    }
    printf("%-9s epsilon %-4g ", anchorpack_shape_name(shape), epsilon);
    if (status == ANCHORPACK_OK) {
        printf("area %.6f, optimum at most %.6f\n", anchorpack_packing_area(packing),
               anchorpack_packing_upper_bound(packing));
    } else {
        printf("%s\n", anchorpack_status_text(status));
    }
    anchorpack_packing_free(packing);
    anchorpack_options_free(options);
    return status;
}

int main(void)
{
    const double x[] = {0.25, 0.375};
    const double y[] = {0.75, 0.875};
    anchorpack_points *points = NULL;

    /* ANCHORPACK_OK is 0, so calls chain. */
    const int failed = anchorpack_points_new(x, y, 2, 1, NULL, NULL, &points) ||
                       approximate(points, ANCHORPACK_SHAPE_SQUARE, 0.2) ||
                       approximate(points, ANCHORPACK_SHAPE_SQUARE, 0.02) ||
                       approximate(points, ANCHORPACK_SHAPE_RECTANGLE, 0.2) ||
                       approximate(points, ANCHORPACK_SHAPE_RECTANGLE, 0);
    anchorpack_points_free(points);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
