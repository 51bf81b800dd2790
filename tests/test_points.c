/* SPDX-License-Identifier: MIT */

/* anchorpack_points_new(): what it keeps, and a status for each kind of bad input. */

#include "support/harness.h"

#include <float.h>
#include <math.h>

/* A call that must fail, and what it reports. */
struct rejection {
    anchorpack_status status;
    size_t index;
};

static struct rejection reject(const double *x, const double *y, size_t count, size_t stride,
                               const anchorpack_box *domain)
{
    struct rejection rejection = {.index = 12345};
    anchorpack_points *points = (anchorpack_points *)&rejection;
    rejection.status =
        anchorpack_points_new(x, y, count, stride, domain, &rejection.index, &points);
    ck_assert_ptr_null(points);
    return rejection;
}

START_TEST(points_are_copied_at_any_stride)
{
    double table[] = {0.25, -7, 0.75, NAN, 0.375, -7, 0.875, NAN};
    anchorpack_points *points = NULL;
    size_t bad_index = 0;
    ASSERT_OK(anchorpack_points_new(table, table + 2, 2, 4, NULL, &bad_index, &points));
    ck_assert_uint_eq(bad_index, SIZE_MAX);
    memset(table, 0, sizeof table);

    ck_assert_uint_eq(anchorpack_points_count(points), 2);
    ck_assert(boxes_equal(*anchorpack_points_domain(points), UNIT_SQUARE));
    anchorpack_packing *packing = NULL;
    ASSERT_OK(anchorpack_greedy(points, NULL, &packing));
    anchorpack_points_free(points);

    struct point at[] = {{0.25, 0.75}, {0.375, 0.875}};
    struct point_set set = {at, 2, UNIT_SQUARE};
    ck_assert_pstr_eq(check_packing(&set, SQUARES_AT(ANY), packing), NULL);
    anchorpack_packing_free(packing);
}
END_TEST

START_TEST(no_points_is_valid_and_has_no_area)
{
    anchorpack_points *points = NULL;
    anchorpack_packing *packing = NULL;
    anchorpack_options *options = options_for(variants[_i].rules, (struct settings){BRIEF});
    ASSERT_OK(anchorpack_points_new(NULL, NULL, 0, 1, NULL, NULL, &points));
    ASSERT_OK(variants[_i].run(points, options, &packing));
    ck_assert_uint_eq(anchorpack_packing_count(packing), 0);
    struct outcome outcome = consume(packing);
    ck_assert(outcome.area == 0 && outcome.coverage == 0 && outcome.bound == 0 && outcome.gap == 0);
    ck_assert_int_eq(outcome.stop, ANCHORPACK_STOP_COMPLETE);
    anchorpack_options_free(options);
    anchorpack_points_free(points);
}
END_TEST

START_TEST(a_bad_coordinate_gives_the_first_index)
{
    static const double values[] = {NAN, INFINITY, -INFINITY, -DBL_TRUE_MIN, 1 + DBL_EPSILON};
    for (size_t v = 0; v < COUNT_OF(values); v++) {
        for (size_t slot = 0; slot < 6; slot++) {
            double pairs[] = {0, 0, 1, 1, 0.5, 0.5, NAN, 2};
            pairs[slot] = values[v];
            struct rejection got = reject(pairs, pairs + 1, 4, 2, NULL);
            ck_assert_int_eq(got.status, isfinite(values[v]) ? ANCHORPACK_ERROR_POINT_OUTSIDE
                                                             : ANCHORPACK_ERROR_NOT_FINITE);
            ck_assert_uint_eq(got.index, slot / 2);
        }
    }
}
END_TEST

