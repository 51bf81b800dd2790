/* SPDX-License-Identifier: MIT */

/*
 * What calls cost, and how long they go without a poll. Work is counted by the meter, and time
 * limits are on its clock.
 */

#include "support/awkward.h"
#include "support/harness.h"
#include "support/meter.h"

/* A freer rule may trail a stricter one by this much coverage. */
static const double TOLERANCE = 0.002;

struct metered {
    anchorpack_status status;
    struct outcome outcome; /* If the status is OK. */
    struct reading reading;
};

static struct metered run_metered(const struct variant *variant, const struct point_set *set,
                                  struct settings settings)
{
    anchorpack_packing *packing = NULL;
    meter_begin();
    struct metered got = {.status = variant_run(variant, set, settings, &packing)};
    got.reading = meter_end();
    if (got.status == ANCHORPACK_OK) {
        require_no_fault(variant, set, check_packing(set, variant->rules, packing));
        got.outcome = consume(packing);
    }
    return got;
}

static struct metered run_ok(const struct variant *variant, const struct point_set *set,
                             struct settings settings)
{
    struct metered got = run_metered(variant, set, settings);
    ASSERT_OK(got.status);
    return got;
}

static bool is_main(struct rules rules)
{
    return rules.anchor == ANCHORPACK_ANCHOR_ANY || rules.anchor == ANCHORPACK_ANCHOR_LOWER_LEFT;
}

static void require_polls(const char *name, struct rules rules, struct reading reading,
                          size_t count)
{
    ck_assert_msg(reading.longest_stretch <= stretch_allowed(count),
                  "%s, shape %d, anchor %d: %.0f blocks without a poll", name, rules.shape,
                  rules.anchor, (double)reading.longest_stretch);
}

START_TEST(constructions_poll_often)
{
    struct rng rng = seeded(_i);
    struct point_set set = awkward_set(&rng, (enum awkward)_i, 4000);
    for (const struct variant *v = variants; v < variants + CONSTRUCTION_COUNT; v++) {
        if (is_main(v->rules)) {
            struct metered got = run_ok(v, &set, (struct settings){.time_limit = 0.015});
            require_polls(v->name, v->rules, got.reading, set.count);
        }
    }
    point_set_free(&set);
}
END_TEST

START_TEST(solve_polls_often)
{
    struct rng rng = seeded(_i);
    struct point_set set = awkward_set(&rng, (enum awkward)_i, 2500);
    for (size_t i = 0; i < MAIN_RULES_COUNT; i++) {
        struct metered got =
            run_ok(variant_named("solve", all_rules[i]), &set, (struct settings){.effort = 0.03});
        require_polls("solve", all_rules[i], got.reading, set.count);
    }
    point_set_free(&set);
}
END_TEST

/* With this much work for each point, the raster and then the grid have their turns. */
START_TEST(broad_bounds_poll_often)
{
    struct rng rng = seeded(_i);
    struct point_set set = awkward_set(&rng, _i ? AWKWARD_CIRCLES : AWKWARD_TWO_ANTIDIAGONALS, 320);
    const struct rules rules[] = {SQUARES_AT(ANY), RECTANGLES_AT(LOWER_LEFT)};
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        const struct settings settings = {.effort = i ? 0.4 : 0.1};
        struct metered got = run_ok(variant_named("solve", rules[i]), &set, settings);
        require_polls("solve", rules[i], got.reading, set.count);
    }
    point_set_free(&set);
}
END_TEST

