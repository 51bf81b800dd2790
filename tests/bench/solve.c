/* anchorpack_solve(), with two threads. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#ifdef HAVE_CBC
#include "cbc_backend.h"
#endif

#define RULES(shape, anchor)                                                                       \
    {                                                                                              \
        ANCHORPACK_SHAPE_##shape, ANCHORPACK_ANCHOR_##anchor                                       \
    }

static struct result solve(struct rules rules, const struct point_set *set, double seconds,
                           double epsilon)
{
    return measure(variant_named("solve", rules), set,
                   (struct settings){.time_limit = seconds, .epsilon = epsilon, .threads = 2}, 1);
}

static struct result greedy(struct rules rules, const struct point_set *set)
{
    const char *name = rules.anchor == ANCHORPACK_ANCHOR_ANY ? "greedy" : "lower-left-greedy";
    return measure(variant_named(name, rules), set, (struct settings){0}, 1);
}

static void try_row(const struct data_row *row, bool is_case)
{
    struct point_set set = data_points(row->path, row->domain);
    struct rules rules = {row->shape, row->anchor};
    double seconds = set.count > 200 ? 10 : 1;
    bool must_match = is_case || (data_row_is_exact(row) && set.count <= 30);
    struct result result = solve(rules, &set, is_case ? 2 : seconds, 0);
    printf("%-27s ", strrchr(row->path, '/') + 1);
    print_rules(rules);
    printf("%6.3f s  %.6f of the %-10s gap %.1e", result.seconds,
           row->least > 0 ? result.coverage / row->least : 1,
           data_row_is_exact(row) ? "optimum" : "best known", result.gap);
    print_verdict(result.coverage >= (must_match ? row->least - 1e-9 : 0.998 * row->least));
    point_set_free(&set);
}

void bench_reference(struct files files)
{
    (void)files;
    struct data_table tables[] = {data_expected(), data_reference()};
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (size_t i = 0; i < tables[table].count; i++) {
            if (strcmp(tables[table].rows[i].algorithm, "solve") == 0) {
                try_row(&tables[table].rows[i], table == 0);
            }
        }
        free(tables[table].rows);
    }
}

void bench_gaps(struct files files)
{
    (void)files;
    static const struct {
        struct rules rules;
        size_t count;
        double gap;
    } goals[] = {
        {RULES(SQUARE, LOWER_LEFT), 10000, 1e-4},   {RULES(RECTANGLE, LOWER_LEFT), 150, 1e-6},
        {RULES(RECTANGLE, LOWER_LEFT), 1000, 0.03}, {RULES(RECTANGLE, ANY), 15, 1e-6},
        {RULES(RECTANGLE, ANY), 1000, 0.05},        {RULES(SQUARE, ANY), 1000, 0.12}};
    for (size_t i = 0; i < COUNT_OF(goals); i++) {
        bool met = true;
        print_rules(goals[i].rules);
        printf("%5zu points, goal %-6g", goals[i].count, goals[i].gap);
        for (uint64_t seed = 1; seed <= 3; seed++) {
            struct point_set set = uniform_points(goals[i].count, seed);
            struct result result = solve(goals[i].rules, &set, 10, 0);
            printf("  %.1e in %4.1f s", result.gap, result.seconds);
            met = met && result.gap <= goals[i].gap;
            point_set_free(&set);
        }
        print_verdict(met);
    }
}

/* Without a goal for the coverage, it is to beat the best construction by half a point. */
static void try_large(struct rules rules, const struct point_set *set, double seconds, double goal)
{
    double start = greedy(rules, set).coverage;
    struct result result = solve(rules, set, seconds, 0);
    print_rules(rules);
    printf("%7zu points, %2.0f s: greedy %.4f, solve %.4f, gap %.1e, %4.0f MB", set->count,
           result.seconds, start, result.coverage, result.gap, result.peak_bytes / 1e6);
    print_verdict(result.coverage >= (goal > 0 ? goal : start + 0.005) && result.peak_bytes < 2e9);
}

void bench_large(struct files files)
{
    static const struct {
        struct rules rules;
        double coverage;
    } goals[] = {{RULES(RECTANGLE, ANY), 0.93},
                 {RULES(SQUARE, ANY), 0.8},
                 {RULES(RECTANGLE, LOWER_LEFT), 0.92},
                 {RULES(SQUARE, LOWER_LEFT), 0.647}};
    for (size_t input = 0; input < 2 + files.count; input++) {
        struct point_set set = input < 2 ? uniform_points(input ? 1000000 : 100000, 1)
                                         : file_points(files.paths[input - 2]);
        for (size_t i = 0; i < COUNT_OF(goals); i++) {
            try_large(goals[i].rules, &set, input ? 60 : 20, input ? 0 : goals[i].coverage);
        }
        point_set_free(&set);
    }
}

static void print_point(struct rules rules, const char *method, struct result result)
{
    if (result.status == ANCHORPACK_OK) {
        printf("curve ");
        print_rules(rules);
        printf("%-6s %.5f %.6f %.3e\n", method, result.seconds, result.coverage, result.gap);
    }
}

/* On 100 uniform points, as CBC has no answer for many more. */
void bench_curves(struct files files)
{
    (void)files;
    static const double limits[] = {0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10};
    struct point_set set = uniform_points(100, 1);
    for (size_t i = 0; i < MAIN_RULES_COUNT; i++) {
        struct rules rules = all_rules[i];
        print_point(rules, "greedy", greedy(rules, &set));
        for (size_t limit = 0; limit < COUNT_OF(limits); limit++) {
            print_point(rules, "solve", solve(rules, &set, limits[limit], 0));
        }
#ifdef HAVE_CBC
        bool ladders =
            rules.shape == ANCHORPACK_SHAPE_SQUARE && rules.anchor == ANCHORPACK_ANCHOR_ANY;
        struct settings settings = {
            .epsilon = ladders ? 0.1 : 0, .time_limit = 10, .backend_fn = cbc_backend};
        print_point(rules, "CBC", measure(scheme_for(rules), &set, settings, 1));
#endif
    }
    point_set_free(&set);
}
