/* SPDX-License-Identifier: MIT */

#include "free_boxes.h"

#include <math.h>
#include <stdlib.h>

anchorpack_box zero_box(struct point point)
{
    return (anchorpack_box){point.x, point.y, point.x, point.y};
}

anchorpack_box reflect(anchorpack_box box, anchorpack_anchor corner)
{
    if (corner == ANCHORPACK_ANCHOR_LOWER_RIGHT || corner == ANCHORPACK_ANCHOR_UPPER_RIGHT) {
        box = (anchorpack_box){-box.x1, box.y0, -box.x0, box.y1};
    }
    if (corner == ANCHORPACK_ANCHOR_UPPER_LEFT || corner == ANCHORPACK_ANCHOR_UPPER_RIGHT) {
        box = (anchorpack_box){box.x0, -box.y1, box.x1, -box.y0};
    }
    return box;
}

/* With the larger term first, the rounding error of a sum is itself a double (Dekker). */
static double sum_up(double a, double b)
{
    double sum = a + b;
    double error = fabs(a) >= fabs(b) ? b - (sum - a) : a - (sum - b);
    return error > 0 ? nextafter(sum, INFINITY) : sum;
}

double difference_down(double a, double b)
{
    return -sum_up(b, -a);
}

anchorpack_box square_at(struct point point, anchorpack_anchor corner, double side)
{
    anchorpack_box box = reflect(zero_box(point), corner);
    box.x1 = sum_up(box.x0, side);
    box.y1 = sum_up(box.y0, side);
    return reflect(box, corner);
}

/* What a point sees when its corner is turned into the lower left. */
struct view {
    anchorpack_box quadrant; /* From the point to the walls. */
    struct point *blockers;  /* The lower-left corner of each obstacle in the open quadrant. */
    size_t count;
};

static struct view look_from(const struct scene *scene, struct point point,
                             anchorpack_anchor corner)
{
    const struct point_set *set = scene->set;
    size_t obstacle_count = set->count + scene->placed_count;
    anchorpack_box at = reflect(zero_box(point), corner);
    anchorpack_box walls = reflect(set->domain, corner);
    struct view view = {
        {at.x0, at.y0, walls.x1, walls.y1}, allocate(obstacle_count, sizeof(struct point)), 0};
    for (size_t i = 0; i < obstacle_count; i++) {
        anchorpack_box obstacle =
            reflect(i < set->count ? zero_box(set->at[i]) : scene->placed[i - set->count], corner);
        if (obstacle.x1 > at.x0 && obstacle.y1 > at.y0) {
            view.blockers[view.count++] =
                (struct point){fmax(obstacle.x0, at.x0), fmax(obstacle.y0, at.y0)};
        }
    }
    return view;
}

static double largest_side(const struct view *view)
{
    anchorpack_box q = view->quadrant;
    double side = fmin(difference_down(q.x1, q.x0), difference_down(q.y1, q.y0));
    for (size_t i = 0; i < view->count; i++) {
        struct point blocker = view->blockers[i];
        side = fmin(side, fmax(difference_down(blocker.x, q.x0), difference_down(blocker.y, q.y0)));
    }
    return side;
}

/* Takes the tallest rectangle of the present width, then narrows it to clear what caps it. */
static size_t walk_staircase(const struct view *view, anchorpack_anchor corner,
                             struct sized_box *out)
{
    anchorpack_box q = view->quadrant;
    size_t count = 0;
    for (double right = q.x1; right > q.x0;) {
        struct point cap = {q.x0, q.y1};
        for (size_t i = 0; i < view->count; i++) {
            if (view->blockers[i].x < right && view->blockers[i].y < cap.y) {
                cap = view->blockers[i];
            }
        }
        out[count].box = reflect((anchorpack_box){q.x0, q.y0, right, cap.y}, corner);
        out[count++].size = (right - q.x0) * (cap.y - q.y0);
        right = cap.x;
    }
    return count;
}

size_t maximal_boxes(const struct scene *scene, anchorpack_shape shape, struct point point,
                     anchorpack_anchor corner, struct sized_box *out)
{
    struct view view = look_from(scene, point, corner);
    size_t count = 1;
    if (shape == ANCHORPACK_SHAPE_SQUARE) {
        double side = largest_side(&view);
        out[0] = (struct sized_box){square_at(point, corner, side), side};
    } else {
        count = walk_staircase(&view, corner, out);
    }
    free(view.blockers);
    return count;
}

struct sized_box largest_box(const struct scene *scene, anchorpack_shape shape, struct point point,
                             anchorpack_anchor corner)
{
    struct sized_box *boxes = allocate(scene->set->count + scene->placed_count + 1, sizeof *boxes);
    size_t count = maximal_boxes(scene, shape, point, corner, boxes);
    struct sized_box best = {zero_box(point), 0};
    for (size_t i = 0; i < count; i++) {
        if (boxes[i].size > best.size) {
            best = boxes[i];
        }
    }
    free(boxes);
    return best;
}
