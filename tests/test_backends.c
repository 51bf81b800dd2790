/* SPDX-License-Identifier: MIT */

/* Callers' backends that lie, fail, vouch for nothing or are told to stop. */

#include "support/data.h"
#include "support/harness.h"

#include <math.h>

/* From instances/reference.csv: this instance's optimum for rectangles at any corner. */
#define INSTANCE "instances/uniform-15.csv"
static const double OPTIMUM = 0.933552148720;

enum deed {
    FAILS,
    SELECTS_FROM_NULL,
    SELECTS_A_MISSING_CANDIDATE,
    SELECTS_ONE_CANDIDATE_TWICE,
    SELECTS_TWO_OF_A_GROUP,
    SELECTS_TWO_THAT_OVERLAP,
    HIDES_A_BAD_SELECTION,
    GIVES_A_NEGATIVE_BOUND,
    GIVES_A_BOUND_OF_NAN,
    BOUNDS_BELOW_ITS_SELECTION,
    BOUNDS_BELOW_THE_START,
    GIVES_A_RATIO_ABOVE_ONE,
    GIVES_A_NEGATIVE_RATIO,
    GIVES_A_RATIO_OF_NAN,
    CALLS_NOTHING_OPTIMAL,
    DEED_COUNT
};

static anchorpack_status punishment(enum deed deed)
{
    switch (deed) {
    case FAILS:
        return ANCHORPACK_ERROR_BACKEND_FAILED;
    case SELECTS_FROM_NULL:
        return ANCHORPACK_ERROR_NULL_ARGUMENT;
    case SELECTS_A_MISSING_CANDIDATE:
    case HIDES_A_BAD_SELECTION:
        return ANCHORPACK_ERROR_BACKEND_INDEX;
    case SELECTS_ONE_CANDIDATE_TWICE:
    case SELECTS_TWO_OF_A_GROUP:
    case SELECTS_TWO_THAT_OVERLAP:
        return ANCHORPACK_ERROR_BACKEND_CONFLICT;
    default:
        return ANCHORPACK_ERROR_BACKEND_BOUND;
    }
}

/* Selects two candidates that either share a group or overlap, but not both. */
static anchorpack_status select_conflict(const anchorpack_problem *problem,
                                         anchorpack_answer *answer, bool same_group)
{
    const anchorpack_box *boxes = anchorpack_problem_boxes(problem);
    const uint32_t *groups = anchorpack_problem_groups(problem);
    for (uint32_t a = 0; a < anchorpack_problem_count(problem); a++) {
        for (uint32_t b = 0; b < a; b++) {
            if ((groups[a] == groups[b]) == same_group &&
                boxes_meet(boxes[a], boxes[b]) != same_group) {
                return anchorpack_answer_set_selection(answer, (uint32_t[]){a, b}, 2);
            }
        }
    }
    ck_abort_msg("the problem has no such pair");
    return ANCHORPACK_OK;
}

static double select_start(const anchorpack_problem *problem, anchorpack_answer *answer)
{
    const uint32_t *start = anchorpack_problem_start(problem);
    size_t count = anchorpack_problem_start_count(problem);
    ASSERT_OK(anchorpack_answer_set_selection(answer, start, count));
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        weight += anchorpack_problem_weights(problem)[start[i]];
    }
    return weight;
}

