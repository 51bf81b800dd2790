/* SPDX-License-Identifier: MIT */

/* The coverage that strip, quadtree and tile promise, on lattices and against an adversary. */

#include "support/data.h"
#include "support/harness.h"
#include "support/optimum.h"

#include <math.h>
#include <stdlib.h>

static double strip_floor(const struct point_set *set)
{
    double n = (double)set->count;
    double pairs = set->count % 2 == 1 ? 7 * (n - 1) / (12 * (n + 1)) : 7 * n / (12 * (n + 2));
    return fmax(pairs, n / (2 * (n + 1)));
}

static double quadtree_floor(const struct point_set *set)
{
    double width = set->domain.x1 - set->domain.x0;
    double height = set->domain.y1 - set->domain.y0;
    return fmin(width / height, height / width) / 6;
}

/* The promise holds only with a point in the domain's corner, so the tests keep point 0 there. */
static double tile_floor(const struct point_set *set)
{
    return set->at[0].x == set->domain.x0 && set->at[0].y == set->domain.y0 ? 0.39 : 0;
}

static const struct promise {
    const char *name;
    struct rules rules;
    double (*floor)(const struct point_set *set);
    size_t fixed_points;
} promises[] = {
    {"quadtree", {ANCHORPACK_SHAPE_SQUARE, ANCHORPACK_ANCHOR_ANY}, quadtree_floor, 0},
    {"strip", {ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_ANY}, strip_floor, 0},
    {"tile", {ANCHORPACK_SHAPE_RECTANGLE, ANCHORPACK_ANCHOR_LOWER_LEFT}, tile_floor, 1},
};

/* Requires the promise, and returns the coverage. */
static double keep(const struct promise *promise, struct point_set *set)
{
    if (promise->fixed_points > 0) {
        set->at[0] = point_in(set->domain, 0, 0);
    }
    double coverage = measure(variant_named(promise->name, promise->rules), set, DEFAULTS).coverage;
    long double rounding = rounding_allowance(set, promise->rules) / box_area(set->domain) + 1e-14;
    REQUIRE(set, coverage >= promise->floor(set) - rounding, "%s covers %.17g, below %.17g",
            promise->name, coverage, promise->floor(set));
    return coverage;
}

START_TEST(quadtree_covers_a_sixth_of_the_tight_cases_in_every_orientation)
{
    struct data_table table = data_quadtree_cases();
    double least = 1;
    for (size_t f = 0; f < table.count; f++) {
        struct point_set set = data_points(table.rows[f].path, table.rows[f].domain);
        /* Transposing and mirroring in turn goes through the eight symmetries. */
        for (size_t turn = 0; turn < 8; turn++) {
            least = fmin(least, keep(&promises[0], &set));
            for (struct point *p = set.at; p < set.at + set.count; p++) {
                *p = turn % 2 == 0 ? (struct point){p->y, p->x} : (struct point){1 - p->x, p->y};
            }
        }
        point_set_free(&set);
    }
    free(table.rows);
    /* Anything more would mean that the squares were grown, which can hide a broken rule. */
    ck_assert_double_eq_tol(least, 1.0 / 6, 1e-9);
}
END_TEST

START_TEST(floors_hold_on_every_pattern_of_a_4_by_4_grid)
{
    struct point at[16];
    for (unsigned pattern = 1; pattern < 1U << 16; pattern++) {
        struct point_set set = {at, 0, UNIT_SQUARE};
        for (unsigned cell = 0; cell < 16; cell++) {
            if (pattern >> cell & 1U) {
                at[set.count++] = (struct point){((cell & 3U) + 0.5) / 4, ((cell >> 2) + 0.5) / 4};
            }
        }
        keep(&promises[_i], &set);
    }
}
END_TEST

/* Adds up to `more` points of the lattice, with repeats, from site `first` on. */
static void try_lattice(const struct promise *promise, struct point_set *set, size_t cells,
                        size_t first, size_t more)
{
    for (size_t site = first; more > 0 && site < (cells + 1) * (cells + 1); site++) {
        size_t row = site / (cells + 1);
        size_t column = site % (cells + 1);
        set->at[set->count++] =
            point_in(set->domain, (double)column / (double)cells, (double)row / (double)cells);
        keep(promise, set);
        try_lattice(promise, set, cells, site, more - 1);
        set->count--;
    }
}

