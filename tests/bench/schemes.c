/* The approximation schemes and their backends. */
#include "bench.h"

#include <stdlib.h>
#include <string.h>

#ifdef HAVE_CBC
#include "cbc_backend.h"
#endif

static const double seconds_allowed = 10;

static bool completed(struct result result)
{
    return result.status == ANCHORPACK_OK && result.stop == ANCHORPACK_STOP_COMPLETE;
}

static void print_time(struct result result)
{
    if (completed(result)) {
        printf("%10.3f s", result.seconds);
    } else if (result.status == ANCHORPACK_ERROR_MEMORY_LIMIT) {
        printf("%12s", "refused");
    } else {
        printf("%12s", result.status && result.seconds < seconds_allowed
                           ? "failed"
                           : anchorpack_stop_reason_name(result.stop));
    }
}

typedef void trial_fn(const struct variant *scheme, const struct point_set *set,
                      struct settings settings);

/* Epsilon 0.1 up to 100 points, and 0 where the optimum is known and the goals ask for it. */
static void run_on_reference(trial_fn *trial)
{
    struct data_table table = data_reference();
    for (const struct data_row *row = table.rows; row < table.rows + table.count; row++) {
        struct point_set set = data_points(row->path, row->domain);
        struct rules rules = {row->shape, row->anchor};
        bool exact =
            data_row_is_exact(row) && (row->anchor != ANCHORPACK_ANCHOR_ANY || set.count <= 10);
        for (int i = 0; set.count <= 100 && i < 1 + exact; i++) {
            struct settings settings = {.epsilon = i ? 0 : 0.1, .time_limit = seconds_allowed};
            printf("%-27s ", strrchr(row->path, '/') + 1);
            print_rules(rules);
            printf("epsilon %-3g", settings.epsilon);
            trial(scheme_for(rules), &set, settings);
        }
        point_set_free(&set);
    }
    free(table.rows);
}

static void try_default(const struct variant *scheme, const struct point_set *set,
                        struct settings settings)
{
    struct result result = measure(scheme, set, settings, 1);
    print_time(result);
    printf("  gap %.4f", result.gap);
    print_verdict(completed(result));
}

void bench_schemes(struct files files)
{
    (void)files;
    run_on_reference(try_default);
}

#ifdef HAVE_CBC
static void try_both(const struct variant *scheme, const struct point_set *set,
                     struct settings settings)
{
    struct result own = measure(scheme, set, settings, 1);
    settings.backend_fn = cbc_backend;
    struct result cbc = measure(scheme, set, settings, 1);
    print_time(own);
    print_time(cbc);
    print_verdict(completed(own) && (!completed(cbc) || own.seconds < cbc.seconds));
}
#endif

void bench_cbc(struct files files)
{
    (void)files;
#ifdef HAVE_CBC
    run_on_reference(try_both);
#else
    puts("configure did not find CBC");
#endif
}

void bench_shifting(struct files files)
{
    (void)files;
    static const size_t counts[] = {2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100, 200, 500, 1000};
    static const struct {
        anchorpack_anchor anchor;
        double epsilon;
    } trials[] = {{ANCHORPACK_ANCHOR_ANY, 0.1},
                  {ANCHORPACK_ANCHOR_LOWER_LEFT, 0.1},
                  {ANCHORPACK_ANCHOR_LOWER_LEFT, 0}};
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        struct rules rules = {ANCHORPACK_SHAPE_SQUARE, trials[i].anchor};
        struct settings settings = {
            .epsilon = trials[i].epsilon, .time_limit = seconds_allowed, .backend = "shifting"};
        size_t largest = 0;
        bool going = true;
        for (size_t size = 0; going && size < COUNT_OF(counts); size++) {
            for (uint64_t seed = 1; going && seed <= 3; seed++) {
                struct point_set set = uniform_points(counts[size], seed);
                going = completed(measure(scheme_for(rules), &set, settings, 1));
                point_set_free(&set);
            }
            largest = going ? counts[size] : largest;
        }
        print_rules(rules);
        printf("epsilon %-3g completes three uniform sets of up to %zu points in 10 s each\n",
               settings.epsilon, largest);
    }
}
