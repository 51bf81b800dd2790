/* The progress line on a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <anchorpack.h>

#include <stdbool.h>
#include <stdio.h>

struct progress {
    FILE *stream; /* NULL to show nothing */
    const char *name;
    double domain_area;
    double start, next_draw; /* in seconds */
    int drawn;               /* the length of the line on the screen */
};

/* Starts the clock. */
struct progress progress_begin(FILE *stream, const char *name, anchorpack_box domain);

/* An anchorpack_progress_fn for a struct progress. It also passes on a request to stop. */
int32_t progress_update(double area, double upper_bound, double fraction, void *user);

/* Wipes the line and returns the seconds since the beginning. */
double progress_end(struct progress *progress);

#endif
