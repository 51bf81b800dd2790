/* SPDX-License-Identifier: MIT */

/*
 * Rectangles have an optimum on the grid of lines through the points and walls, and squares at a
 * fixed corner have one whose sides are gaps between those lines.
 *
 * Squares at any corner can also stop each other. Once it is settled which line separates each
 * pair, the sides range over a polytope with the faces s_i >= 0, s_i <= gap and s_i + s_j <= gap.
 * The area is convex, so it is greatest at a vertex. There every side follows from a chain of
 * touching squares that starts at a gap or at an odd cycle, and four points have no odd cycle but
 * a triangle. So the search tries gaps and triangles, then grows the other squares in every order.
 */

#include "optimum.h"

#include "free_boxes.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_POINTS = 8, MOST_CANDIDATES = 1024 };

struct candidates {
    anchorpack_box boxes[MOST_CANDIDATES]; /* Largest first. */
    size_t count;
};

struct search {
    const struct point_set *set;
    struct rules rules;
    bool grows; /* Whether squares without a candidate grow until they touch. */
    struct candidates of[MOST_POINTS];
    anchorpack_box chosen[MOST_POINTS];
    long double best;
};

typedef void offer_fn(struct search *search, size_t i);

static bool squares_can_touch(struct rules rules)
{
    return rules.shape == ANCHORPACK_SHAPE_SQUARE && rules.anchor == ANCHORPACK_ANCHOR_ANY;
}

size_t brute_force_limit(struct rules rules)
{
    if (rules.anchor != ANCHORPACK_ANCHOR_ANY) {
        return MOST_POINTS;
    }
    return squares_can_touch(rules) ? 4 : 5;
}

/* Keeps the box as a candidate of point i if it is new, has an area and is valid on its own. */
static void offer(struct search *search, size_t i, anchorpack_box box)
{
    const struct point_set *set = search->set;
    struct candidates *list = &search->of[i];
    bool keep = box_area(box) > 0 && check_box(set->domain, search->rules, set->at[i], box) == NULL;
    for (size_t j = 0; keep && j < set->count; j++) {
        keep = !box_holds(box, set->at[j]);
    }
    for (size_t k = 0; keep && k < list->count; k++) {
        keep = !boxes_equal(list->boxes[k], box);
    }
    if (keep) {
        if (list->count == MOST_CANDIDATES) {
            abort();
        }
        list->boxes[list->count++] = box;
    }
}

static void offer_far_corner(struct search *search, size_t i, double x, double y)
{
    struct point p = search->set->at[i];
    offer(search, i, (anchorpack_box){fmin(p.x, x), fmin(p.y, y), fmax(p.x, x), fmax(p.y, y)});
}

static void offer_side(struct search *search, size_t i, double side)
{
    for (anchorpack_anchor corner = FIRST_CORNER; corner <= LAST_CORNER; corner++) {
        if (side > 0) {
            offer(search, i, square_at(search->set->at[i], corner, side));
        }
    }
}

/* The points, then two opposite corners of the domain. */
static struct point grid_point(const struct point_set *set, size_t j)
{
    if (j < set->count) {
        return set->at[j];
    }
    return j == set->count ? (struct point){set->domain.x0, set->domain.y0}
                           : (struct point){set->domain.x1, set->domain.y1};
}

static double gap(struct point p, struct point q, bool vertical)
{
    double a = vertical ? p.y : p.x;
    double b = vertical ? q.y : q.x;
    return difference_down(fmax(a, b), fmin(a, b));
}

static void offer_grid_rectangles(struct search *search, size_t i)
{
    const struct point_set *set = search->set;
    for (size_t j = 0; j < set->count + 2; j++) {
        for (size_t k = 0; k < set->count + 2; k++) {
            offer_far_corner(search, i, grid_point(set, j).x, grid_point(set, k).y);
        }
    }
}

/* Solves s_i + s_j = gap and its two fellows, a little short so that rounding cannot spoil it. */
static void offer_triangles(struct search *search, size_t i, struct point q, struct point r)
{
    struct point p = search->set->at[i];
    for (unsigned axes = 0; axes < 8; axes++) {
        double twice = gap(p, q, axes & 1U) + gap(p, r, axes & 2U) - gap(q, r, axes & 4U);
        offer_side(search, i, twice / 2 - 4 * domain_ulp(search->set->domain));
    }
}

static void offer_squares(struct search *search, size_t i)
{
    const struct point_set *set = search->set;
    for (size_t j = 0; j < set->count + 2; j++) {
        offer_side(search, i, gap(set->at[i], grid_point(set, j), false));
        offer_side(search, i, gap(set->at[i], grid_point(set, j), true));
    }
    /* One square of a triangle is enough: the other two grow against it. */
    for (size_t j = i + 1; search->grows && j < set->count; j++) {
        for (size_t k = j + 1; k < set->count; k++) {
            offer_triangles(search, i, set->at[j], set->at[k]);
        }
    }
}

static void offer_every_double(struct search *search, size_t i)
{
    anchorpack_box domain = search->set->domain;
    double x = domain.x0;
    while (x <= domain.x1) {
        double y = domain.y0;
        while (y <= domain.y1) {
            offer_far_corner(search, i, x, y);
            y = nextafter(y, INFINITY);
        }
        x = nextafter(x, INFINITY);
    }
}

static bool has_no_box(const struct search *search, size_t i)
{
    return search->chosen[i].x0 == search->chosen[i].x1;
}

