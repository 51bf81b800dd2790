/* SPDX-License-Identifier: MIT */

/*
 * A libFuzzer target: arbitrary points, domains and options through every algorithm. The checker
 * judges each packing, the references judge the greedy ones, and brute force judges the bounds.
 */

#include "../support/generate.h"
#include "../support/judge.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_POINTS = 48, MOST_POINTS_TO_OPTIMISE = 12 };

struct input {
    const uint8_t *next;
    size_t left;
};

/* An input that has run out goes on with zeros. */
static unsigned take_byte(struct input *input)
{
    if (input->left == 0) {
        return 0;
    }
    input->left--;
    return *input->next++;
}

static double take_double(struct input *input)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < sizeof bits; i++) {
        bits = bits << 8 | take_byte(input);
    }
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static anchorpack_box take_domain(struct input *input)
{
    unsigned kind = take_byte(input) % (ORDINARY_DOMAIN_COUNT + EXTREME_DOMAIN_COUNT + 4);
    if (kind < ORDINARY_DOMAIN_COUNT) {
        return ordinary_domains[kind];
    }
    if (kind < ORDINARY_DOMAIN_COUNT + EXTREME_DOMAIN_COUNT) {
        return extreme_domains[kind - ORDINARY_DOMAIN_COUNT];
    }
    anchorpack_box domain;
    domain.x0 = take_double(input);
    domain.y0 = take_double(input);
    domain.x1 = take_double(input);
    domain.y1 = take_double(input);
    return domain;
}

/* Raw doubles would hardly ever tie or lie in the domain, so most codes mean something that does.
 */
static double take_coordinate(struct input *input, double low, double high, double earlier)
{
    unsigned code = take_byte(input);
    double fraction = 0;
    if (code <= 48) {
        fraction = code / 48.0;
    } else if (code < 160) {
        fraction = (code - 49 + take_byte(input) / 255.0) / 111;
    } else if (code < 192) {
        fraction = ldexp(code - 159, -5 - (int)take_byte(input) * (code % 2 == 0 ? 1 : 4));
    } else if (code < 250) {
        return code % 3 == 0 ? earlier : nextafter(earlier, code % 3 == 1 ? low : high);
    } else {
        return take_double(input);
    }
    return point_in((anchorpack_box){low, low, high, high}, fraction, 0).x;
}

static struct point_set take_points(struct input *input, size_t most)
{
    struct point_set set = point_set_new(most, take_domain(input));
    anchorpack_box domain = set.domain;
    for (set.count = 0; set.count < most && input->left > 0; set.count++) {
        struct point earlier = set.count > 0 ? set.at[take_byte(input) % set.count]
                                             : (struct point){domain.x0, domain.y1};
        set.at[set.count].x = take_coordinate(input, domain.x0, domain.x1, earlier.x);
        set.at[set.count].y = take_coordinate(input, domain.y0, domain.y1, earlier.y);
    }
    return set;
}

/* There is no time limit and no thread, so that every finding can be repeated. */
static struct settings take_settings(struct input *input)
{
    static const double epsilons[] = {0, 1e-12, 1e-4, 0.02, 0.1, 0.3, 0.7, 0.999};
    struct settings settings = {.epsilon = epsilons[take_byte(input) % COUNT_OF(epsilons)]};
    settings.effort = ldexp(0.004, -(int)(take_byte(input) % 12));
    settings.backend = anchorpack_backend_name(take_byte(input) % 6);
    settings.memory_limit = (size_t)4 << 20 >> take_byte(input) % 12;
    settings.seed = take_byte(input);
    return settings;
}

static void require_no_fault(const struct call *call, const char *fault)
{
    if (fault == NULL) {
        return;
    }
    const struct settings *settings = &call->settings;
    point_set_print(&call->set, stderr);
    (void)fprintf(stderr, "%s, %s, %s, epsilon %g, effort %.17g, %s, memory %zu, seed %u: %s\n",
                  call->variant->name, anchorpack_shape_name(call->variant->rules.shape),
                  anchorpack_anchor_name(call->variant->rules.anchor), settings->epsilon,
                  settings->effort, settings->backend != NULL ? settings->backend : "default",
                  settings->memory_limit, (unsigned)settings->seed, fault);
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    struct call call = {.variant = &variants[take_byte(&input) % VARIANT_COUNT]};
    call.settings = take_settings(&input);
    size_t most = variant_is_optimiser(call.variant) ? MOST_POINTS_TO_OPTIMISE : MOST_POINTS;
    call.set = take_points(&input, 1 + take_byte(&input) % most);

    require_no_fault(&call, judge(&call));
    point_set_free(&call.set);
    return 0;
}
