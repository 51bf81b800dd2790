/* Timing and peak memory, each run in a child process. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

static double now(void)
{
    struct timespec time = {0, 0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double peak_bytes(void)
{
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? 1024.0 * (double)usage.ru_maxrss : 0;
}

static int compare_x(const void *a, const void *b)
{
    double first = ((const struct point *)a)->x;
    double second = ((const struct point *)b)->x;
    return (first > second) - (first < second);
}

static struct result time_qsort(const struct point_set *set)
{
    struct point_set copy = point_set_new(set->count, set->domain);
    memcpy(copy.at, set->at, set->count * sizeof *copy.at);
    double start = now();
    qsort(copy.at, copy.count, sizeof *copy.at, compare_x);
    struct result result = {.seconds = now() - start};
    point_set_free(&copy);
    return result;
}

static struct result time_variant(const struct variant *variant, const struct point_set *set,
                                  struct settings settings)
{
    if (settings.time_limit > 0) {
        (void)alarm((unsigned)(2 * settings.time_limit) + 5);
    }
    anchorpack_packing *packing = NULL;
    double memory = peak_bytes();
    double start = now();
    struct result result = {.status = variant_run(variant, set, settings, &packing)};
    result.seconds = now() - start;
    result.peak_bytes = peak_bytes() - memory;
    result.stop = anchorpack_packing_stop_reason(packing);
    result.coverage = anchorpack_packing_coverage(packing);
    result.gap = anchorpack_packing_gap(packing);
    anchorpack_packing_free(packing);
    return result;
}

/* Without a variant, times qsort. */
static struct result run_once(const struct variant *variant, const struct point_set *set,
                              struct settings settings)
{
#ifdef __GLIBC__
    (void)malloc_trim(0); /* or the child would reuse freed pages, and show no peak */
#endif
    int ends[2];
    (void)fflush(stdout);
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        perror("bench");
        exit(EXIT_FAILURE);
    }
    struct result result;
    if (child == 0) {
        result = variant ? time_variant(variant, set, settings) : time_qsort(set);
        _exit(write(ends[1], &result, sizeof result) == sizeof result ? EXIT_SUCCESS
                                                                      : EXIT_FAILURE);
    }
    (void)close(ends[1]);
    if (read(ends[0], &result, sizeof result) != sizeof result) {
        result = (struct result){
            ANCHORPACK_ERROR_STOPPED, ANCHORPACK_STOP_TIME_LIMIT, INFINITY, 0, 0, 1};
    }
    (void)close(ends[0]);
    (void)waitpid(child, NULL, 0);
    return result;
}

struct result measure(const struct variant *variant, const struct point_set *set,
                      struct settings settings, int runs)
{
    struct result best = run_once(variant, set, settings);
    for (int i = 1; i < runs; i++) {
        struct result result = run_once(variant, set, settings);
        best = result.seconds < best.seconds ? result : best;
    }
    return best;
}

double qsort_seconds(const struct point_set *set, int runs)
{
    return measure(NULL, set, (struct settings){0}, runs).seconds;
}

void print_rules(struct rules rules)
{
    printf("%-9s %-10s ", anchorpack_shape_name(rules.shape), anchorpack_anchor_name(rules.anchor));
}

void print_verdict(bool met)
{
    puts(met ? "" : "  MISSED");
}
