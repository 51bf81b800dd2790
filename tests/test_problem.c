/* SPDX-License-Identifier: MIT */

/* The MWIS problem as a backend sees it, and an honest backend built on nothing else. */

#include "support/harness.h"
#include "support/optimum.h"

#include <math.h>
#include <stdlib.h>

struct visit {
    const struct point_set *set;
    size_t calls;
};

static bool conflict(const anchorpack_problem *problem, size_t a, size_t b)
{
    const anchorpack_box *boxes = anchorpack_problem_boxes(problem);
    const uint32_t *groups = anchorpack_problem_groups(problem);
    return groups[a] == groups[b] || boxes_meet(boxes[a], boxes[b]);
}

static bool share_a_corner(anchorpack_box a, anchorpack_box b)
{
    return (a.x0 == b.x0 || a.x0 == b.x1 || a.x1 == b.x0 || a.x1 == b.x1) &&
           (a.y0 == b.y0 || a.y0 == b.y1 || a.y1 == b.y0 || a.y1 == b.y1);
}

static void inspect_candidates(const struct point_set *set, const anchorpack_problem *problem)
{
    const anchorpack_box *boxes = anchorpack_problem_boxes(problem);
    const double *weights = anchorpack_problem_weights(problem);
    const uint32_t *groups = anchorpack_problem_groups(problem);
    REQUIRE(set, anchorpack_problem_count(problem) > 0, "no candidates");
    REQUIRE(set, anchorpack_problem_group_count(problem) == set->count, "not a group a point");
    for (size_t i = 0; i < anchorpack_problem_count(problem); i++) {
        REQUIRE(set, boxes[i].x0 < boxes[i].x1 && boxes[i].y0 < boxes[i].y1, "a box has no area");
        REQUIRE(set, weights[i] > 0 && weights[i] < 1000, "a weight is %g", weights[i]);
        REQUIRE(set, groups[i] < set->count, "a group does not exist");
        REQUIRE(set, i == 0 || groups[i - 1] <= groups[i], "the groups are out of order");
        REQUIRE(set, i == 0 || groups[i - 1] < groups[i] || share_a_corner(boxes[i - 1], boxes[i]),
                "the boxes of a group share no corner");
    }
}

static void inspect_start(const struct point_set *set, const anchorpack_problem *problem)
{
    const uint32_t *start = anchorpack_problem_start(problem);
    for (size_t i = 0; i < anchorpack_problem_start_count(problem); i++) {
        REQUIRE(set, start[i] < anchorpack_problem_count(problem), "the start is out of range");
        for (size_t j = 0; j < i; j++) {
            REQUIRE(set, start[j] < start[i] && !conflict(problem, start[i], start[j]),
                    "the start is not an increasing valid selection");
        }
    }
}

struct row {
    const uint32_t *members;
    size_t count;
};

/* Whether the row is all of one group, or a set over one spot that no other box could join. */
static bool is_maximal(const anchorpack_problem *problem, struct row row)
{
    const anchorpack_box *boxes = anchorpack_problem_boxes(problem);
    const uint32_t *groups = anchorpack_problem_groups(problem);
    anchorpack_box spot = boxes[row.members[0]];
    for (size_t k = 1; k < row.count; k++) {
        anchorpack_box box = boxes[row.members[k]];
        spot = (anchorpack_box){fmax(spot.x0, box.x0), fmax(spot.y0, box.y0), fmin(spot.x1, box.x1),
                                fmin(spot.y1, box.y1)};
    }
    uint32_t group = groups[row.members[0]];
    size_t over_spot = 0;
    size_t in_group = 0;
    for (size_t i = 0; i < anchorpack_problem_count(problem); i++) {
        over_spot += boxes_meet(boxes[i], spot);
        in_group += groups[i] == group;
    }
    return over_spot == row.count ||
           (in_group == row.count && groups[row.members[row.count - 1]] == group);
}

static void inspect_cliques(const struct point_set *set, anchorpack_problem *problem)
{
    size_t count = anchorpack_problem_count(problem);
    size_t row_count = 0;
    const size_t *offsets = NULL;
    const uint32_t *members = NULL;
    ASSERT_OK(anchorpack_problem_cliques(problem, &row_count, &offsets, &members));
    bool *share_a_row = allocate(count * count, sizeof *share_a_row);
    for (size_t r = 0; r < row_count; r++) {
        REQUIRE(set, offsets[r + 1] >= offsets[r] + 2, "a row has fewer than two members");
        struct row row = {members + offsets[r], offsets[r + 1] - offsets[r]};
        for (size_t k = 0; k < row.count; k++) {
            REQUIRE(set, row.members[k] < count && (k == 0 || row.members[k - 1] < row.members[k]),
                    "a row is out of range or out of order");
            for (size_t l = 0; l < k; l++) {
                share_a_row[row.members[k] * count + row.members[l]] = true;
            }
        }
        REQUIRE(set, is_maximal(problem, row), "row %zu is not maximal", r);
    }
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < a; b++) {
            REQUIRE(set, share_a_row[a * count + b] == conflict(problem, a, b),
                    "the rows are wrong about candidates %zu and %zu", a, b);
        }
    }
    free(share_a_row);

    const uint32_t *members_again = NULL;
    ASSERT_OK(anchorpack_problem_cliques(problem, &row_count, &offsets, &members_again));
    ck_assert_ptr_eq(members_again, members);
    ASSERT_STATUS(anchorpack_problem_cliques(problem, NULL, &offsets, &members), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_problem_cliques(problem, &row_count, NULL, &members), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_problem_cliques(problem, &row_count, &offsets, NULL), NULL_ARGUMENT);
}

