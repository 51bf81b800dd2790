/* SPDX-License-Identifier: MIT */

/*
 * Progress, cancellation and the time limit, on a clock that jumps a second at every look. That
 * makes every poll call the callback, and makes a time limit strike at a chosen poll.
 */

#include "support/scenario.h"

#include <float.h>
#include <math.h>
#include <pthread.h>

static const struct sabotage JUMPING_CLOCK = {.tick = 1};

struct watcher {
    size_t cancel_at; /* Counted from 1; 0 for never. */
    pthread_t thread;
    size_t calls;
    double most_area, least_bound, fraction;
    const char *fault;
};

static struct watcher watcher_new(size_t cancel_at)
{
    return (struct watcher){
        .cancel_at = cancel_at, .thread = pthread_self(), .least_bound = INFINITY};
}

static int32_t watch(double area, double upper_bound, double fraction, void *user)
{
    struct watcher *watcher = user;
    if (!pthread_equal(watcher->thread, pthread_self())) {
        watcher->fault = "the callback ran on another thread";
    } else if (watcher->cancel_at > 0 && watcher->calls >= watcher->cancel_at) {
        watcher->fault = "the callback ran after it had cancelled";
    } else if (!(fraction >= watcher->fraction && fraction <= 1)) {
        watcher->fault = "the fraction fell or passed 1";
    } else if (!(area >= 0 && area <= upper_bound && upper_bound <= watcher->least_bound)) {
        watcher->fault = "the area is out of range, or the bound rose";
    }
    watcher->most_area = fmax(watcher->most_area, area);
    watcher->least_bound = upper_bound;
    watcher->fraction = fraction;
    return ++watcher->calls == watcher->cancel_at ? -7 : 0;
}

static struct attempt watched_attempt(const struct scenario *scenario, struct watcher *watcher,
                                      struct sabotage plan)
{
    struct settings settings = scenario->settings;
    settings.progress = watch;
    settings.user = watcher;
    struct attempt got = scenario_attempt(scenario, settings, plan);
    ASSERT_OK(got.status);
    require_no_fault(scenario->variant, &scenario->set, watcher->fault);
    ck_assert_double_ge(watcher->least_bound, scenario->undisturbed.area);
    ck_assert_double_le(watcher->most_area, got.outcome.area * (1 + 1e-9));
    return got;
}

START_TEST(cancelling_at_each_poll_leaves_a_valid_packing)
{
    struct scenario scenario = scenario_new(_i);
    struct watcher bystander = watcher_new(0);
    struct attempt whole = watched_attempt(&scenario, &bystander, JUMPING_CLOCK);
    ck_assert_uint_eq(whole.outcome.digest, scenario.undisturbed.digest);

    size_t injected = 0;
    for (size_t k = 1; k <= bystander.calls; k = next_fault(k, scenario.dense)) {
        struct watcher watcher = watcher_new(k);
        anchorpack_stop_reason stop =
            watched_attempt(&scenario, &watcher, JUMPING_CLOCK).outcome.stop;
        /* With threads, the caller's share of the polls varies, so the last may not come. */
        if (watcher.calls == k) {
            ck_assert_msg(stop == ANCHORPACK_STOP_CANCELLED ||
                              (k > 1 && stop == ANCHORPACK_STOP_COMPLETE),
                          "poll %zu: %s", k, anchorpack_stop_reason_name(stop));
            injected++;
        }
    }
    ck_assert_uint_gt(injected, 0);
    printf("faults injected: %zu, among %zu polls\n", injected, bystander.calls);
    point_set_free(&scenario.set);
}
END_TEST