/* The large set is refused or stopped while its candidates are counted. The small one gets on. */
START_TEST(schemes_poll_often)
{
    static const size_t counts[] = {3000, 12};
    struct rng rng = seeded(_i);
    for (size_t size = 0; size < COUNT_OF(counts); size++) {
        struct point_set set = awkward_set(&rng, (enum awkward)_i, counts[size]);
        for (size_t i = 0; i < MAIN_RULES_COUNT; i++) {
            struct settings settings = {
                .epsilon = 0.001, .time_limit = size == 0 ? 0.01 : 0.025, .memory_limit = 8 << 20};
            const char *const backends[] = {
                NULL, "separators",
                all_rules[i].shape == ANCHORPACK_SHAPE_SQUARE ? "shifting" : NULL};
            settings.backend = backends[((size_t)_i + i) % COUNT_OF(backends)];
            struct metered got = run_metered(scheme_for(all_rules[i]), &set, settings);
            ck_assert(got.status == ANCHORPACK_OK || got.status == ANCHORPACK_ERROR_MEMORY_LIMIT);
            require_polls("scheme", all_rules[i], got.reading, set.count);
        }
        point_set_free(&set);
    }
}
END_TEST

START_TEST(the_reach_polls_often)
{
    struct rng rng = seeded(_i);
    struct point_set set = awkward_set(&rng, (enum awkward)_i, 5000);
    anchorpack_points *points = open_points(&set);
    for (size_t i = 0; i < MAIN_RULES_COUNT; i++) {
        anchorpack_options *options = options_for(all_rules[i], DEFAULTS);
        double area = 0;
        meter_begin();
        ASSERT_OK(anchorpack_reach(points, options, &area));
        require_polls("reach", all_rules[i], meter_end(), set.count);
        anchorpack_options_free(options);
    }
    anchorpack_points_free(points);
    point_set_free(&set);
}
END_TEST

START_TEST(a_long_staircase_takes_near_linear_work)
{
    const struct variant *greedy = variant_named("lower-left-greedy", RECTANGLES_AT(LOWER_LEFT));
    struct rng rng = seeded(_i);
    uint64_t blocks[2];
    for (size_t i = 0; i < 2; i++) {
        struct point_set set = awkward_set(&rng, (enum awkward)_i, i == 0 ? 2000 : 8000);
        blocks[i] = run_ok(greedy, &set, DEFAULTS).reading.blocks;
        point_set_free(&set);
    }
    ck_assert_uint_le(blocks[1], 6 * blocks[0]);
}
END_TEST

START_TEST(greedy_has_no_cliff_on_awkward_points)
{
    const struct variant *greedy =
        variant_named("greedy", _i ? SQUARES_AT(ANY) : RECTANGLES_AT(ANY));
    struct rng rng = seeded(_i);
    struct point_set set = generate(&rng, FAMILY_UNIFORM, 4000, UNIT_SQUARE);
    const uint64_t ordinary = run_ok(greedy, &set, DEFAULTS).reading.blocks;
    point_set_free(&set);
    for (int kind = 0; kind < AWKWARD_COUNT; kind++) {
        set = awkward_set(&rng, (enum awkward)kind, 4000);
        const struct reading reading = run_ok(greedy, &set, DEFAULTS).reading;
        ck_assert_uint_le(reading.blocks, (!_i && kind == AWKWARD_CIRCLES ? 10 : 5) * ordinary);
        require_polls("greedy", greedy->rules, reading, set.count);
        point_set_free(&set);
    }
}
END_TEST

/* A column joins a sweep all at once, and here it holds a third of all points. */
START_TEST(a_long_column_does_not_slow_greedy_rectangles)
{
    const struct variant *greedy = variant_named("greedy", RECTANGLES_AT(ANY));
    struct rng rng = seeded(0);
    struct point_set set = generate(&rng, FAMILY_UNIFORM, 4000, UNIT_SQUARE);
    const uint64_t ordinary = run_ok(greedy, &set, DEFAULTS).reading.blocks;
    for (size_t i = 0; i < set.count; i += 3) {
        set.at[i].x = 0.5;
    }
    ck_assert_uint_le(run_ok(greedy, &set, DEFAULTS).reading.blocks, ordinary + ordinary / 4);
    point_set_free(&set);
}
END_TEST