static int32_t rogue(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    enum deed deed = *(const enum deed *)user;
    double start_weight = select_start(problem, answer);
    uint32_t missing = (uint32_t)anchorpack_problem_count(problem);
    switch (deed) {
    case SELECTS_FROM_NULL:
        ASSERT_STATUS(anchorpack_answer_set_selection(answer, NULL, 1), NULL_ARGUMENT);
        break;
    case SELECTS_A_MISSING_CANDIDATE:
        ASSERT_STATUS(anchorpack_answer_set_selection(answer, &missing, 1), BACKEND_INDEX);
        break;
    case SELECTS_ONE_CANDIDATE_TWICE:
        ASSERT_STATUS(anchorpack_answer_set_selection(answer, (uint32_t[]){0, 0}, 2),
                      BACKEND_CONFLICT);
        break;
    case SELECTS_TWO_OF_A_GROUP:
        ASSERT_STATUS(select_conflict(problem, answer, true), BACKEND_CONFLICT);
        break;
    case SELECTS_TWO_THAT_OVERLAP:
        ASSERT_OK(select_conflict(problem, answer, false));
        break;
    case HIDES_A_BAD_SELECTION:
        (void)anchorpack_answer_set_selection(answer, (uint32_t[]){UINT32_MAX}, 1);
        (void)anchorpack_answer_set_selection(answer, (uint32_t[]){0}, 1);
        break;
    case GIVES_A_NEGATIVE_BOUND:
    case GIVES_A_BOUND_OF_NAN:
        ASSERT_STATUS(
            anchorpack_answer_set_upper_bound(answer, deed == GIVES_A_BOUND_OF_NAN ? NAN : -1),
            BACKEND_BOUND);
        break;
    case BOUNDS_BELOW_ITS_SELECTION:
        ASSERT_OK(anchorpack_answer_set_upper_bound(answer, start_weight * (1 - 3e-6)));
        break;
    case BOUNDS_BELOW_THE_START:
        ASSERT_OK(anchorpack_answer_set_selection(answer, NULL, 0));
        ASSERT_OK(anchorpack_answer_set_upper_bound(answer, start_weight / 2));
        break;
    case GIVES_A_RATIO_ABOVE_ONE:
        ASSERT_STATUS(anchorpack_answer_set_ratio(answer, 1.001), BACKEND_BOUND);
        break;
    case GIVES_A_NEGATIVE_RATIO:
    case GIVES_A_RATIO_OF_NAN:
        ASSERT_STATUS(anchorpack_answer_set_ratio(answer, deed == GIVES_A_RATIO_OF_NAN ? NAN : -1),
                      BACKEND_BOUND);
        break;
    case CALLS_NOTHING_OPTIMAL:
        ASSERT_OK(anchorpack_answer_set_selection(answer, NULL, 0));
        ASSERT_OK(anchorpack_answer_set_ratio(answer, 1));
        break;
    default:
        return -1;
    }
    return 0;
}

START_TEST(a_backend_that_lies_or_fails_is_a_clear_error)
{
    enum deed deed = (enum deed)_i;
    struct point_set set = data_points(INSTANCE, UNIT_SQUARE);
    struct settings settings = {.epsilon = 0.005, .backend_fn = rogue, .user = &deed};
    ck_assert_int_eq(refusal(scheme_for(RECTANGLES_AT(ANY)), &set, settings), punishment(deed));
    ck_assert_int_eq(refusal(scheme_for(SQUARES_AT(ANY)), &set, settings), punishment(deed));
    ck_assert_int_eq(refusal(&variants[FIRST_SOLVE], &set, settings), punishment(deed));
    point_set_free(&set);
}
END_TEST

/* Runs the scheme for rectangles, and requires a true bound and this stop reason. */
static struct outcome stops_with(anchorpack_stop_reason reason, struct settings settings)
{
    struct point_set set = data_points(INSTANCE, UNIT_SQUARE);
    struct outcome got = measure(scheme_for(RECTANGLES_AT(ANY)), &set, settings);
    ck_assert_int_eq(got.stop, reason);
    ck_assert_double_ge(got.bound, OPTIMUM - 1e-12);
    point_set_free(&set);
    return got;
}

static int32_t idle(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    (void)problem;
    (void)user;
    ASSERT_OK(anchorpack_answer_set_upper_bound(answer, INFINITY));
    return anchorpack_answer_set_ratio(answer, 0);
}

START_TEST(a_backend_that_vouches_for_nothing_leaves_the_packing_unproven)
{
    struct outcome got =
        stops_with(ANCHORPACK_STOP_UNPROVEN, (struct settings){.backend_fn = idle});
    ck_assert_double_gt(got.area, 0.5);
}
END_TEST

START_TEST(the_librarys_own_bound_can_prove_a_loose_epsilon)
{
    stops_with(ANCHORPACK_STOP_COMPLETE, (struct settings){.epsilon = 0.5, .backend_fn = idle});
}
END_TEST

static int32_t modest(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    (void)user;
    select_start(problem, answer);
    return anchorpack_answer_set_ratio(answer, 0.5);
}