START_TEST(floors_hold_on_all_small_lattice_sets)
{
    static const struct {
        size_t cells, most_points;
    } lattices[] = {{2, 7}, {3, 5}, {4, 4}, {6, 3}, {12, 2}};
    struct point at[8];
    for (size_t i = 0; i < COUNT_OF(lattices); i++) {
        struct point_set set = {at, promises[_i].fixed_points, UNIT_SQUARE};
        try_lattice(&promises[_i], &set, lattices[i].cells, 0, lattices[i].most_points);
    }
}
END_TEST

START_TEST(floors_hold_on_every_family_and_domain)
{
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(2000); round++) {
        struct point_set set = generate_any(&rng, round % 20 == 0 ? 1000 : 12);
        keep(&promises[_i], &set);
        point_set_free(&set);
    }
}
END_TEST

/* Anneals the points towards the least coverage, and returns the least that it saw. */
static double attack(struct rng *rng, const struct promise *promise, struct point_set *set)
{
    enum { STEPS = 2500 };
    anchorpack_box domain = set->domain;
    double current = keep(promise, set);
    double least = current;
    for (size_t step = 0; step < STEPS; step++) {
        struct point *p = &set->at[rng_below(rng, set->count)];
        struct point before = *p;
        double stride = ldexp(1, -(int)rng_below(rng, 10));
        double u = (p->x - domain.x0) / (domain.x1 - domain.x0) + stride * (rng_unit(rng) - 0.5);
        double v = (p->y - domain.y0) / (domain.y1 - domain.y0) + stride * (rng_unit(rng) - 0.5);
        *p = point_in(domain, u, v);

        double coverage = keep(promise, set);
        double temperature = 0.01 * pow(0.001, (double)step / STEPS);
        if (coverage <= current - temperature * log(1 - rng_unit(rng))) {
            current = coverage;
            least = fmin(least, coverage);
        } else {
            *p = before;
        }
    }
    return least;
}

START_TEST(floors_hold_against_an_adversary)
{
    static const anchorpack_box squares[] = {{0, 0, 1, 1}, {-0.3, 0.1, 0.4, 0.8}};
    /* How close the adversary must come, to show that it has teeth. */
    static const double margins[] = {0.01, 0.01, 0.25};
    struct rng rng = seeded(_i);
    double margin = 1;
    for (size_t round = 0; round < rounds(40); round++) {
        struct point_set set =
            generate(&rng, FAMILY_UNIFORM, 1 + round % 10, squares[round / 10 % 2]);
        double least = attack(&rng, &promises[_i], &set);
        margin = fmin(margin, least - promises[_i].floor(&set));
        point_set_free(&set);
    }
    ck_assert_double_lt(margin, margins[_i]);
}
END_TEST

/* With one point on the lower wall the empty strip has no height, and Lemma 1 is solved exactly. */
START_TEST(strip_packs_one_strip_of_two_points_optimally)
{
    struct rng rng = seeded(0);
    for (size_t round = 0; round < rounds(2000); round++) {
        enum family family = round % 2 == 0 ? FAMILY_UNIFORM : FAMILY_LATTICE;
        struct point_set set = generate(&rng, family, 2, UNIT_SQUARE);
        set.at[rng_below(&rng, 2)].y = (double)rng_below(&rng, 2);
        long double optimum = brute_force_optimum(&set, RECTANGLES_AT(ANY));
        double coverage = keep(&promises[1], &set);
        REQUIRE(&set, coverage >= optimum - 1e-15, "%.17g is below %.17Lg", coverage, optimum);
        point_set_free(&set);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    enum { PROMISE_COUNT = COUNT_OF(promises) };
    tcase_add_test(tests, quadtree_covers_a_sixth_of_the_tight_cases_in_every_orientation);
    tcase_add_loop_test(tests, floors_hold_on_every_pattern_of_a_4_by_4_grid, 0, PROMISE_COUNT);
    tcase_add_loop_test(tests, floors_hold_on_all_small_lattice_sets, 0, PROMISE_COUNT);
    tcase_add_loop_test(tests, floors_hold_on_every_family_and_domain, 0, PROMISE_COUNT);
    tcase_add_loop_test(tests, floors_hold_against_an_adversary, 0, PROMISE_COUNT);
    tcase_add_test(tests, strip_packs_one_strip_of_two_points_optimally);
}
