/* SPDX-License-Identifier: MIT */

/* Checking boxes that were made elsewhere: the validator names the rule and the boxes. */

#include <anchorpack.h>
#include <stdio.h>
#include <stdlib.h>

static anchorpack_status judge(const anchorpack_points *points, const anchorpack_box *boxes)
{
    anchorpack_packing *packing = NULL;
    size_t box = SIZE_MAX;
    size_t other = SIZE_MAX;
    const anchorpack_status status =
        anchorpack_validate(points, ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY, boxes,
                            anchorpack_points_count(points), &box, &other, &packing);
    if (status == ANCHORPACK_OK) {
        printf("valid, with area %g\n", anchorpack_packing_area(packing));
    } else if (other != SIZE_MAX) {
        printf("%s: %zu and %zu\n", anchorpack_status_text(status), box, other);
    } else {
        printf("%s\n", anchorpack_status_text(status));
    }
    anchorpack_packing_free(packing);
    return status;
}

int main(void)
{
    const double diagonal[] = {0, 1};
    const anchorpack_box touching[] = {{0, 0, 1, 0.5}, {0, 0.5, 1, 1}};
    /* There is no tolerance: one unit in the last place is an overlap. */
    const anchorpack_box overlapping[] = {{0, 0, 1, 0.5000000000000001}, {0, 0.5, 1, 1}};
    anchorpack_points *points = NULL;

    const int as_expected =
        anchorpack_points_new(diagonal, diagonal, 2, 1, NULL, NULL, &points) == ANCHORPACK_OK &&
        judge(points, touching) == ANCHORPACK_OK &&
        judge(points, overlapping) == ANCHORPACK_ERROR_BOXES_OVERLAP;
    anchorpack_points_free(points);
    return as_expected ? EXIT_SUCCESS : EXIT_FAILURE;
}
