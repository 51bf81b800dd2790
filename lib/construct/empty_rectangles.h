/* The largest empty rectangle at every corner of every point, before any box is placed. */
#ifndef AP_CONSTRUCT_EMPTY_RECTANGLES_H
#define AP_CONSTRUCT_EMPTY_RECTANGLES_H

#include "geometry/sites.h"

/*
 * Sets areas[AP_CORNERS * i + corner] to an upper bound for site i. The bounds are exact unless
 * the points have far more than n log n maximal rectangles.
 */
bool ap_bound_empty_rectangles(ap_task *task, ap_box domain, const ap_site *sites, uint32_t count,
                               double *areas);

#endif
