/*
 * A sweep from left to right. The boxes that the line crosses have disjoint ranges of y, so a new
 * box or point can only meet its neighbours in the order of their lower sides.
 */
#include "geometry/validate.h"

#include "core/options.h"
#include "core/packing.h"
#include "geometry/rankset.h"
#include "geometry/scene.h"
#include "geometry/sort.h"

enum { EVENT_WORK = 40 };

static const ap_fault no_fault = {ANCHORPACK_OK, SIZE_MAX, SIZE_MAX};

/* A member of the sweep is a point or a box. Points are numbered first, so they win ties. */
typedef struct sweep {
    const ap_box *boxes;
    const ap_point *points;
    uint32_t point_count;
    const ap_item *by_bottom;
    ap_rankset crossed; /* positions in by_bottom */
} sweep;

static ap_box member_box(const sweep *line, uint32_t member)
{
    return member < line->point_count ? ap_box_at(line->points[member])
                                      : line->boxes[member - line->point_count];
}

static ap_fault enter(sweep *line, uint32_t member, uint32_t rank)
{
    uint32_t neighbours[] = {ap_rankset_below(&line->crossed, rank),
                             ap_rankset_above(&line->crossed, rank)};
    bool is_point = member < line->point_count;
    for (size_t i = 0; i < 2; i++) {
        uint32_t other = neighbours[i] == AP_NONE ? AP_NONE : line->by_bottom[neighbours[i]].id;
        if (other == AP_NONE || !ap_overlap(member_box(line, member), member_box(line, other))) {
            continue;
        }
        if (is_point) {
            return (ap_fault){ANCHORPACK_ERROR_BOX_NOT_EMPTY, other - line->point_count, member};
        }
        return (ap_fault){ANCHORPACK_ERROR_BOXES_OVERLAP,
                          (member < other ? member : other) - line->point_count,
                          (member < other ? other : member) - line->point_count};
    }
    if (!is_point) {
        ap_rankset_add(&line->crossed, rank);
    }
    return no_fault;
}

static ap_fault run_sweep(ap_pool *pool, sweep *line, uint32_t members)
{
    ap_item *entries = AP_NEW(pool, ap_item, members);
    ap_item *exits = AP_NEW(pool, ap_item, members);
    if (!entries || !exits || !ap_rankset_init(&line->crossed, pool, members)) {
        return no_fault;
    }
    uint32_t exit_count = 0;
    for (uint32_t rank = 0; rank < members && !ap_spend(pool->task, EVENT_WORK); rank++) {
        uint32_t member = line->by_bottom[rank].id;
        ap_box box = member_box(line, member);
        entries[rank] = (ap_item){box.x0, member, rank};
        if (member >= line->point_count) {
            exits[exit_count++] = (ap_item){box.x1, member, rank};
        }
    }
    entries = ap_sorted(pool, entries, members);
    exits = ap_sorted(pool, exits, exit_count);

    ap_fault fault = no_fault;
    for (uint32_t in = 0, out = 0; entries && exits && in < members; in++) {
        for (; out < exit_count && exits[out].key <= entries[in].key; out++) {
            ap_rankset_remove(&line->crossed, exits[out].tag);
        }
        fault = enter(line, entries[in].id, entries[in].tag);
        if (fault.status != ANCHORPACK_OK || ap_spend(pool->task, EVENT_WORK)) {
            break;
        }
    }
    return fault;
}

ap_fault ap_find_overlap(ap_task *task, const ap_box *boxes, uint32_t count, const ap_point *points,
                         uint32_t point_count)
{
    ap_pool pool = ap_pool_of(task);
    sweep line = {.boxes = boxes, .points = points, .point_count = point_count};
    ap_item *bottoms = AP_NEW(&pool, ap_item, (size_t)count + point_count);
    uint32_t members = 0;
    for (uint32_t member = 0; bottoms && member < count + point_count; member++) {
        ap_box box = member_box(&line, member);
        if (member < point_count || ap_has_interior(box)) {
            bottoms[members++] = (ap_item){box.y0, member, 0};
        }
    }
    line.by_bottom = ap_sorted(&pool, bottoms, members);
    ap_fault fault = line.by_bottom ? run_sweep(&pool, &line, members) : no_fault;
    ap_pool_free(&pool);
    return fault;
}

