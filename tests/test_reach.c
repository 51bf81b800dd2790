/* SPDX-License-Identifier: MIT */

/* anchorpack_reach() against the union of all maximal boxes, and the inequalities about it. */

#include "support/harness.h"
#include "support/optimum.h"
#include "support/reference.h"

#include <float.h>
#include <math.h>

static double reach(const struct point_set *set, struct rules rules)
{
    anchorpack_points *points = open_points(set);
    anchorpack_options *options = options_for(rules, DEFAULTS);
    double area = NAN;
    anchorpack_status status = anchorpack_reach(points, options, &area);
    REQUIRE(set, status == ANCHORPACK_OK, "%s", anchorpack_status_text(status));
    anchorpack_options_free(options);
    anchorpack_points_free(points);
    return area;
}

static long double tolerance(const struct point_set *set, struct rules rules, long double area)
{
    return rounding_allowance(set, rules) + 1e-12 * area + 8 * (double)set->count * DBL_TRUE_MIN;
}

START_TEST(reach_is_the_union_of_the_empty_boxes)
{
    struct rng rng = seeded(_i);
    struct rules rules = all_rules[_i];
    for (size_t round = 0; round < rounds(400); round++) {
        struct point_set set =
            round % 4 == 1
                ? generate_in(&rng, 20, extreme_domains[round / 4 % EXTREME_DOMAIN_COUNT])
                : generate_any(&rng, round % 40 == 0 ? 150 : 20);
        long double expected = reference_reach(&set, rules);
        double area = reach(&set, rules);
        REQUIRE(&set, fabsl(area - expected) <= tolerance(&set, rules, expected),
                "the reach is %.17g, not %.17Lg", area, expected);
        point_set_free(&set);
    }
}
END_TEST

START_TEST(reach_bounds_the_optimum)
{
    struct rng rng = seeded(_i);
    struct rules rules = all_rules[_i];
    for (size_t round = 0; round < rounds(100); round++) {
        struct point_set set = generate_any(&rng, brute_force_limit(rules));
        long double optimum = brute_force_optimum(&set, rules);
        REQUIRE(&set, reach(&set, rules) >= optimum - tolerance(&set, rules, optimum),
                "the reach is below %.17Lg", optimum);
        point_set_free(&set);
    }
}
END_TEST

START_TEST(lower_left_greedy_squares_cover_a_ninth_of_the_reach)
{
    struct rng rng = seeded(0);
    struct rules rules = SQUARES_AT(LOWER_LEFT);
    for (size_t round = 0; round < rounds(1000); round++) {
        struct point_set set = generate_any(&rng, round % 50 == 0 ? 2000 : 30);
        double area = measure(variant_named("lower-left-greedy", rules), &set, DEFAULTS).area;
        double reached = reach(&set, rules);
        long double slack = tolerance(&set, rules, reached);
        REQUIRE(&set, area >= reached / 9 - slack && area <= reached + slack,
                "the area is %.17g and the reach %.17g", area, reached);
        point_set_free(&set);
    }
}
END_TEST

START_TEST(squares_reach_half_of_the_unit_square)
{
    struct point tight = {0.5, 0};
    ck_assert_double_eq_tol(reach(&(struct point_set){&tight, 1, UNIT_SQUARE}, SQUARES_AT(ANY)),
                            0.5, 1e-14);
    struct rng rng = seeded(0);
    for (size_t round = 0; round < rounds(2000); round++) {
        struct point_set set = generate_in(&rng, round % 50 == 0 ? 2000 : 8, UNIT_SQUARE);
        REQUIRE(&set, reach(&set, SQUARES_AT(ANY)) >= 0.5 - 1e-12, "the reach is below 1/2");
        point_set_free(&set);
    }
}
END_TEST

START_TEST(by_default_one_point_reaches_everything_and_none_nothing)
{
    struct point corner = {800, 600};
    for (size_t count = 0; count <= 1; count++) {
        anchorpack_points *points =
            open_points(&(struct point_set){&corner, count, {0, 0, 800, 600}});
        double area = NAN;
        ASSERT_OK(anchorpack_reach(points, NULL, &area));
        ck_assert_double_eq(area, (double)count * 800 * 600);
        anchorpack_points_free(points);
    }
    for (size_t r = 0; r < RULES_COUNT; r++) {
        ck_assert_double_eq(reach(&(struct point_set){&corner, 0, UNIT_SQUARE}, all_rules[r]), 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reach_is_the_union_of_the_empty_boxes, 0, RULES_COUNT);
    tcase_add_loop_test(tests, reach_bounds_the_optimum, 0, MAIN_RULES_COUNT);
    tcase_add_test(tests, lower_left_greedy_squares_cover_a_ninth_of_the_reach);
    tcase_add_test(tests, squares_reach_half_of_the_unit_square);
    tcase_add_test(tests, by_default_one_point_reaches_everything_and_none_nothing);
}