START_TEST(a_ratio_below_the_one_asked_for_proves_nothing)
{
    stops_with(ANCHORPACK_STOP_UNPROVEN, (struct settings){.epsilon = 0.001, .backend_fn = modest});
}
END_TEST

/* Polls until it is told to stop, and then asks for the cliques, which is too late. */
static int32_t patient(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    *(bool *)user = true;
    double left_at_first = anchorpack_problem_time_left(problem);
    while (!anchorpack_problem_should_stop(problem)) {
    }
    double left = anchorpack_problem_time_left(problem);
    ck_assert(left <= left_at_first && (left == 0 || left == INFINITY));
    select_start(problem, answer);

    size_t row_count = 0;
    const size_t *offsets = NULL;
    const uint32_t *members = NULL;
    anchorpack_status status = anchorpack_problem_cliques(problem, &row_count, &offsets, &members);
    ck_assert(status == ANCHORPACK_OK || status == ANCHORPACK_ERROR_STOPPED);
    return status;
}

static int32_t cancel_once_inside(double area, double upper_bound, double fraction, void *user)
{
    (void)area;
    (void)upper_bound;
    (void)fraction;
    return *(const bool *)user;
}

START_TEST(a_backend_hears_of_cancellation)
{
    bool inside = false;
    stops_with(
        ANCHORPACK_STOP_CANCELLED,
        (struct settings){.backend_fn = patient, .progress = cancel_once_inside, .user = &inside});
}
END_TEST

START_TEST(a_backend_hears_of_the_time_limit)
{
    bool inside = false;
    /* A slow machine may not get as far as the backend in time. */
    for (int doublings = 0; !inside; doublings++) {
        struct settings settings = {.backend_fn = patient, .user = &inside};
        settings.time_limit = ldexp(0.05, doublings);
        stops_with(ANCHORPACK_STOP_TIME_LIMIT, settings);
    }
}
END_TEST

static int32_t reentrant(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    *(struct outcome *)user =
        stops_with(ANCHORPACK_STOP_COMPLETE, (struct settings){.epsilon = 0.2});
    return modest(problem, answer, NULL);
}

START_TEST(a_backend_may_call_the_library)
{
    struct outcome inner = {.area = 0};
    stops_with(ANCHORPACK_STOP_UNPROVEN,
               (struct settings){.backend_fn = reentrant, .user = &inner});
    ck_assert_double_ge(inner.area, 0.8 * OPTIMUM);
}
END_TEST

START_TEST(the_last_choice_of_backend_counts)
{
    enum deed deed = FAILS;
    struct point_set set = data_points("instances/uniform-6.csv", UNIT_SQUARE);
    anchorpack_points *points = open_points(&set);
    anchorpack_options *options =
        options_for(RECTANGLES_AT(ANY), (struct settings){.backend = "shifting"});
    anchorpack_packing *packing = NULL;

    ASSERT_OK(anchorpack_options_set_backend_fn(options, rogue, &deed));
    ASSERT_STATUS(anchorpack_qptas(points, options, &packing), BACKEND_FAILED);
    ASSERT_OK(anchorpack_options_set_backend(options, "shifting"));
    ASSERT_STATUS(anchorpack_qptas(points, options, &packing), UNSUPPORTED_BACKEND);
    ASSERT_OK(anchorpack_options_set_backend_fn(options, NULL, NULL));
    ASSERT_OK(anchorpack_qptas(points, options, &packing));
    ck_assert_int_eq(consume(packing).stop, ANCHORPACK_STOP_COMPLETE);

    anchorpack_options_free(options);
    anchorpack_points_free(points);
    point_set_free(&set);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_backend_that_lies_or_fails_is_a_clear_error, 0, DEED_COUNT);
    tcase_add_test(tests, a_backend_that_vouches_for_nothing_leaves_the_packing_unproven);
    tcase_add_test(tests, the_librarys_own_bound_can_prove_a_loose_epsilon);
    tcase_add_test(tests, a_ratio_below_the_one_asked_for_proves_nothing);
    tcase_add_test(tests, a_backend_hears_of_cancellation);
    tcase_add_test(tests, a_backend_hears_of_the_time_limit);
    tcase_add_test(tests, a_backend_may_call_the_library);
    tcase_add_test(tests, the_last_choice_of_backend_counts);
}
