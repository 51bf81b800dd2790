/* SPDX-License-Identifier: MIT */

/* The optimiser, watched by a progress callback. Whatever stops it, the packing is valid and
 * comes with a bound on how much better any other could be. */

#include <anchorpack.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 300 };

static int32_t show_progress(double area, double upper_bound, double fraction, void *user)
{
    double *next_fraction = user;
    if (area > 0 && fraction >= *next_fraction) {
        printf("%3.0f%%  area %.4f of at most %.4f\n", 100 * fraction, area, upper_bound);
        *next_fraction = fraction + 0.2;
    }
    return 0; /* Anything else would cancel. */
}

static anchorpack_status solve(const anchorpack_points *points, anchorpack_packing **out)
{
    double next_fraction = 0;
    anchorpack_options *options = NULL;
    anchorpack_status status = anchorpack_options_new(&options);
    if (status == ANCHORPACK_OK) {
        /* These fail only on a value out of range. Unlike a time limit, an effort gives the same
         * packing on every run, with any number of threads. */
        anchorpack_options_set_effort(options, 0.5);
        anchorpack_options_set_threads(options, 0);
        anchorpack_options_set_progress(options, show_progress, &next_fraction);
        status = anchorpack_solve(points, options, out);
    }
    anchorpack_options_free(options);
    return status;
}

int main(void)
{
    double x[COUNT];
    double y[COUNT];
    for (int i = 0; i < COUNT; i++) {
        /* The seeds of a sunflower. */
        const double radius = 0.5 * sqrt((double)i / COUNT);
        x[i] = 0.5 + radius * cos(2.399963 * i);
        y[i] = 0.5 + radius * sin(2.399963 * i);
    }

    anchorpack_points *points = NULL;
    anchorpack_packing *packing = NULL;
    anchorpack_status status = anchorpack_points_new(x, y, COUNT, 1, NULL, NULL, &points);
    if (status == ANCHORPACK_OK) {
        status = solve(points, &packing);
    }
    anchorpack_points_free(points); /* A packing may outlive its points. */
    if (status != ANCHORPACK_OK) {
        (void)fprintf(stderr, "%s\n", anchorpack_status_text(status));
        return EXIT_FAILURE;
    }

    printf("coverage %.4f, within %.2f%% of the optimum (%s)\n",
           anchorpack_packing_coverage(packing), 100 * anchorpack_packing_gap(packing),
           anchorpack_stop_reason_name(anchorpack_packing_stop_reason(packing)));
    anchorpack_packing_free(packing);
    return EXIT_SUCCESS;
}