START_TEST(a_time_limit_at_any_poll_leaves_a_valid_packing)
{
    struct scenario scenario = scenario_new(_i);
    struct settings settings = scenario.settings;
    settings.time_limit = DBL_MAX;
    size_t total = scenario_attempt(&scenario, settings, JUMPING_CLOCK).tally.clock_readings;
    size_t injected = 0;
    for (size_t k = 1; k < total; k = 2 * k + k % 3) {
        settings.time_limit = (double)k - 0.5;
        struct attempt got = scenario_attempt(&scenario, settings, JUMPING_CLOCK);
        ASSERT_OK(got.status);
        ck_assert(got.outcome.stop == ANCHORPACK_STOP_TIME_LIMIT ||
                  got.outcome.stop == ANCHORPACK_STOP_COMPLETE ||
                  got.outcome.stop == scenario.undisturbed.stop);
        injected += got.outcome.stop == ANCHORPACK_STOP_TIME_LIMIT;
    }
    ck_assert_uint_gt(injected, 0);
    printf("faults injected: %zu, among %zu looks at the clock\n", injected, total);
    point_set_free(&scenario.set);
}
END_TEST

START_TEST(progress_comes_at_the_start_and_then_at_most_50_times_a_second)
{
    const double tick = 0.004;
    struct scenario scenario = scenario_new(_i);
    struct watcher watcher = watcher_new(0);
    struct attempt got = watched_attempt(&scenario, &watcher, (struct sabotage){.tick = tick});
    ck_assert_uint_ge(watcher.calls, 1);
    ck_assert_double_le((double)watcher.calls, 1 + 50 * tick * (double)got.tally.clock_readings);
    point_set_free(&scenario.set);
}
END_TEST

START_TEST(a_time_limit_replaces_the_default_budget)
{
    struct rng rng = seeded(0);
    struct scenario scenario = {.variant = variant_named("solve", SQUARES_AT(ANY)),
                                .set = generate(&rng, FAMILY_UNIFORM, 60, UNIT_SQUARE)};
    scenario.undisturbed.bound = 1;
    struct watcher watcher = watcher_new(0);
    struct attempt budgeted = watched_attempt(&scenario, &watcher, JUMPING_CLOCK);
    ck_assert_int_eq(budgeted.outcome.stop, ANCHORPACK_STOP_WORK_LIMIT);

    struct settings settings = {.time_limit = 1.5 * (double)budgeted.tally.clock_readings};
    struct attempt timed = scenario_attempt(&scenario, settings, JUMPING_CLOCK);
    ck_assert_int_eq(timed.outcome.stop, ANCHORPACK_STOP_TIME_LIMIT);
    point_set_free(&scenario.set);
}
END_TEST

START_TEST(a_reach_that_is_stopped_writes_nothing)
{
    struct rng rng = seeded(_i);
    struct point_set set = generate(&rng, FAMILY_UNIFORM, 2000, UNIT_SQUARE);
    anchorpack_points *points = open_points(&set);
    struct watcher watcher;
    anchorpack_options *options =
        options_for(all_rules[_i], (struct settings){.progress = watch, .user = &watcher});
    size_t k = 0;
    for (bool stopped = true; stopped;) {
        watcher = watcher_new(++k);
        double area = -1;
        sabotage_begin(JUMPING_CLOCK);
        anchorpack_status status = anchorpack_reach(points, options, &area);
        struct tally tally = sabotage_end();
        ck_assert_uint_eq(tally.leaked_blocks, 0);
        ck_assert_pstr_eq(watcher.fault, NULL);
        stopped = watcher.calls == k;
        ck_assert_int_eq(status, stopped ? ANCHORPACK_ERROR_STOPPED : ANCHORPACK_OK);
        ck_assert(stopped ? area == -1 : area > 0.5);
    }
    ck_assert_uint_gt(k, 1);
    printf("faults injected: %zu, among as many polls\n", k - 1);
    anchorpack_options_free(options);
    anchorpack_points_free(points);
    point_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, cancelling_at_each_poll_leaves_a_valid_packing, 0, SCENARIO_COUNT);
    tcase_add_loop_test(tests, a_time_limit_at_any_poll_leaves_a_valid_packing, 0, SCENARIO_COUNT);
    tcase_add_loop_test(tests, progress_comes_at_the_start_and_then_at_most_50_times_a_second, 0,
                        FIRST_THREADED);
    tcase_add_test(tests, a_time_limit_replaces_the_default_budget);
    tcase_add_loop_test(tests, a_reach_that_is_stopped_writes_nothing, 0, MAIN_RULES_COUNT);
}