static int32_t inspector(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    struct visit *visit = user;
    visit->calls++;
    inspect_candidates(visit->set, problem);
    inspect_start(visit->set, problem);
    inspect_cliques(visit->set, problem);
    ck_assert(anchorpack_problem_ratio(problem) > 0 && anchorpack_problem_ratio(problem) <= 1);
    ck_assert_double_ge(anchorpack_problem_cutoff(problem), 0);
    ck_assert(anchorpack_problem_time_left(problem) == INFINITY);
    ck_assert_int_eq(anchorpack_problem_should_stop(problem), 0);
    return anchorpack_answer_set_selection(answer, anchorpack_problem_start(problem),
                                           anchorpack_problem_start_count(problem));
}

static double tight_epsilon(struct rules rules)
{
    return rules.shape == ANCHORPACK_SHAPE_SQUARE && rules.anchor == ANCHORPACK_ANCHOR_ANY ? 0.2
                                                                                           : 0;
}

START_TEST(problems_are_as_the_header_describes)
{
    struct rng rng = seeded(_i);
    struct rules rules = all_rules[_i];
    struct visit visit = {NULL, 0};
    struct settings settings = {
        .epsilon = tight_epsilon(rules), .backend_fn = inspector, .user = &visit};
    for (size_t round = 0; round < rounds(20); round++) {
        struct point_set set = generate_any(&rng, rules.anchor == ANCHORPACK_ANCHOR_ANY ? 6 : 20);
        visit.set = &set;
        measure(scheme_for(rules), &set, settings);
        point_set_free(&set);
    }
    ck_assert_uint_gt(visit.calls, 0);
}
END_TEST

enum { MOST_GROUPS = 8 };

struct selection {
    uint32_t members[MOST_GROUPS];
    size_t count;
    double weight;
};

/* The heaviest way to extend a selection with candidates from `first` on. */
static struct selection extend(const anchorpack_problem *problem, struct selection selection,
                               uint32_t first)
{
    struct selection best = selection;
    for (uint32_t c = first; c < anchorpack_problem_count(problem); c++) {
        bool fits = true;
        for (size_t k = 0; fits && k < selection.count; k++) {
            fits = !conflict(problem, c, selection.members[k]);
        }
        if (fits) {
            struct selection larger = selection;
            larger.members[larger.count++] = c;
            larger.weight += anchorpack_problem_weights(problem)[c];
            larger = extend(problem, larger, c + 1);
            best = larger.weight > best.weight ? larger : best;
        }
    }
    return best;
}

/* Exact, and says so by a bound and by a ratio in turn. */
static int32_t exhaustive(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    struct visit *visit = user;
    struct selection best = extend(problem, (struct selection){.count = 0}, 0);
    ASSERT_OK(anchorpack_answer_set_selection(answer, best.members, best.count));
    return visit->calls++ % 2 == 0 ? anchorpack_answer_set_upper_bound(answer, best.weight)
                                   : anchorpack_answer_set_ratio(answer, 1);
}

START_TEST(an_exact_backend_completes_the_proof)
{
    struct rng rng = seeded(_i);
    const struct variant *variant = &variants[_i];
    struct visit visit = {NULL, 0};
    struct settings settings = {
        .epsilon = tight_epsilon(variant->rules), .backend_fn = exhaustive, .user = &visit};
    for (size_t round = 0; round < rounds(15); round++) {
        bool any = variant->rules.anchor == ANCHORPACK_ANCHOR_ANY;
        struct point_set set = generate_any(&rng, any ? 3 : 6);
        anchorpack_packing *packing = pack_valid(variant, &set, settings);
        long double optimum = brute_force_optimum(&set, variant->rules);
        require_no_fault(variant, &set,
                         check_against_optimum(&set, packing, settings.epsilon, optimum));
        REQUIRE(&set, consume(packing).stop == ANCHORPACK_STOP_COMPLETE, "the run is not complete");
        point_set_free(&set);
    }
    ck_assert(visit.calls > 0 || variant->run == anchorpack_solve);
}
END_TEST

START_TEST(null_problems_and_answers_read_as_nothing)
{
    size_t row_count = 0;
    const size_t *offsets = NULL;
    const uint32_t *members = NULL;
    ck_assert_uint_eq(anchorpack_problem_count(NULL), 0);
    ck_assert_ptr_null(anchorpack_problem_boxes(NULL));
    ck_assert_ptr_null(anchorpack_problem_weights(NULL));
    ck_assert_uint_eq(anchorpack_problem_group_count(NULL), 0);
    ck_assert_ptr_null(anchorpack_problem_groups(NULL));
    ck_assert_double_eq(anchorpack_problem_ratio(NULL), 0);
    ck_assert_double_eq(anchorpack_problem_cutoff(NULL), 0);
    ck_assert_uint_eq(anchorpack_problem_start_count(NULL), 0);
    ck_assert_ptr_null(anchorpack_problem_start(NULL));
    ck_assert_int_eq(anchorpack_problem_should_stop(NULL), 0);
    ck_assert_double_eq(anchorpack_problem_time_left(NULL), 0);
    ASSERT_STATUS(anchorpack_problem_cliques(NULL, &row_count, &offsets, &members), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_answer_set_selection(NULL, NULL, 0), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_answer_set_upper_bound(NULL, 1), NULL_ARGUMENT);
    ASSERT_STATUS(anchorpack_answer_set_ratio(NULL, 1), NULL_ARGUMENT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, problems_are_as_the_header_describes, 0, RULES_COUNT);
    tcase_add_loop_test(tests, an_exact_backend_completes_the_proof, CONSTRUCTION_COUNT,
                        VARIANT_COUNT);
    tcase_add_test(tests, null_problems_and_answers_read_as_nothing);
}
