/* SPDX-License-Identifier: MIT */

/* The greedy algorithms and tile against their definitions, and their ratios to the optimum. */

#include "support/harness.h"
#include "support/optimum.h"
#include "support/reference.h"

/* Strip and quadtree come before these. */
enum { FIRST_GREEDY = 2 };

/* Compares, then frees the set. */
static void match_reference(const struct variant *variant, struct point_set set)
{
    anchorpack_packing *packing = pack_valid(variant, &set, DEFAULTS);
    require_no_fault(variant, &set, check_against_reference(&set, variant, packing));
    anchorpack_packing_free(packing);
    point_set_free(&set);
}

START_TEST(small_sets_match_the_reference_box_for_box)
{
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(600); round++) {
        match_reference(&variants[_i], generate_any(&rng, round % 4 == 0 ? 60 : 10));
    }
}
END_TEST

/* Large enough for a spatial index to have several levels. */
START_TEST(large_sets_of_every_family_match_the_reference_box_for_box)
{
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(FAMILY_COUNT); round++) {
        enum family family = (enum family)(round % FAMILY_COUNT);
        anchorpack_box domain = ordinary_domains[rng_below(&rng, ORDINARY_DOMAIN_COUNT)];
        size_t count = family <= FAMILY_NEAR_TIES ? 700 : 200;
        match_reference(&variants[_i], generate(&rng, family, count, domain));
    }
}
END_TEST

START_TEST(extreme_domains_match_the_reference_box_for_box)
{
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(15 * EXTREME_DOMAIN_COUNT); round++) {
        anchorpack_box domain = extreme_domains[round % EXTREME_DOMAIN_COUNT];
        match_reference(&variants[_i], generate_in(&rng, 40, domain));
    }
}
END_TEST

START_TEST(greedy_squares_reach_their_share_of_the_optimum)
{
    struct rules rules = {ANCHORPACK_SHAPE_SQUARE, _i};
    bool any = rules.anchor == ANCHORPACK_ANCHOR_ANY;
    const struct variant *variant = variant_named(any ? "greedy" : "lower-left-greedy", rules);
    long double share = any ? 9.0L / 47 : 1.0L / 3;
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(300); round++) {
        struct point_set set = generate_any(&rng, brute_force_limit(rules));
        double area = measure(variant, &set, DEFAULTS).area;
        long double optimum = brute_force_optimum(&set, rules);
        long double allowance = rounding_allowance(&set, rules);
        REQUIRE(&set, area >= share * optimum - allowance && area <= optimum + allowance,
                "the area is %.17g and the optimum %.17Lg", area, optimum);
        point_set_free(&set);
    }
}
END_TEST

START_TEST(greedy_rectangles_are_each_as_large_as_their_tiles)
{
    struct rules rules = {ANCHORPACK_SHAPE_RECTANGLE, _i};
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(300); round++) {
        struct point_set set = generate_any(&rng, 100);
        anchorpack_packing *greedy =
            pack_valid(variant_named("lower-left-greedy", rules), &set, DEFAULTS);
        anchorpack_packing *tile = pack_valid(variant_named("tile", rules), &set, DEFAULTS);
        for (size_t i = 0; i < set.count; i++) {
            REQUIRE(&set,
                    box_area(anchorpack_packing_boxes(greedy)[i]) >=
                        box_area(anchorpack_packing_boxes(tile)[i]) * (1 - 1e-15),
                    "box %zu is smaller than its tile", i);
        }
        anchorpack_packing_free(tile);
        anchorpack_packing_free(greedy);
        point_set_free(&set);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    enum { ANCHOR_END = ANCHORPACK_ANCHOR_UPPER_RIGHT + 1 };
    tcase_add_loop_test(tests, small_sets_match_the_reference_box_for_box, FIRST_GREEDY,
                        CONSTRUCTION_COUNT);
    tcase_add_loop_test(tests, large_sets_of_every_family_match_the_reference_box_for_box,
                        FIRST_GREEDY, CONSTRUCTION_COUNT);
    tcase_add_loop_test(tests, extreme_domains_match_the_reference_box_for_box, FIRST_GREEDY,
                        CONSTRUCTION_COUNT);
    tcase_add_loop_test(tests, greedy_squares_reach_their_share_of_the_optimum,
                        ANCHORPACK_ANCHOR_ANY, ANCHOR_END);
    tcase_add_loop_test(tests, greedy_rectangles_are_each_as_large_as_their_tiles,
                        ANCHORPACK_ANCHOR_LOWER_LEFT, ANCHOR_END);
}
