/* SPDX-License-Identifier: MIT */

#include "judge.h"

#include "optimum.h"
#include "reference.h"

/* Brute force takes more, but not at the pace of a fuzzer. */
enum { MOST_POINTS_FOR_BRUTE_FORCE = 5 };

static bool may_refuse(const struct call *call, anchorpack_status status)
{
    struct rules rules = call->variant->rules;
    switch (status) {
    case ANCHORPACK_ERROR_NEEDS_EPSILON:
        return call->variant == scheme_for(SQUARES_AT(ANY)) &&
               call->settings.epsilon <= GAP_COUNTED_AS_ZERO;
    case ANCHORPACK_ERROR_UNSUPPORTED_BACKEND:
        return variant_is_optimiser(call->variant) && rules.shape == ANCHORPACK_SHAPE_RECTANGLE;
    default:
        return status == ANCHORPACK_ERROR_MEMORY_LIMIT;
    }
}

static const char *compare_with_slow_code(const struct call *call,
                                          const anchorpack_packing *packing)
{
    const struct point_set *set = &call->set;
    struct rules rules = call->variant->rules;
    if (!variant_is_optimiser(call->variant)) {
        return check_against_reference(set, call->variant, packing);
    }
    if (set->count > MOST_POINTS_FOR_BRUTE_FORCE || set->count > brute_force_limit(rules)) {
        return NULL;
    }
    return check_against_optimum(set, packing, call->settings.epsilon,
                                 brute_force_optimum(set, rules));
}

/* The packing must pass the validator, and fit into the reach. */
static const char *compare_with_library(const struct call *call, const anchorpack_points *points,
                                        const anchorpack_packing *packing)
{
    struct rules rules = call->variant->rules;
    anchorpack_options *options = options_for(rules, (struct settings){.epsilon = 0});
    anchorpack_packing *copy = NULL;
    double reach = 0;
    anchorpack_status validated =
        anchorpack_validate(points, rules.shape, rules.anchor, anchorpack_packing_boxes(packing),
                            call->set.count, NULL, NULL, &copy);
    anchorpack_status reached = anchorpack_reach(points, options, &reach);
    anchorpack_packing_free(copy);
    anchorpack_options_free(options);
    if (validated != ANCHORPACK_OK || reached != ANCHORPACK_OK) {
        return anchorpack_status_text(validated != ANCHORPACK_OK ? validated : reached);
    }
    long double slack = rounding_allowance(&call->set, rules) + 1e-12 * reach + 1e-320;
    return anchorpack_packing_area(packing) <= reach + slack ? NULL : "the reach is too small";
}

const char *judge(const struct call *call)
{
    anchorpack_points *points = NULL;
    if (point_set_open(&call->set, &points) != ANCHORPACK_OK) {
        return NULL;
    }
    anchorpack_packing *packing = NULL;
    anchorpack_status status = variant_run(call->variant, &call->set, call->settings, &packing);
    const char *fault = NULL;
    if (status == ANCHORPACK_OK) {
        fault = check_packing(&call->set, call->variant->rules, packing);
        fault = fault != NULL ? fault : compare_with_slow_code(call, packing);
        fault = fault != NULL ? fault : compare_with_library(call, points, packing);
    } else if (!may_refuse(call, status)) {
        fault = anchorpack_status_text(status);
    }
    anchorpack_packing_free(packing);
    anchorpack_points_free(points);
    return fault;
}