static bool fits(const struct search *search, anchorpack_box box, size_t chosen_count)
{
    for (size_t j = 0; j < chosen_count; j++) {
        if (boxes_meet(box, search->chosen[j])) {
            return false;
        }
    }
    return true;
}

static long double largest_fitting_candidate(const struct search *search, size_t i, size_t next)
{
    for (size_t k = 0; k < search->of[i].count; k++) {
        if (fits(search, search->of[i].boxes[k], next)) {
            return box_area(search->of[i].boxes[k]);
        }
    }
    return 0;
}

static long double largest_free_square(const struct search *search, size_t i)
{
    struct scene scene = {search->set, search->chosen, search->set->count};
    long double most = 0;
    for (anchorpack_anchor corner = FIRST_CORNER; corner <= LAST_CORNER; corner++) {
        struct point p = search->set->at[i];
        most = fmaxl(most, box_area(largest_box(&scene, search->rules.shape, p, corner).box));
    }
    return most;
}

/* The most area there can be once the points before `next` have had their candidates. */
static long double best_hope(const struct search *search, size_t next)
{
    long double hope = total_area(search->chosen, search->set->count);
    for (size_t i = 0; i < search->set->count; i++) {
        if (search->grows && has_no_box(search, i)) {
            hope += largest_free_square(search, i);
        } else if (!search->grows && i >= next) {
            hope += largest_fitting_candidate(search, i, next);
        }
    }
    return hope;
}

static void finish(struct search *search)
{
    const struct point_set *set = search->set;
    long double area = total_area(search->chosen, set->count);
    if (area > search->best) {
        if (check_boxes(set, search->rules, search->chosen) != NULL) {
            abort();
        }
        search->best = area;
    }
    if (!search->grows || best_hope(search, set->count) <= search->best) {
        return;
    }
    struct scene scene = {set, search->chosen, set->count};
    for (size_t i = 0; i < set->count; i++) {
        for (anchorpack_anchor corner = FIRST_CORNER; corner <= LAST_CORNER; corner++) {
            if (has_no_box(search, i)) {
                search->chosen[i] =
                    largest_box(&scene, search->rules.shape, set->at[i], corner).box;
                if (!has_no_box(search, i)) {
                    finish(search);
                }
                search->chosen[i] = zero_box(set->at[i]);
            }
        }
    }
}

static void choose(struct search *search, size_t i)
{
    if (best_hope(search, i) <= search->best) {
        return;
    }
    if (i == search->set->count) {
        finish(search);
        return;
    }
    for (size_t k = 0; k < search->of[i].count; k++) {
        if (fits(search, search->of[i].boxes[k], i)) {
            search->chosen[i] = search->of[i].boxes[k];
            choose(search, i + 1);
        }
    }
    search->chosen[i] = zero_box(search->set->at[i]);
    choose(search, i + 1);
}

static int by_falling_area(const void *a, const void *b)
{
    long double area_a = box_area(*(const anchorpack_box *)a);
    long double area_b = box_area(*(const anchorpack_box *)b);
    return (area_a < area_b) - (area_a > area_b);
}

static long double search_all(const struct point_set *set, struct rules rules, offer_fn *offer_all)
{
    if (set->count > brute_force_limit(rules)) {
        abort();
    }
    struct search *search = allocate(1, sizeof *search);
    search->set = set;
    search->rules = rules;
    search->grows = offer_all == offer_squares && squares_can_touch(rules);
    for (size_t i = 0; i < set->count; i++) {
        search->chosen[i] = zero_box(set->at[i]);
        offer_all(search, i);
        qsort(search->of[i].boxes, search->of[i].count, sizeof(anchorpack_box), by_falling_area);
    }
    choose(search, 0);
    long double best = search->best;
    free(search);
    return best;
}

long double brute_force_optimum(const struct point_set *set, struct rules rules)
{
    bool squares = rules.shape == ANCHORPACK_SHAPE_SQUARE;
    return search_all(set, rules, squares ? offer_squares : offer_grid_rectangles);
}

long double every_double_optimum(const struct point_set *set, struct rules rules)
{
    return search_all(set, rules, offer_every_double);
}

long double rounding_allowance(const struct point_set *set, struct rules rules)
{
    if (rules.shape != ANCHORPACK_SHAPE_SQUARE) {
        return 0;
    }
    /* Each side may move by 8 ulp, and is no longer than the domain's shorter one. */
    long double shift = 8.0L * domain_ulp(set->domain);
    long double side = fmin(set->domain.x1 - set->domain.x0, set->domain.y1 - set->domain.y0);
    return (long double)set->count * shift * (2 * side + shift);
}

const char *check_against_optimum(const struct point_set *set, const anchorpack_packing *packing,
                                  double epsilon, long double optimum)
{
    struct rules rules = {anchorpack_packing_shape(packing), anchorpack_packing_anchor(packing)};
    long double area = total_area(anchorpack_packing_boxes(packing), set->count);
    long double allowance = rounding_allowance(set, rules) + (long double)set->count * DBL_TRUE_MIN;
    if (!bound_covers(anchorpack_packing_upper_bound(packing), optimum, set->count)) {
        return "the upper bound is below a valid packing";
    }
    if (anchorpack_packing_stop_reason(packing) == ANCHORPACK_STOP_COMPLETE &&
        area < (1 - epsilon - GAP_COUNTED_AS_ZERO) * optimum - allowance) {
        return "a complete run is below (1 - epsilon) times the optimum";
    }
    if (area > (1 + 8 * DBL_EPSILON) * optimum + allowance) {
        return "the packing beats the exhaustive search, which must be wrong";
    }
    return NULL;
}
