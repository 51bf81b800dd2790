#include "geometry/free_box.h"

enum {
    SURVEY_STEPS = 8, /* a longer staircase is better probed step by step */
    LEAF_WORK = 70
};

static inline void aim(ap_cursor *cursor, ap_point far)
{
    cursor->limit[cursor->row[AP_X]] = far.x;
    cursor->limit[cursor->row[AP_Y]] = far.y;
}

/* Starts a search between the anchor and `far`, nearest first by the given scale. */
static inline void begin(ap_cursor *cursor, const ap_quadrant *quadrant, ap_point far,
                         ap_point scale)
{
    cursor->row[AP_X] = ap_near_x(quadrant->corner);
    cursor->row[AP_Y] = ap_near_y(quadrant->corner);
    cursor->limit[cursor->row[AP_X] ^ 2] = -quadrant->anchor.x;
    cursor->limit[cursor->row[AP_Y] ^ 2] = -quadrant->anchor.y;
    aim(cursor, far);
    cursor->ordered = true;
    cursor->anchor = quadrant->anchor;
    cursor->scale = scale;
    ap_cursor_restart(cursor, quadrant->slot);
    ap_cursor_skip(cursor, quadrant->slot);
}

/* The corner of the first of these lanes' boxes that is nearest the anchor. */
static inline ap_point blocker(const ap_index *index, const ap_cursor *cursor, unsigned lanes)
{
    const ap_node *leaf = &index->levels[0][cursor->node];
    int lane = __builtin_ctz(lanes);
    return (ap_point){leaf->side[cursor->row[AP_X]][lane], leaf->side[cursor->row[AP_Y]][lane]};
}

/* Reads at most this many leaves with a blocker; after that the side is only an upper bound. */
static inline double shrink_square(const ap_index *index, const ap_quadrant *quadrant, double side,
                                   uint32_t leaves)
{
    const ap_point anchor = quadrant->anchor;
    side = ap_min(side,
                  ap_min(ap_gap(anchor.x, quadrant->limit.x), ap_gap(anchor.y, quadrant->limit.y)));
    ap_cursor cursor;
    begin(&cursor, quadrant, ap_square_corner(anchor, side), (ap_point){1, 1});
    for (unsigned lanes = 0; side > 0 && leaves > 0 && (lanes = ap_cursor_next(index, &cursor));
         leaves--) {
        for (; lanes; lanes &= lanes - 1) {
            ap_point near = blocker(index, &cursor, lanes);
            side = ap_min(side, ap_max(ap_gap(anchor.x, near.x), ap_gap(anchor.y, near.y)));
        }
        aim(&cursor, ap_square_corner(anchor, side));
    }
    return side > 0 ? side : 0;
}

double ap_free_square(const ap_index *index, const ap_quadrant *quadrant, double side)
{
    return shrink_square(index, quadrant, side, UINT32_MAX);
}

typedef struct square_table {
    const ap_index *index;
    const ap_scene *scene;
    uint32_t leaves;
    double *sides;
} square_table;

static void measure_squares(ap_task *task, void *context, uint32_t begin, uint32_t end)
{
    const square_table *table = context;
    const unsigned corners = table->scene->corners;
    for (uint32_t slot = begin; slot < end && !ap_spend(task, (ap_work)AP_SQUARE_WORK * corners);
         slot++) {
        for (ap_corner corner = 0; corner < corners; corner++) {
            ap_quadrant quadrant = ap_quadrant_at(table->index, table->scene->domain, slot, corner);
            table->sides[(size_t)slot * corners + corner] =
                shrink_square(table->index, &quadrant, INFINITY, table->leaves);
        }
    }
}

static double *tabulate(ap_pool *pool, const ap_index *index, const ap_scene *scene,
                        uint32_t leaves)
{
    square_table table = {index, scene, leaves,
                          AP_NEW(pool, double, (size_t)index->count * scene->corners)};
    return ap_parallel_chunks(pool->task, index->count, measure_squares, &table) ? table.sides
                                                                                 : NULL;
}

double *ap_empty_squares(ap_pool *pool, const ap_index *index, const ap_scene *scene)
{
    return tabulate(pool, index, scene, UINT32_MAX);
}

double *ap_bound_empty_squares(ap_pool *pool, const ap_index *index, const ap_scene *scene)
{
    return tabulate(pool, index, scene, 1);
}

bool ap_stairs_init(ap_stairs *stairs, ap_pool *pool, const ap_index *index)
{
    *stairs = (ap_stairs){.steps = AP_NEW(pool, ap_point, (size_t)index->count + 2)};
    return stairs->steps != NULL;
}

/* Cuts the quadrant behind a blocker out of the staircase. */
static inline void cut(ap_stairs *stairs, ap_point anchor, ap_point near)
{
    ap_point *steps = stairs->steps;
    uint32_t first = 0;
    uint32_t end = 0;
    for (uint32_t i = 0; i < stairs->count; i++) {
        first += steps[i].x <= near.x;
        end += steps[i].y > near.y;
    }
    if (first >= end) {
        return;
    }
    /* Steps first to end - 1 hold the blocker. They give way to a tall step and a wide one. */
    ap_point tall = {near.x, steps[first].y};
    ap_point wide = {steps[end - 1].x, near.y};
    uint32_t has_tall = near.x > (first > 0 ? steps[first - 1].x : anchor.x);
    uint32_t has_wide = near.y > (end < stairs->count ? steps[end].y : anchor.y);
    uint32_t rest = stairs->count - end;
    if (rest > 0) {
        memmove(steps + first + has_tall + has_wide, steps + end, rest * sizeof *steps);
    }
    if (has_tall) {
        steps[first] = tall;
    }
    if (has_wide) {
        steps[first + has_tall] = wide;
    }
    stairs->count = first + has_tall + has_wide + rest;
}

