/* The benchmarks. They report against their goals and never fail, since timings are not tests. */
#ifndef BENCH_H
#define BENCH_H

#include "support/data.h"
#include "support/variants.h"

/* inputs.c */

/* The families of points in the unit square, uniform first. NULL past the last. */
const char *family_name(size_t family);
struct point_set family_points(size_t family, size_t count, uint64_t seed);

static inline struct point_set uniform_points(size_t count, uint64_t seed)
{
    return family_points(0, count, seed);
}

/* A file of a header and x,y rows, in its bounding box. */
struct point_set file_points(const char *path);

/* measure.c */

struct result {
    anchorpack_status status;
    anchorpack_stop_reason stop;
    double seconds; /* with anchorpack_points_new() */
    double peak_bytes;
    double coverage, gap;
};

/*
 * Each run has a process of its own, so that all start with cold memory and their peaks can be
 * told apart. The fastest run counts. One that outlives its time limit by far is killed, and has
 * the status ANCHORPACK_ERROR_STOPPED.
 */
struct result measure(const struct variant *variant, const struct point_set *set,
                      struct settings settings, int runs);

/* The C library's qsort() on the 16-byte points, by x, measured in the same way. */
double qsort_seconds(const struct point_set *set, int runs);

/* Such as "rectangle, any". */
void print_rules(struct rules rules);

/* Ends a line with a mark if its goal was missed. */
void print_verdict(bool met);

/* The sections. Those that can use the caller's own files are given them. */

struct files {
    char **paths;
    size_t count;
};

typedef void section_fn(struct files files);

section_fn bench_speed, bench_growth, bench_cliffs, bench_threads, bench_stopping;
section_fn bench_schemes, bench_cbc, bench_shifting;
section_fn bench_reference, bench_gaps, bench_large, bench_curves;

#endif
