/* The rules of a packing, checked exactly. */
#ifndef AP_GEOMETRY_VALIDATE_H
#define AP_GEOMETRY_VALIDATE_H

#include "core/memory.h"
#include "geometry/box.h"

typedef struct ap_fault {
    anchorpack_status status; /* ANCHORPACK_OK if there is none */
    size_t box, other;
} ap_fault;

/* Finds two boxes that overlap, or a box that holds a point. A halted task finds nothing. */
ap_fault ap_find_overlap(ap_task *task, const ap_box *boxes, uint32_t count, const ap_point *points,
                         uint32_t point_count);

/* Checks all rules, on one box for each point. Shape and anchor are not the default values. */
ap_fault ap_find_fault(ap_task *task, const anchorpack_points *points, anchorpack_shape shape,
                       anchorpack_anchor anchor, const ap_box *boxes);

#endif
