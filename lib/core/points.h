/* The points handle. */
#ifndef AP_CORE_POINTS_H
#define AP_CORE_POINTS_H

#include <anchorpack.h>

typedef struct ap_point {
    double x, y;
} ap_point;

struct anchorpack_points {
    anchorpack_box domain;
    uint32_t count;
    ap_point at[];
};

/* The bound that needs no work: the domain's area rounded up, or 0 without points. */
double ap_trivial_bound(const anchorpack_points *points);

#endif