/* Cuts out the blockers of the cursor's next leaf. False if there is none. */
static inline bool cut_next_leaf(const ap_index *index, ap_cursor *cursor, ap_stairs *stairs)
{
    unsigned lanes = ap_cursor_next(index, cursor);
    stairs->work += LEAF_WORK + ap_cursor_work(cursor) + 4 * (ap_work)stairs->count;
    for (unsigned left = lanes; left; left &= left - 1) {
        cut(stairs, cursor->anchor, blocker(index, cursor, left));
    }
    return lanes != 0;
}

/* Measures distance in units of a rectangle's own sides, so that its blockers are met centrally. */
static inline ap_point scale_of(const ap_quadrant *quadrant, ap_point far)
{
    return (ap_point){far.y - quadrant->anchor.y, far.x - quadrant->anchor.x};
}

static inline void reset(ap_stairs *stairs, const ap_quadrant *quadrant)
{
    stairs->steps[0] = quadrant->limit;
    stairs->count =
        quadrant->anchor.x < quadrant->limit.x && quadrant->anchor.y < quadrant->limit.y;
}

/*
 * Points the cursor at the steps that are larger than `dull`, and counts them. Should there be too
 * many, the last of the cursor's steps encloses the rest.
 */
static inline uint32_t aim_at_steps(ap_cursor *cursor, const ap_quadrant *quadrant,
                                    const ap_stairs *stairs, double dull)
{
    ap_point live[AP_CURSOR_STEPS + 1];
    for (unsigned i = 0; i < AP_CURSOR_STEPS; i++) {
        live[i] = (ap_point){-INFINITY, -INFINITY};
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < stairs->count; i++) {
        ap_point step = stairs->steps[i];
        bool wanted = ap_quadrant_area(quadrant, step) > dull;
        ap_point *into = &live[!wanted                   ? AP_CURSOR_STEPS
                               : count < AP_CURSOR_STEPS ? count
                                                         : AP_CURSOR_STEPS - 1];
        *into = (ap_point){step.x, count < AP_CURSOR_STEPS ? step.y : live[AP_CURSOR_STEPS - 1].y};
        count += wanted;
    }
    memcpy(cursor->steps, live, sizeof cursor->steps);
    return count;
}

/*
 * Cuts out the blockers around the anchor, nearest first. True if it got so far that all steps
 * larger than `dull` are free; it gives up on a long staircase.
 */
static bool survey(const ap_index *index, const ap_quadrant *quadrant, double dull,
                   ap_stairs *stairs)
{
    reset(stairs, quadrant);
    ap_cursor cursor;
    begin(&cursor, quadrant, quadrant->limit, scale_of(quadrant, quadrant->limit));
    cursor.stepped = true;
    for (unsigned leaves = 0; leaves < AP_SURVEY_LEAVES; leaves++) {
        uint32_t live = aim_at_steps(&cursor, quadrant, stairs, dull);
        if (live > SURVEY_STEPS) {
            break;
        }
        if (live == 0 || !cut_next_leaf(index, &cursor, stairs)) {
            return true;
        }
    }
    return false;
}

/* True if a step is free. Otherwise cuts it, by a blocker near its diagonal. */
static bool probe(const ap_index *index, const ap_quadrant *quadrant, ap_stairs *stairs,
                  ap_point step)
{
    ap_cursor cursor;
    begin(&cursor, quadrant, step, scale_of(quadrant, step));

    return !cut_next_leaf(index, &cursor, stairs);
}

void ap_free_stairs(const ap_index *index, const ap_quadrant *quadrant, ap_stairs *stairs)
{
    if (survey(index, quadrant, -1, stairs)) {
        return;
    }
    for (uint32_t step = 0; step < stairs->count;) {
        step += probe(index, quadrant, stairs, stairs->steps[step]);
    }
}

/*
 * The staircase of the blockers seen so far encloses the true one. So if its largest step is free,
 * that is the answer, and most of a long staircase is never looked at.
 */
ap_rectangle ap_free_rectangle(const ap_index *index, const ap_quadrant *quadrant, double dull,
                               uint32_t probes, ap_stairs *stairs)
{
    bool whole = survey(index, quadrant, dull, stairs);
    for (;; probes--) {
        ap_rectangle best = {quadrant->anchor, 0, false};
        for (uint32_t i = 0; i < stairs->count; i++) {
            double area = ap_quadrant_area(quadrant, stairs->steps[i]);
            if (area >= best.area) {
                best = (ap_rectangle){stairs->steps[i], area, false};
            }
        }
        if (best.area <= dull || (!whole && probes == 0)) {
            return best;
        }
        if (whole || probe(index, quadrant, stairs, best.far)) {
            best.found = true;
            return best;
        }
    }
}