/* Greedy rectangles are dearest on the first set, and the reach of squares on the second. */
START_TEST(effort_bounds_solve_on_any_input)
{
    const struct variant *solve = variant_named("solve", _i ? SQUARES_AT(ANY) : RECTANGLES_AT(ANY));
    const struct settings settings = {.effort = 0.1};
    struct rng rng = seeded(_i);
    struct point_set uniform = generate(&rng, FAMILY_UNIFORM, 5000, UNIT_SQUARE);
    struct point_set hard =
        awkward_set(&rng, _i ? AWKWARD_CIRCLES : AWKWARD_TWO_ANTIDIAGONALS, 5000);
    ck_assert_uint_le(run_ok(solve, &hard, settings).reading.blocks,
                      2 * run_ok(solve, &uniform, settings).reading.blocks);
    point_set_free(&uniform);
    point_set_free(&hard);
}
END_TEST

START_TEST(a_stopped_optimiser_has_its_first_construction)
{
    const struct rules rules = all_rules[_i];
    const bool squares = rules.shape == ANCHORPACK_SHAPE_SQUARE;
    const char *name = rules.anchor == ANCHORPACK_ANCHOR_ANY
                           ? (squares ? "quadtree" : "strip")
                           : (squares ? "lower-left-greedy" : "tile");
    struct rng rng = seeded(_i);
    struct point_set set = generate(&rng, FAMILY_UNIFORM, 2000, UNIT_SQUARE);
    struct metered first = run_ok(variant_named(name, rules), &set, DEFAULTS);
    const struct settings stops[] = {
        {.epsilon = 0.01, .time_limit = 1.5e-9 * (double)first.reading.blocks},
        {.epsilon = 0.5, .effort = 1e-9, .memory_limit = SIZE_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        ck_assert_double_ge(run_ok(scheme_for(rules), &set, stops[i]).outcome.area,
                            first.outcome.area);
        ck_assert_double_ge(run_ok(variant_named("solve", rules), &set, stops[i]).outcome.area,
                            first.outcome.area);
    }
    point_set_free(&set);
}
END_TEST

/* From too little time for greedy at any corner to enough for some annealing after it. */
START_TEST(any_corner_covers_no_less_than_one_in_the_same_time)
{
    const anchorpack_shape shape = _i ? ANCHORPACK_SHAPE_SQUARE : ANCHORPACK_SHAPE_RECTANGLE;
    const struct variant *any =
        variant_named("solve", (struct rules){shape, ANCHORPACK_ANCHOR_ANY});
    const struct variant *one =
        variant_named("solve", (struct rules){shape, ANCHORPACK_ANCHOR_LOWER_LEFT});
    struct rng rng = seeded(_i);
    struct point_set set =
        _i ? jittered_grid(&rng, 70, 0.1) : generate(&rng, FAMILY_UNIFORM, 5000, UNIT_SQUARE);
    static const double limits[] = {0.008, 0.025, 0.07};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        struct settings settings = {.time_limit = limits[i]};
        ck_assert_double_ge(run_ok(any, &set, settings).outcome.coverage,
                            run_ok(one, &set, settings).outcome.coverage - TOLERANCE);
    }
    point_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, constructions_poll_often, 0, AWKWARD_COUNT);
    tcase_add_loop_test(tests, solve_polls_often, 0, AWKWARD_COUNT);
    tcase_add_loop_test(tests, broad_bounds_poll_often, 0, 2);
    tcase_add_loop_test(tests, schemes_poll_often, 0, AWKWARD_COUNT);
    tcase_add_loop_test(tests, the_reach_polls_often, 0, AWKWARD_COUNT);
    tcase_add_loop_test(tests, a_long_staircase_takes_near_linear_work, AWKWARD_ANTIDIAGONAL,
                        AWKWARD_HYPERBOLA + 1);
    tcase_add_loop_test(tests, greedy_has_no_cliff_on_awkward_points, 0, 2);
    tcase_add_test(tests, a_long_column_does_not_slow_greedy_rectangles);
    tcase_add_loop_test(tests, effort_bounds_solve_on_any_input, 0, 2);
    tcase_add_loop_test(tests, a_stopped_optimiser_has_its_first_construction, 0, MAIN_RULES_COUNT);
    tcase_add_loop_test(tests, any_corner_covers_no_less_than_one_in_the_same_time, 0, 2);
}
