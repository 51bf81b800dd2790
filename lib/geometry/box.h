/*
 * Boxes and corners.
 *
 * Geometry is written once, for a box that spreads up and to the right of its anchor. The other
 * corners reach that frame by negating x, y or both, which is exact and its own inverse.
 */
#ifndef AP_GEOMETRY_BOX_H
#define AP_GEOMETRY_BOX_H

#include "core/points.h"
#include "core/rounding.h"

#include <stdbool.h>

typedef anchorpack_box ap_box;

/* Which corner of its box an anchor is: a set of flips, in the tie order of anchorpack_anchor. */
typedef unsigned ap_corner;
enum { AP_LOWER_LEFT = 0, AP_FLIP_X = 1, AP_FLIP_Y = 2, AP_CORNERS = 4 };

static inline double ap_flip(double value, ap_corner flipped)
{
    static const double signs[] = {1, -1, -1};
    return value * signs[flipped];
}

static inline ap_point ap_reflect(ap_point point, ap_corner corner)
{
    return (ap_point){ap_flip(point.x, corner & AP_FLIP_X), ap_flip(point.y, corner & AP_FLIP_Y)};
}

/* The box with these two opposite corners. */
static inline ap_box ap_span(ap_point a, ap_point b)
{
    return (ap_box){ap_min(a.x, b.x), ap_min(a.y, b.y), ap_max(a.x, b.x), ap_max(a.y, b.y)};
}

static inline ap_point ap_lower_left(ap_box box)
{
    return (ap_point){box.x0, box.y0};
}

static inline ap_point ap_upper_right(ap_box box)
{
    return (ap_point){box.x1, box.y1};
}

static inline ap_point ap_centre(ap_box box)
{
    return (ap_point){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
}

static inline ap_box ap_reflect_box(ap_box box, ap_corner corner)
{
    return ap_span(ap_reflect(ap_lower_left(box), corner), ap_reflect(ap_upper_right(box), corner));
}

/* What a point without area gets. */
static inline ap_box ap_box_at(ap_point point)
{
    return (ap_box){point.x, point.y, point.x, point.y};
}

/* Meets nothing, and changes no hull. */
static inline ap_box ap_no_box(void)
{
    return (ap_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
}

static inline double ap_area(ap_box box)
{
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

static inline bool ap_has_interior(ap_box box)
{
    return box.x0 < box.x1 && box.y0 < box.y1;
}

/* Whether the open interiors meet, or a zero-size box lies in the other's open interior. */
static inline bool ap_overlap(ap_box a, ap_box b)
{
    return (a.x0 < b.x1) & (b.x0 < a.x1) & (a.y0 < b.y1) & (b.y0 < a.y1);
}

static inline bool ap_contains(ap_box outer, ap_box inner)
{
    return (outer.x0 <= inner.x0) & (inner.x1 <= outer.x1) & (outer.y0 <= inner.y0) &
           (inner.y1 <= outer.y1);
}

static inline bool ap_same_box(ap_box a, ap_box b)
{
    return a.x0 == b.x0 && a.y0 == b.y0 && a.x1 == b.x1 && a.y1 == b.y1;
}

static inline ap_box ap_hull(ap_box a, ap_box b)
{
    return (ap_box){ap_min(a.x0, b.x0), ap_min(a.y0, b.y0), ap_max(a.x1, b.x1), ap_max(a.y1, b.y1)};
}

/* Reversed if the boxes are apart. */
static inline ap_box ap_intersection(ap_box a, ap_box b)
{
    return (ap_box){ap_max(a.x0, b.x0), ap_max(a.y0, b.y0), ap_min(a.x1, b.x1), ap_min(a.y1, b.y1)};
}

/* A box that overlaps whatever meets this one, even if only at its boundary. */
static inline ap_box ap_closure(ap_box box)
{
    return (ap_box){-ap_next_up(-box.x0), -ap_next_up(-box.y0), ap_next_up(box.x1),
                    ap_next_up(box.y1)};
}

/* The corner that an anchor is of its box. */
static inline ap_corner ap_corner_of(ap_point anchor, ap_box box)
{
    return (box.x0 < anchor.x ? AP_FLIP_X : 0U) | (box.y0 < anchor.y ? AP_FLIP_Y : 0U);
}

/*
 * The far corner of a square, in the frame. Rounding up is safe, because a side is at most the
 * ap_gap() to a blocker. It is also faithful: the square passes a coordinate exactly when the real
 * square of that side would.
 */
static inline ap_point ap_square_corner(ap_point anchor, double side)
{
    return (ap_point){ap_add_up(anchor.x, side), ap_add_up(anchor.y, side)};
}

#endif
