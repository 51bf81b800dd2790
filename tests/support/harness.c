/* SPDX-License-Identifier: MIT */

#include "harness.h"

#include <stdlib.h>

/* A test takes seconds at most; the rest is for sanitizers, emulators and busy machines. */
enum { TIMEOUT_SECONDS = 600 };

enum { MOST_POINTS_SHOWN = 400 };

static size_t from_environment(const char *name, size_t fallback)
{
    const char *text = getenv(name);
    return text != NULL ? strtoul(text, NULL, 10) : fallback;
}

struct rng seeded(int stream)
{
    uint64_t seed = (uint64_t)from_environment("TEST_SEED", 0) << 20;
    return (struct rng){(seed + (uint64_t)stream + 1) * 0x9E3779B97F4A7C15U};
}

size_t rounds(size_t usual)
{
    return usual * from_environment("TEST_SCALE", 1);
}

void show_points(const struct point_set *set)
{
    if (set->count <= MOST_POINTS_SHOWN) {
        point_set_print(set, stderr);
    }
}

void require_no_fault(const struct variant *variant, const struct point_set *set, const char *fault)
{
    REQUIRE(set, fault == NULL, "%s, %s, %s, %zu points: %s", variant->name,
            anchorpack_shape_name(variant->rules.shape),
            anchorpack_anchor_name(variant->rules.anchor), set->count, fault);
}

anchorpack_points *open_points(const struct point_set *set)
{
    anchorpack_points *points = NULL;
    anchorpack_status status = point_set_open(set, &points);
    REQUIRE(set, status == ANCHORPACK_OK, "%s", anchorpack_status_text(status));
    return points;
}

anchorpack_packing *pack_valid(const struct variant *variant, const struct point_set *set,
                               struct settings settings)
{
    anchorpack_packing *packing = NULL;
    anchorpack_status status = variant_run(variant, set, settings, &packing);
    require_no_fault(variant, set,
                     status == ANCHORPACK_OK ? check_packing(set, variant->rules, packing)
                                             : anchorpack_status_text(status));
    return packing;
}

anchorpack_status refusal(const struct variant *variant, const struct point_set *set,
                          struct settings settings)
{
    anchorpack_packing *packing = (anchorpack_packing *)&settings; /* Anything but NULL. */
    anchorpack_status status = variant_run(variant, set, settings, &packing);
    if (status == ANCHORPACK_OK || packing != NULL) {
        require_no_fault(variant, set, "a call that should fail gave a packing");
    }
    return status;
}

/* Each step is one-to-one, so a change in any one number changes the digest. */
static uint64_t mix_in(uint64_t digest, double number)
{
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    digest = (digest ^ bits) * 0x9E3779B97F4A7C15U;
    return digest ^ digest >> 32;
}

struct outcome consume(anchorpack_packing *packing)
{
    struct outcome outcome = {
        .area = anchorpack_packing_area(packing),
        .coverage = anchorpack_packing_coverage(packing),
        .bound = anchorpack_packing_upper_bound(packing),
        .gap = anchorpack_packing_gap(packing),
        .stop = anchorpack_packing_stop_reason(packing),
    };
    outcome.digest = mix_in(mix_in(mix_in(0, outcome.area), outcome.bound), outcome.stop);
    for (size_t i = 0; i < anchorpack_packing_count(packing); i++) {
        anchorpack_box box = anchorpack_packing_boxes(packing)[i];
        outcome.digest =
            mix_in(mix_in(mix_in(mix_in(outcome.digest, box.x0), box.y0), box.x1), box.y1);
    }
    anchorpack_packing_free(packing);
    return outcome;
}

struct outcome measure(const struct variant *variant, const struct point_set *set,
                       struct settings settings)
{
    return consume(pack_valid(variant, set, settings));
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "tests");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS * (double)rounds(1));
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
