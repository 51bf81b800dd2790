/* SPDX-License-Identifier: MIT */

/* The shortest way to a packing: make points, call an algorithm, read the boxes. The strip and
 * quadtree constructions each guarantee a share of the domain, wherever the points are.
 *
 *     cc 01_construct.c $(pkg-config --cflags --libs anchorpack)
 */

#include <anchorpack.h>
#include <stdio.h>
#include <stdlib.h>

static void print(const char *name, const anchorpack_packing *packing)
{
    const anchorpack_box *boxes = anchorpack_packing_boxes(packing);
    printf("%s covers %.4f\n", name, anchorpack_packing_coverage(packing));
    for (size_t i = 0; i < anchorpack_packing_count(packing); i++) {
        printf("  [%g, %g] x [%g, %g]\n", boxes[i].x0, boxes[i].x1, boxes[i].y0, boxes[i].y1);
    }
}

int main(void)
{
    const double x[] = {0.2, 0.7, 0.4, 0.9};
    const double y[] = {0.1, 0.3, 0.6, 0.8};
    anchorpack_points *points = NULL;
    anchorpack_packing *rectangles = NULL;
    anchorpack_packing *squares = NULL;

    /* NULL stands for the unit square here, and for the default options below. */
    anchorpack_status status = anchorpack_points_new(x, y, 4, 1, NULL, NULL, &points);
    if (status == ANCHORPACK_OK) {
        status = anchorpack_strip(points, NULL, &rectangles);
    }
    if (status == ANCHORPACK_OK) {
        status = anchorpack_quadtree(points, NULL, &squares);
    }
    if (status == ANCHORPACK_OK) {
        print("strip", rectangles);
        print("quadtree", squares);
    } else {
        (void)fprintf(stderr, "%s\n", anchorpack_status_text(status));
    }

    anchorpack_packing_free(squares);
    anchorpack_packing_free(rectangles);
    anchorpack_points_free(points);
    return status == ANCHORPACK_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
