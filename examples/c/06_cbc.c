/* SPDX-License-Identifier: MIT */

/* An outside backend: solves each problem with the default backend and with CBC (see
 * cbc_backend.c), and fails unless the two agree.
 *
 *     cc 06_cbc.c cbc_backend.c $(pkg-config --cflags --libs anchorpack cbc)
 */

#include "cbc_backend.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_POINTS = 30 };

typedef struct task {
    anchorpack_shape shape;
    anchorpack_anchor anchor;
    double epsilon;
    size_t count;
} task;

static const task TASKS[] = {
    {ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY, 0, 6},
    {ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY, 0.03, 8},
    {ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_LOWER_LEFT, 0, 20},
    {ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY, 0.1, 6},
    {ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_UPPER_RIGHT, 0, MOST_POINTS},
};

static int32_t counted_cbc(anchorpack_problem *problem, anchorpack_answer *answer, void *calls)
{
    ++*(int *)calls;
    return cbc_backend(problem, answer, NULL);
}

/* Returns NULL on failure. A NULL backend is the default one. */
static anchorpack_packing *run(const task *job, const double *xy, anchorpack_backend_fn backend,
                               void *user)
{
    anchorpack_points *points = NULL;
    anchorpack_options *options = NULL;
    anchorpack_packing *packing = NULL;
    anchorpack_status status =
        anchorpack_points_new(xy, xy + 1, job->count, 2, NULL, NULL, &points);
    if (status == ANCHORPACK_OK) {
        status = anchorpack_options_new(&options);
    }
    if (status == ANCHORPACK_OK) {
        anchorpack_options_set_anchor(options, job->anchor);
        anchorpack_options_set_epsilon(options, job->epsilon);
        anchorpack_options_set_backend_fn(options, backend, user);
        status = job->shape == ANCHORPACK_SHAPE_SQUARE
                     ? anchorpack_ptas(points, options, &packing)
                     : anchorpack_qptas(points, options, &packing);
    }
    if (status != ANCHORPACK_OK) {
        (void)fprintf(stderr, "%s\n", anchorpack_status_text(status));
    }
    anchorpack_options_free(options);
    anchorpack_points_free(points);
    return packing;
}

/* Whether a's promise and bound hold, as far as b can show. */
static int stands(const anchorpack_packing *a, const anchorpack_packing *b, double epsilon)
{
    return anchorpack_packing_stop_reason(a) == ANCHORPACK_STOP_COMPLETE &&
           anchorpack_packing_area(a) >= (1 - epsilon - 1e-9) * anchorpack_packing_area(b) &&
           anchorpack_packing_upper_bound(a) >= anchorpack_packing_area(b);
}

static int compare(const task *job, const double *xy)
{
    int calls = 0;
    anchorpack_packing *ours = run(job, xy, NULL, NULL);
    anchorpack_packing *theirs = run(job, xy, counted_cbc, &calls);
    const int agree = ours && theirs && calls > 0 && stands(ours, theirs, job->epsilon) &&
                      stands(theirs, ours, job->epsilon);
    printf("%2zu points, %-9s %-11s epsilon %-4g default %.9f, CBC %.9f in %d calls: %s\n",
           job->count, anchorpack_shape_name(job->shape), anchorpack_anchor_name(job->anchor),
           job->epsilon, anchorpack_packing_area(ours), anchorpack_packing_area(theirs), calls,
           agree ? "agree" : "DISAGREE");
    anchorpack_packing_free(ours);
    anchorpack_packing_free(theirs);
    return agree;
}

int main(void)
{
    double xy[2 * MOST_POINTS];
    uint32_t state = 1;
    for (size_t i = 0; i < sizeof xy / sizeof *xy; i++) {
        state = state * 1664525U + 1013904223U;
        xy[i] = state / 4294967296.0;
    }

    int agree = 1;
    for (size_t i = 0; i < sizeof TASKS / sizeof *TASKS; i++) {
        agree &= compare(&TASKS[i], xy);
    }
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