static bool is_anchored(ap_box box, ap_point point, anchorpack_anchor anchor)
{
    if (anchor == ANCHORPACK_ANCHOR_ANY) {
        return (point.x == box.x0 || point.x == box.x1) && (point.y == box.y0 || point.y == box.y1);
    }
    ap_corner corner = (ap_corner)(anchor - ANCHORPACK_ANCHOR_LOWER_LEFT);
    return point.x == (corner & AP_FLIP_X ? box.x1 : box.x0) &&
           point.y == (corner & AP_FLIP_Y ? box.y1 : box.y0);
}

static anchorpack_status check_box(ap_box box, ap_point point, ap_box domain,
                                   anchorpack_shape shape, anchorpack_anchor anchor)
{
    if (!isfinite(box.x0) || !isfinite(box.y0) || !isfinite(box.x1) || !isfinite(box.y1)) {
        return ANCHORPACK_ERROR_NOT_FINITE;
    }
    if (box.x0 > box.x1 || box.y0 > box.y1) {
        return ANCHORPACK_ERROR_BOX_REVERSED;
    }
    if (!ap_contains(domain, box)) {
        return ANCHORPACK_ERROR_BOX_OUTSIDE;
    }
    if (!is_anchored(box, point, anchor)) {
        return ANCHORPACK_ERROR_BOX_NOT_ANCHORED;
    }
    if (shape == ANCHORPACK_SHAPE_SQUARE &&
        fabs((box.x1 - box.x0) - (box.y1 - box.y0)) > ap_square_slack(domain)) {
        return ANCHORPACK_ERROR_BOX_NOT_SQUARE;
    }
    return ANCHORPACK_OK;
}

ap_fault ap_find_fault(ap_task *task, const anchorpack_points *points, anchorpack_shape shape,
                       anchorpack_anchor anchor, const ap_box *boxes)
{
    for (uint32_t i = 0; i < points->count; i++) {
        anchorpack_status status =
            check_box(boxes[i], points->at[i], points->domain, shape, anchor);
        if (status != ANCHORPACK_OK) {
            return (ap_fault){status, i, SIZE_MAX};
        }
    }
    return ap_find_overlap(task, boxes, points->count, points->at, points->count);
}

static ap_fault validate(const anchorpack_points *points, anchorpack_shape shape,
                         anchorpack_anchor anchor, const ap_box *boxes, size_t count,
                         anchorpack_packing **out)
{
    ap_fault fault = no_fault;
    if (!points || !out || (count > 0 && !boxes)) {
        fault.status = ANCHORPACK_ERROR_NULL_ARGUMENT;
    } else if (!anchorpack_shape_name(shape) || !anchorpack_anchor_name(anchor)) {
        fault.status = ANCHORPACK_ERROR_UNKNOWN_ENUM;
    } else if (count != points->count) {
        fault.status = ANCHORPACK_ERROR_BOX_COUNT;
    } else {
        ap_run run;
        ap_task task = ap_run_begin(&run, ap_options_or_defaults(NULL), 0);
        fault = ap_find_fault(&task, points, shape, anchor, boxes);
        fault.status = task.status != ANCHORPACK_OK ? task.status : fault.status;
    }
    if (fault.status != ANCHORPACK_OK) {
        return fault;
    }
    *out = ap_packing_new(points, shape, anchor);
    if (!*out) {
        fault.status = ANCHORPACK_ERROR_NO_MEMORY;
        return fault;
    }
    for (size_t i = 0; i < count; i++) {
        (*out)->boxes[i] = boxes[i];
    }
    ap_packing_seal(*out);
    return fault;
}

anchorpack_status anchorpack_validate(const anchorpack_points *points, anchorpack_shape shape,
                                      anchorpack_anchor anchor, const anchorpack_box *boxes,
                                      size_t count, size_t *bad_box, size_t *bad_other,
                                      anchorpack_packing **out)
{
    if (out) {
        *out = NULL;
    }
    ap_fault fault = validate(points, shape ? shape : ANCHORPACK_SHAPE_RECTANGLE,
                              anchor ? anchor : ANCHORPACK_ANCHOR_ANY, boxes, count, out);
    if (bad_box) {
        *bad_box = fault.box;
    }
    if (bad_other) {
        *bad_other = fault.other;
    }
    return fault.status;
}
