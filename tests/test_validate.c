/* SPDX-License-Identifier: MIT */

/* anchorpack_validate() on a case for each rule, and against the checker on damaged packings. */

#include "support/free_boxes.h"
#include "support/harness.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

struct verdict {
    anchorpack_status status;
    size_t box, other;
};

static struct verdict validate(const struct point_set *set, struct rules rules,
                               const anchorpack_box *boxes, size_t count)
{
    struct verdict verdict = {.box = 12345, .other = 12345};
    anchorpack_points *points = open_points(set);
    anchorpack_packing *packing = (anchorpack_packing *)points;
    verdict.status = anchorpack_validate(points, rules.shape, rules.anchor, boxes, count,
                                         &verdict.box, &verdict.other, &packing);
    REQUIRE(set, (packing != NULL) == (verdict.status == ANCHORPACK_OK),
            "status and handle differ");
    anchorpack_packing_free(packing);
    anchorpack_points_free(points);
    return verdict;
}

START_TEST(valid_boxes_are_copied_into_a_packing)
{
    struct point at[] = {{0.25, 0.75}, {0.375, 0.875}};
    struct point_set set = {at, 2, UNIT_SQUARE};
    anchorpack_box boxes[] = {{0, 0, 0.25, 0.75}, {0.375, 0, 1, 0.875}};
    anchorpack_points *points = open_points(&set);
    anchorpack_packing *packing = NULL;
    ASSERT_OK(anchorpack_validate(points, ANCHORPACK_SHAPE_DEFAULT, ANCHORPACK_ANCHOR_DEFAULT,
                                  boxes, 2, NULL, NULL, &packing));
    anchorpack_points_free(points);
    memset(boxes, 0, sizeof boxes);

    ck_assert_pstr_eq(check_packing(&set, RECTANGLES_AT(ANY), packing), NULL);
    struct outcome outcome = consume(packing);
    ck_assert_double_eq(outcome.area, 47.0 / 64);
    ck_assert_double_eq(outcome.bound, 1);
    ck_assert_int_eq(outcome.stop, ANCHORPACK_STOP_COMPLETE);
}
END_TEST

START_TEST(each_broken_rule_has_its_status_and_box)
{
    static const struct {
        anchorpack_box box;
        struct verdict verdict;
    } cases[] = {
        {{0.25, 0.25, 0.5, 0.5}, {ANCHORPACK_OK, SIZE_MAX, SIZE_MAX}},
        {{0.25, 0.25, 0.5 - 4 * DBL_EPSILON, 0.5}, {ANCHORPACK_OK, SIZE_MAX, SIZE_MAX}},
        {{0.25, 0.25, 0.5, NAN}, {ANCHORPACK_ERROR_NOT_FINITE, 1, SIZE_MAX}},
        {{0.25, 0.25, INFINITY, INFINITY}, {ANCHORPACK_ERROR_NOT_FINITE, 1, SIZE_MAX}},
        {{0.25, 0.25, 0, 0}, {ANCHORPACK_ERROR_BOX_REVERSED, 1, SIZE_MAX}},
        {{0.25, 0.25, 1.5, 1.5}, {ANCHORPACK_ERROR_BOX_OUTSIDE, 1, SIZE_MAX}},
        {{0, 0, 0.25, 0.25}, {ANCHORPACK_ERROR_BOX_NOT_ANCHORED, 1, SIZE_MAX}},
        {{0.25, 0.25, 0.5 - 5 * DBL_EPSILON, 0.5}, {ANCHORPACK_ERROR_BOX_NOT_SQUARE, 1, SIZE_MAX}},
        {{0.25, 0.25, 0.5, 0.5 + DBL_EPSILON}, {ANCHORPACK_ERROR_BOX_NOT_EMPTY, 1, 2}},
    };
    struct point at[] = {{0.5, 0.125}, {0.25, 0.25}, {0.375, 0.5}};
    struct point_set set = {at, 3, UNIT_SQUARE};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        anchorpack_box boxes[] = {{0.5, 0.125, 0.75, 0.375}, cases[i].box, zero_box(at[2])};
        struct verdict got = validate(&set, SQUARES_AT(LOWER_LEFT), boxes, 3);
        ck_assert_msg(got.status == cases[i].verdict.status, "case %zu gives %d", i, got.status);
        ck_assert_uint_eq(got.box, cases[i].verdict.box);
        ck_assert_uint_eq(got.other, cases[i].verdict.other);
    }
}
END_TEST

