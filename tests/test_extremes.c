/* SPDX-License-Identifier: MIT */

/* Every algorithm gives an exactly valid packing, whatever the numbers. */

#include "support/harness.h"

#include <float.h>
#include <math.h>

static const struct settings SHORT_RUN = {.epsilon = 0.2, .effort = 0.002};

static size_t most_points(const struct variant *variant)
{
    return variant_is_optimiser(variant) ? 16 : 200;
}

START_TEST(every_family_packs_validly_in_every_domain)
{
    enum { DOMAIN_COUNT = ORDINARY_DOMAIN_COUNT + EXTREME_DOMAIN_COUNT };
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(DOMAIN_COUNT * FAMILY_COUNT); round++) {
        size_t d = round % DOMAIN_COUNT;
        anchorpack_box domain = d < ORDINARY_DOMAIN_COUNT
                                    ? ordinary_domains[d]
                                    : extreme_domains[d - ORDINARY_DOMAIN_COUNT];
        enum family family = (enum family)(round / DOMAIN_COUNT % FAMILY_COUNT);
        size_t count = 1 + rng_below(&rng, most_points(&variants[_i]));
        struct point_set set = generate(&rng, family, count, domain);
        measure(&variants[_i], &set, SHORT_RUN);
        point_set_free(&set);
    }
}
END_TEST

/* Above a few thousand points solve works region by region, and points may lie on the cuts. */
START_TEST(regions_of_every_family_join_into_a_valid_packing)
{
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(FAMILY_COUNT); round++) {
        anchorpack_box domain = rng_below(&rng, 2) == 0
                                    ? ordinary_domains[rng_below(&rng, ORDINARY_DOMAIN_COUNT)]
                                    : extreme_domains[rng_below(&rng, EXTREME_DOMAIN_COUNT)];
        struct point_set set = generate(&rng, (enum family)(round % FAMILY_COUNT), 2500, domain);
        measure(variant_named("solve", all_rules[_i]), &set, (struct settings){.effort = 0.02});
        point_set_free(&set);
    }
}
END_TEST

START_TEST(denormal_coordinates_pack_validly)
{
    static const anchorpack_box domains[] = {
        {0, 0, 1, 1}, {-1, -1, 1, 1}, {-1, -1, 1e-300, 1e-300}};
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(30); round++) {
        anchorpack_box domain = domains[round % COUNT_OF(domains)];
        struct point_set set = point_set_new(1 + rng_below(&rng, 12), domain);
        for (struct point *p = set.at; p < set.at + set.count; p++) {
            p->x = ldexp((double)rng_below(&rng, 5), -1074 + (int)rng_below(&rng, 2) * 60);
            p->y = ldexp((double)rng_below(&rng, 5), -1074 + (int)rng_below(&rng, 2) * 60);
        }
        measure(&variants[_i], &set, SHORT_RUN);
        point_set_free(&set);
    }
}
END_TEST

START_TEST(the_sign_of_zero_changes_no_bit)
{
    struct point positive[] = {{0, 0}, {0, 0.5}, {-0.25, 0}, {0, 0}, {0.5, -0.75}, {0, -1}};
    struct point negative[] = {{-0.0, 0},    {-0.0, 0.5},  {-0.25, -0.0},
                               {-0.0, -0.0}, {0.5, -0.75}, {0, -1}};
    struct point_set plain = {positive, COUNT_OF(positive), {-1, -1, 1, 1}};
    struct point_set signed_zeros = {negative, COUNT_OF(negative), plain.domain};
    for (const struct variant *v = variants; v < variants + VARIANT_COUNT; v++) {
        ck_assert_uint_eq(measure(v, &signed_zeros, SHORT_RUN).digest,
                          measure(v, &plain, SHORT_RUN).digest);
    }
}
END_TEST

/* Scaling by a power of two is exact, so a construction has no excuse to notice it. */
START_TEST(constructions_cover_the_same_at_any_scale)
{
    static const int exponents[] = {-480, 498};
    struct rng rng = seeded(_i);
    for (size_t round = 0; round < rounds(20); round++) {
        enum family family = round % 4 < 2 ? FAMILY_UNIFORM : FAMILY_LATTICE;
        struct point_set set = generate(&rng, family, 30, UNIT_SQUARE);
        double expected = measure(&variants[_i], &set, DEFAULTS).coverage;
        double scale = ldexp(1, exponents[round % 2]);
        set.domain = (anchorpack_box){0, 0, scale, scale};
        for (struct point *p = set.at; p < set.at + set.count; p++) {
            *p = (struct point){p->x * scale, p->y * scale};
        }
        double coverage = measure(&variants[_i], &set, DEFAULTS).coverage;
        REQUIRE(&set, fabs(coverage - expected) <= 4 * DBL_EPSILON, "%.17g became %.17g", expected,
                coverage);
        point_set_free(&set);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_family_packs_validly_in_every_domain, 0, VARIANT_COUNT);
    tcase_add_loop_test(tests, regions_of_every_family_join_into_a_valid_packing, 0,
                        MAIN_RULES_COUNT);
    tcase_add_loop_test(tests, denormal_coordinates_pack_validly, 0, VARIANT_COUNT);
    tcase_add_test(tests, the_sign_of_zero_changes_no_bit);
    tcase_add_loop_test(tests, constructions_cover_the_same_at_any_scale, 0, CONSTRUCTION_COUNT);
}