START_TEST(a_bad_domain_gives_its_cause)
{
    static const struct {
        anchorpack_box domain;
        anchorpack_status status;
    } cases[] = {
        {{NAN, 0, 1, 1}, ANCHORPACK_ERROR_NOT_FINITE},
        {{0, -INFINITY, 1, 1}, ANCHORPACK_ERROR_NOT_FINITE},
        {{0, 0, INFINITY, 1}, ANCHORPACK_ERROR_NOT_FINITE},
        {{0, 0, 1, NAN}, ANCHORPACK_ERROR_NOT_FINITE},
        {{0, 0, 0, 1}, ANCHORPACK_ERROR_EMPTY_DOMAIN},
        {{0, -0.0, 1, 0}, ANCHORPACK_ERROR_EMPTY_DOMAIN},
        {{1, 0, 0, 1}, ANCHORPACK_ERROR_EMPTY_DOMAIN},
        {{1, 1, 0, 0}, ANCHORPACK_ERROR_EMPTY_DOMAIN},
        {{0, 0, 1e160, 1e160}, ANCHORPACK_ERROR_DOMAIN_RANGE},
        {{0, 0, 1e154, 1e154}, ANCHORPACK_ERROR_DOMAIN_RANGE},
        {{0, 0, 1e-160, 1e-160}, ANCHORPACK_ERROR_DOMAIN_RANGE},
        {{0, 0, 1, DBL_MIN / 2}, ANCHORPACK_ERROR_DOMAIN_RANGE},
        {{-DBL_MAX, 0, DBL_MAX, 1e-300}, ANCHORPACK_ERROR_DOMAIN_RANGE},
        {{0, -2e307, 1e-300, 0}, ANCHORPACK_ERROR_DOMAIN_RANGE},
    };
    const double zero = 0;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rejection got = reject(&zero, &zero, 1, 1, &cases[i].domain);
        ck_assert_msg(got.status == cases[i].status, "case %zu gives %d", i, got.status);
        ck_assert_uint_eq(got.index, SIZE_MAX);
    }
}
END_TEST

/* The arrays hold one point, so a sanitizer would see any attempt to read the rest. */
START_TEST(impossible_sizes_are_refused_before_reading)
{
    const double half = 0.5;
    size_t most = anchorpack_max_points();
    ck_assert_uint_eq(most, sizeof(size_t) > 4 ? 1000000000 : 1 << 24);
    ASSERT_STATUS(reject(&half, &half, most + 1, 1, NULL).status, TOO_MANY_POINTS);
    ASSERT_STATUS(reject(&half, &half, SIZE_MAX, 1, NULL).status, TOO_MANY_POINTS);
    ASSERT_STATUS(reject(&half, &half, 1, 0, NULL).status, BAD_STRIDE);
    ASSERT_STATUS(reject(&half, &half, 3, SIZE_MAX / 2, NULL).status, BAD_STRIDE);
    ASSERT_STATUS(reject(&half, &half, 3, SIZE_MAX / sizeof(double), NULL).status, BAD_STRIDE);
}
END_TEST

START_TEST(null_arguments_are_refused)
{
    const double half = 0.5;
    ASSERT_STATUS(reject(NULL, &half, 1, 1, NULL).status, NULL_ARGUMENT);
    ASSERT_STATUS(reject(&half, NULL, 1, 1, NULL).status, NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_points_new(&half, &half, 1, 1, NULL, NULL, NULL), NULL_ARGUMENT);

    anchorpack_points *points = NULL;
    ASSERT_OK(anchorpack_points_new(&half, &half, 1, 1, NULL, NULL, &points));
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        anchorpack_packing *packing = (anchorpack_packing *)points;
        ASSERT_STATUS(variants[i].run(NULL, NULL, &packing), NULL_ARGUMENT);
        ck_assert_ptr_null(packing);
        ASSERT_STATUS(variants[i].run(points, NULL, NULL), NULL_ARGUMENT);
    }
    double area = 0;
    ASSERT_STATUS(anchorpack_reach(NULL, NULL, &area), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_reach(points, NULL, NULL), NULL_ARGUMENT);
    anchorpack_points_free(points);
}
END_TEST

START_TEST(null_handles_read_as_nothing)
{
    anchorpack_points_free(NULL);
    anchorpack_options_free(NULL);
    ck_assert_uint_eq(anchorpack_points_count(NULL), 0);
    ck_assert_ptr_null(anchorpack_points_domain(NULL));
    ck_assert_uint_eq(anchorpack_packing_count(NULL), 0);
    ck_assert_ptr_null(anchorpack_packing_boxes(NULL));
    ck_assert_ptr_null(anchorpack_packing_domain(NULL));
    ck_assert_int_eq(anchorpack_packing_shape(NULL), 0);
    ck_assert_int_eq(anchorpack_packing_anchor(NULL), 0);
    struct outcome none = consume(NULL);
    ck_assert(none.area == 0 && none.coverage == 0 && none.bound == 0 && none.gap == 0);
    ck_assert_int_eq(none.stop, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, points_are_copied_at_any_stride);
    tcase_add_loop_test(tests, no_points_is_valid_and_has_no_area, 0, VARIANT_COUNT);
    tcase_add_test(tests, a_bad_coordinate_gives_the_first_index);
    tcase_add_test(tests, a_bad_domain_gives_its_cause);
    tcase_add_test(tests, impossible_sizes_are_refused_before_reading);
    tcase_add_test(tests, null_arguments_are_refused);
    tcase_add_test(tests, null_handles_read_as_nothing);
}
