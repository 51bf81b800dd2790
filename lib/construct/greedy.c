/*
 * Greedy (Algorithms 1 and 2 of the paper): always place the largest box that is still possible.
 * Squares reach 9/47 of the optimum with any corner, and 1/3 with a fixed one.
 *
 * The paper recomputes every candidate after every placement. But candidates only shrink, so an
 * old size is an upper bound. Points wait in a queue by that bound, and only the first is measured
 * again: if it has kept its size, nothing can be larger.
 */
#include "construct/construct.h"
#include "construct/empty_rectangles.h"
#include "construct/queue.h"
#include "geometry/free_box.h"

#include <stdlib.h>
enum {
    AHEAD = 8,
    /* Enough to settle a staircase among scattered points. */
    FIRST_PROBES = 4,
    MAX_PATIENCE = 29
};

typedef struct greedy {
    ap_task *task;
    const ap_scene *scene;
    ap_index index;
    double *sizes; /* for each slot and corner, a bound on the side or the area */

    /* For rectangles. */
    ap_stairs stairs;
    uint8_t *patience; /* for each slot, how often the number of probes has doubled */
} greedy;

static inline double *sizes_of(const greedy *state, uint32_t slot)
{
    return &state->sizes[(size_t)slot * state->scene->corners];
}

/* The first of a point's corners with the largest bound. */
static inline ap_corner best_corner(const greedy *state, const double *sizes)
{
    if (state->scene->corners == 1) {
        return AP_LOWER_LEFT;
    }
    ap_corner lower = sizes[1] > sizes[0];
    ap_corner upper = 2U + (sizes[3] > sizes[2]);
    return sizes[upper] > sizes[lower] ? upper : lower;
}

static bool measure_first_candidates(greedy *state, ap_pool *pool)
{
    const ap_scene *scene = state->scene;
    if (scene->squares) {
        state->sizes = ap_empty_squares(pool, &state->index, scene);
        return state->sizes != NULL;
    }
    state->sizes = AP_NEW(pool, double, (size_t)scene->count * scene->corners);
    state->patience = AP_NEW_ZEROED(pool, uint8_t, scene->count);
    return ap_stairs_init(&state->stairs, pool, &state->index) && !state->task->halted &&
           ap_bound_empty_rectangles(state->task, scene->domain, state->index.sites, scene->count,
                                     state->sizes);
}

/*
 * Points on a convex chain see long staircases of nearly equal rectangles, and most of them lose
 * that space before their turn. So a search gets a few probes to lower its bound, and more only
 * each time that fails.
 */
static bool remeasure_rectangle(greedy *state, const ap_quadrant *quadrant, double *size,
                                ap_box *box)
{
    uint8_t *patience = &state->patience[quadrant->slot];
    for (;;) {
        uint32_t probes =
            *patience < MAX_PATIENCE ? (uint32_t)FIRST_PROBES << *patience : UINT32_MAX;
        ap_rectangle largest =
            ap_free_rectangle(&state->index, quadrant, *size * 0.5, probes, &state->stairs);
        bool halted = ap_spend(state->task, state->stairs.work);
        state->stairs.work = 0;
        if (largest.area < *size) {
            *size = largest.area;
            return false;
        }
        if (largest.found || halted) {
            *box = ap_quadrant_box(quadrant, largest.far);
            return largest.found;
        }
        ++*patience;
    }
}

/* True, with the box, if the corner still has a candidate of its old size. Else lowers the size. */
static bool remeasure(greedy *state, uint32_t slot, ap_corner corner, ap_box *box)
{
    ap_quadrant quadrant = ap_quadrant_at(&state->index, state->scene->domain, slot, corner);
    double *size = &sizes_of(state, slot)[corner];
    if (!state->scene->squares) {
        return remeasure_rectangle(state, &quadrant, size, box);
    }
    double old_side = *size;
    *size = ap_free_square(&state->index, &quadrant, old_side);
    if (*size < old_side) {
        return false;
    }
    *box = ap_quadrant_square(&quadrant, old_side);
    return true;
}

static inline double largest_size(const greedy *state, uint32_t slot)
{
    const double *sizes = sizes_of(state, slot);
    return sizes[best_corner(state, sizes)];
}

static bool fill_queue(const greedy *state, ap_queue *queue, ap_pool *pool)
{
    double largest = 0;
    for (uint32_t slot = 0; slot < state->scene->count; slot++) {
        largest = ap_max(largest, largest_size(state, slot));
    }
    if (!ap_queue_init(queue, pool, state->scene->count, largest)) {
        return false;
    }
    for (uint32_t slot = 0; slot < state->scene->count; slot++) {
        ap_item item = {largest_size(state, slot), ap_index_id(&state->index, slot), slot};
        if (item.key > 0) {
            ap_queue_push(queue, item);
        }
    }
    return true;
}

static void place_largest_first(greedy *state, ap_queue *queue, ap_box *boxes)
{
    uint32_t settled = 0;
    ap_item first;
    while (!ap_spend(state->task, 2 * AP_SQUARE_WORK) && ap_queue_pop(queue, &first)) {
        const ap_item *soon = ap_queue_upcoming(queue, AHEAD);
        if (soon) {
            ap_index_prefetch(&state->index, soon->tag);
            __builtin_prefetch(sizes_of(state, soon->tag));
            __builtin_prefetch(&boxes[soon->id], 1);
        }
        soon = ap_queue_upcoming(queue, AHEAD / 3);
        if (soon && state->scene->squares && state->scene->count > 100000) {
            const double *sizes = sizes_of(state, soon->tag);
            ap_corner corner = best_corner(state, sizes);
            ap_point at = ap_index_point(&state->index, soon->tag);
            ap_point reach = ap_reflect((ap_point){sizes[corner], sizes[corner]}, corner);
            ap_index_prefetch_leaves(&state->index, soon->tag,
                                     ap_span(at, (ap_point){at.x + reach.x, at.y + reach.y}));
        }
        const uint32_t slot = first.tag;
        ap_box box;
        if (remeasure(state, slot, best_corner(state, sizes_of(state, slot)), &box)) {
            boxes[first.id] = box;
            ap_index_grow(&state->index, slot, box);
        } else if ((first.key = largest_size(state, slot)) > 0) {
            ap_queue_push(queue, first);
            continue;
        }
        ap_advance(state->task, 0.3 + 0.7 * ++settled / state->scene->count);
    }
}

void ap_greedy(ap_task *task, const ap_scene *scene, ap_box *boxes)
{
    ap_pool pool = ap_pool_of(task);
    greedy state = {.task = task, .scene = scene};
    ap_queue queue;
    if (ap_index_scene(&state.index, &pool, scene)) {
        ap_advance(task, 0.1);
        if (measure_first_candidates(&state, &pool) && fill_queue(&state, &queue, &pool)) {
            place_largest_first(&state, &queue, boxes);
        }
    }
    ap_pool_free(&pool);
}