START_TEST(boxes_that_cross_or_coincide_overlap)
{
    struct point at[] = {{0, 0.5}, {0.5, 0}, {0, 0.5}};
    struct point_set set = {at, 3, UNIT_SQUARE};
    anchorpack_box wide = {0, 0.5, 1, 0.75};
    anchorpack_box crossing[] = {wide, {0.5, 0, 0.75, 1}, zero_box(at[2])};
    anchorpack_box coinciding[] = {wide, zero_box(at[1]), wide};
    struct verdict crossed = validate(&set, RECTANGLES_AT(ANY), crossing, 3);
    struct verdict coincided = validate(&set, RECTANGLES_AT(ANY), coinciding, 3);
    ASSERT_STATUS(crossed.status, BOXES_OVERLAP);
    ASSERT_STATUS(coincided.status, BOXES_OVERLAP);
    ck_assert_uint_eq(crossed.box + crossed.other, 0 + 1);
    ck_assert(coincided.box + coincided.other == 0 + 2 && coincided.box != 1);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    struct point centre = {0.5, 0.5};
    struct point_set set = {&centre, 1, UNIT_SQUARE};
    struct rules rules = RECTANGLES_AT(ANY);
    anchorpack_box box = zero_box(centre);
    ASSERT_STATUS(validate(&set, rules, &box, 0).status, BOX_COUNT);
    ASSERT_STATUS(validate(&set, rules, &box, SIZE_MAX).status, BOX_COUNT);
    ASSERT_STATUS(validate(&set, rules, NULL, 1).status, NULL_ARGUMENT);
    ASSERT_STATUS(validate(&set, (struct rules){3, rules.anchor}, &box, 1).status, UNKNOWN_ENUM);
    ASSERT_STATUS(validate(&set, (struct rules){rules.shape, -1}, &box, 1).status, UNKNOWN_ENUM);

    anchorpack_points *points = open_points(&set);
    anchorpack_packing *packing = NULL;
    ASSERT_STATUS(anchorpack_validate(NULL, 0, 0, &box, 1, NULL, NULL, &packing), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_validate(points, 0, 0, &box, 1, NULL, NULL, NULL), NULL_ARGUMENT);
    anchorpack_points_free(points);

    set.count = 0;
    ASSERT_OK(validate(&set, rules, NULL, 0).status);
}
END_TEST

/* Moves one side of one box: by an ulp, onto another box's side, or anywhere. */
static void damage(struct rng *rng, const struct point_set *set, anchorpack_box *boxes)
{
    anchorpack_box *box = &boxes[rng_below(rng, set->count)];
    anchorpack_box other = boxes[rng_below(rng, set->count)];
    struct point anywhere = point_in(set->domain, rng_unit(rng), 0.5);
    double *sides[] = {&box->x0, &box->x1, &box->y0, &box->y1};
    size_t s = rng_below(rng, 4);
    const double places[] = {nextafter(*sides[s], INFINITY), nextafter(*sides[s], -INFINITY),
                             s < 2 ? other.x0 : other.y0, s < 2 ? other.x1 : other.y1,
                             s < 2 ? anywhere.x : anywhere.y};
    *sides[s] = places[rng_below(rng, COUNT_OF(places))];
}

static bool blame_is_fair(const struct point_set *set, struct rules rules,
                          const anchorpack_box *boxes, struct verdict verdict)
{
    size_t i = verdict.box;
    size_t j = verdict.other;
    switch (verdict.status) {
    case ANCHORPACK_OK:
        return i == SIZE_MAX && j == SIZE_MAX;
    case ANCHORPACK_ERROR_BOX_NOT_EMPTY:
        return i < set->count && j < set->count && box_holds(boxes[i], set->at[j]);
    case ANCHORPACK_ERROR_BOXES_OVERLAP:
        return i < set->count && j < set->count && i != j && boxes_meet(boxes[i], boxes[j]);
    default:
        return i < set->count && j == SIZE_MAX &&
               check_box(set->domain, rules, set->at[i], boxes[i]) != NULL;
    }
}

START_TEST(validator_and_checker_agree_on_damaged_packings)
{
    struct rng rng = seeded(_i);
    const struct variant *variant = &variants[_i];
    size_t accepted = 0;
    size_t refused = 0;
    for (size_t round = 0; round < rounds(40); round++) {
        struct point_set set = generate_any(&rng, round % 8 == 0 ? 300 : 20);
        anchorpack_packing *packing = pack_valid(variant, &set, DEFAULTS);
        anchorpack_box *boxes = allocate(set.count, sizeof *boxes);
        memcpy(boxes, anchorpack_packing_boxes(packing), set.count * sizeof *boxes);
        for (size_t blow = 0; blow < 30; blow++) {
            struct verdict verdict = validate(&set, variant->rules, boxes, set.count);
            const char *fault = check_boxes(&set, variant->rules, boxes);
            REQUIRE(&set, (fault == NULL) == (verdict.status == ANCHORPACK_OK), "%s, but: %s",
                    anchorpack_status_text(verdict.status), fault != NULL ? fault : "valid");
            REQUIRE(&set, blame_is_fair(&set, variant->rules, boxes, verdict), "wrong blame");
            if (fault != NULL) {
                memcpy(boxes, anchorpack_packing_boxes(packing), set.count * sizeof *boxes);
            }
            accepted += fault == NULL && blow > 0;
            refused += fault != NULL;
            damage(&rng, &set, boxes);
        }
        free(boxes);
        anchorpack_packing_free(packing);
        point_set_free(&set);
    }
    ck_assert(accepted > 0 && refused > 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, valid_boxes_are_copied_into_a_packing);
    tcase_add_test(tests, each_broken_rule_has_its_status_and_box);
    tcase_add_test(tests, boxes_that_cross_or_coincide_overlap);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_loop_test(tests, validator_and_checker_agree_on_damaged_packings, 0,
                        CONSTRUCTION_COUNT);
}
