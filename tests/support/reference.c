/* SPDX-License-Identifier: MIT */

#include "reference.h"

#include "free_boxes.h"

#include <stdlib.h>

/* Every point starts with its zero-size box, which blocks no more than the point does. */
static anchorpack_box *zero_boxes(const struct point_set *set)
{
    anchorpack_box *boxes = allocate(set->count, sizeof *boxes);
    for (size_t i = 0; i < set->count; i++) {
        boxes[i] = zero_box(set->at[i]);
    }
    return boxes;
}

static struct sized_box best_offer(const struct scene *scene, struct rules rules, struct point p)
{
    struct sized_box best = {zero_box(p), 0};
    for (anchorpack_anchor corner = FIRST_CORNER; corner <= LAST_CORNER; corner++) {
        if (rules_allow_corner(rules, corner)) {
            struct sized_box offer = largest_box(scene, rules.shape, p, corner);
            best = offer.size > best.size ? offer : best;
        }
    }
    return best;
}

/* The paper's Algorithms 1 and 2, and the same rule for rectangles. */
static anchorpack_box *largest_first(const struct point_set *set, struct rules rules)
{
    anchorpack_box *boxes = zero_boxes(set);
    struct scene scene = {set, boxes, set->count};
    struct sized_box *offers = allocate(set->count, sizeof *offers);
    for (size_t i = 0; i < set->count; i++) {
        offers[i] = best_offer(&scene, rules, set->at[i]);
    }
    for (size_t round = 0; round < set->count; round++) {
        size_t winner = 0;
        for (size_t i = 1; i < set->count; i++) {
            winner = offers[i].size > offers[winner].size ? i : winner;
        }
        if (offers[winner].size == 0) {
            break;
        }
        boxes[winner] = offers[winner].box;
        offers[winner].size = 0;
        for (size_t i = 0; i < set->count; i++) {
            if (offers[i].size > 0 && boxes_meet(offers[i].box, boxes[winner])) {
                offers[i] = best_offer(&scene, rules, set->at[i]);
            }
        }
    }
    free(offers);
    return boxes;
}

struct turn {
    double keys[3]; /* Larger goes first. */
    size_t index;
};

static int by_turn(const void *left, const void *right)
{
    const struct turn *a = left;
    const struct turn *b = right;
    for (size_t k = 0; k < COUNT_OF(a->keys); k++) {
        if (a->keys[k] != b->keys[k]) {
            return a->keys[k] > b->keys[k] ? -1 : 1;
        }
    }
    return (a->index > b->index) - (a->index < b->index);
}

/*
 * Dumitrescu and Tóth's GreedyPacking and TilePacking. Each point in turn takes its largest
 * rectangle, and then blocks that, or its whole quadrant.
 */
static anchorpack_box *take_turns(const struct point_set *set, struct rules rules,
                                  bool blocks_quadrant)
{
    anchorpack_box walls = reflect(set->domain, rules.anchor);
    struct turn *turns = allocate(set->count, sizeof *turns);
    for (size_t i = 0; i < set->count; i++) {
        anchorpack_box at = reflect(zero_box(set->at[i]), rules.anchor);
        double sum =
            (at.x0 - walls.x0) / (walls.x1 - walls.x0) + (at.y0 - walls.y0) / (walls.y1 - walls.y0);
        turns[i] = (struct turn){{sum, at.x0, at.y0}, i};
    }
    qsort(turns, set->count, sizeof *turns, by_turn);

    anchorpack_box *boxes = zero_boxes(set);
    anchorpack_box *blocked = allocate(set->count, sizeof *blocked);
    for (size_t k = 0; k < set->count; k++) {
        size_t i = turns[k].index;
        struct scene scene = {set, blocked, k};
        anchorpack_box quadrant = {turns[k].keys[1], turns[k].keys[2], walls.x1, walls.y1};
        boxes[i] = largest_box(&scene, rules.shape, set->at[i], rules.anchor).box;
        blocked[k] = blocks_quadrant ? reflect(quadrant, rules.anchor) : boxes[i];
    }
    free(blocked);
    free(turns);
    return boxes;
}

const char *check_against_reference(const struct point_set *set, const struct variant *variant,
                                    const anchorpack_packing *packing)
{
    if (variant->run == anchorpack_strip || variant->run == anchorpack_quadtree) {
        return NULL;
    }
    struct rules rules = variant->rules;
    bool in_turns =
        rules.shape == ANCHORPACK_SHAPE_RECTANGLE && rules.anchor != ANCHORPACK_ANCHOR_ANY;
    anchorpack_box *expected = in_turns ? take_turns(set, rules, variant->run == anchorpack_tile)
                                        : largest_first(set, rules);
    const char *fault = NULL;
    for (size_t i = 0; fault == NULL && i < set->count; i++) {
        anchorpack_box a = anchorpack_packing_boxes(packing)[i];
        anchorpack_box b = expected[i];
        if (!boxes_equal(a, b)) {
            (void)fprintf(stderr,
                          "box %zu is %.17g %.17g %.17g %.17g, not %.17g %.17g %.17g %.17g\n", i,
                          a.x0, a.y0, a.x1, a.y1, b.x0, b.y0, b.x1, b.y1);
            fault = "a box differs from the reference";
        }
    }
    free(expected);
    return fault;
}

static int by_lower_side(const void *a, const void *b)
{
    double lower_a = ((const struct sized_box *)a)->box.y0;
    double lower_b = ((const struct sized_box *)b)->box.y0;
    return (lower_a > lower_b) - (lower_a < lower_b);
}

/* Cuts the domain into slabs at every vertical side, and merges the intervals of each slab. */
static long double union_area(anchorpack_box domain, struct sized_box *boxes, size_t count)
{
    qsort(boxes, count, sizeof *boxes, by_lower_side);
    long double area = 0;
    for (double left = domain.x0; left < domain.x1;) {
        double right = domain.x1;
        double top = domain.y0;
        long double length = 0;
        for (size_t i = 0; i < count; i++) {
            anchorpack_box box = boxes[i].box;
            double next_side = box.x0 > left ? box.x0 : box.x1;
            right = next_side > left && next_side < right ? next_side : right;
            if (box.x0 <= left && left < box.x1 && box.y1 > top) {
                length += (long double)box.y1 - (box.y0 > top ? box.y0 : top);
                top = box.y1;
            }
        }
        area += length * ((long double)right - left);
        left = right;
    }
    return area;
}

long double reference_reach(const struct point_set *set, struct rules rules)
{
    struct scene scene = {set, NULL, 0};
    struct sized_box *boxes = allocate(4 * set->count * (set->count + 1), sizeof *boxes);
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++) {
        for (anchorpack_anchor corner = FIRST_CORNER; corner <= LAST_CORNER; corner++) {
            if (rules_allow_corner(rules, corner)) {
                count += maximal_boxes(&scene, rules.shape, set->at[i], corner, boxes + count);
            }
        }
    }
    long double area = union_area(set->domain, boxes, count);
    free(boxes);
    return area;
}
