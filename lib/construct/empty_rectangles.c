/*
 * With no boxes in the way, a point's largest rectangle is as likely to be a needle across the
 * domain as a square, and a needle costs a spatial index about sqrt(n). A sweep needs only constant
 * time for each step of each staircase.
 *
 * The line moves towards smaller x. Each distinct y is a row, which remembers its latest point, and
 * links to the nearest rows above and below that have a later one. Those links, followed from a
 * new point, are its two staircases; and the rows on them are just those whose links it changes.
 */
#include "construct/empty_rectangles.h"

#include "core/random.h"
#include "geometry/rankset.h"
#include "geometry/sort.h"

enum {
    UP = 0,
    DOWN = 1,
    /* Points in random order take about 2 ln n steps each. At several times that, give up. */
    STEPS_PER_POINT = 128,
    SPARE_STEPS = 1 << 16,
    STEP_WORK = 5,
    AHEAD = 8
};

typedef struct row {
    double x, y;
    uint32_t later[2];
} row;

typedef struct input {
    ap_box domain;
    uint32_t count, row_count;
    const double *row_y;
    const ap_item *by_x; /* id: the site; tag: its row */
    double *areas;
} input;

typedef struct sweep {
    const input *in;
    ap_corner frame;
    double wall_x, wall_y[2];
    row *rows;
    ap_rankset started;
    ap_work steps;
} sweep;

static inline ap_item event(const sweep *line, uint32_t i)
{
    ap_item item = line->in->by_x[line->frame ? i : line->in->count - 1 - i];
    item.key = ap_flip(item.key, line->frame);
    return item;
}

/* Walks a point's staircase and returns its largest area. If `link`, the point joins the rows. */
static inline double walk(sweep *line, ap_item point, unsigned direction, bool link)
{
    row *rows = line->rows;
    const double y = rows[point.tag].y;
    double width = line->wall_x - point.key;
    double most = 0;
    ap_work steps = 0;
    uint32_t at = ap_rankset_step(&line->started, point.tag, direction == UP);
    for (; at != AP_NONE; at = rows[at].later[direction], steps++) {
        most = ap_max(most, width * fabs(rows[at].y - y));
        width = rows[at].x - point.key;
        if (link) {
            rows[at].later[direction ^ 1] = point.tag;
        }
    }
    line->steps += steps;
    return ap_max(most, width * fabs(line->wall_y[direction] - y));
}

static inline double *area_of(const sweep *line, ap_item point, unsigned direction)
{
    return &line->in->areas[(size_t)AP_CORNERS * point.id + line->frame +
                            (direction == UP ? 0 : AP_FLIP_Y)];
}

static inline void visit(sweep *line, ap_item point, bool measure, bool link)
{
    double up = walk(line, point, UP, link);
    double down = walk(line, point, DOWN, link);
    if (measure) {
        *area_of(line, point, UP) = up;
        *area_of(line, point, DOWN) = down;
    }
    if (link) {
        line->rows[point.tag] = (row){point.key, line->rows[point.tag].y, {AP_NONE, AP_NONE}};
        ap_rankset_add(&line->started, point.tag);
    }
}

/* Whether the sweep may go on, with `done` points behind it. */
static bool affordable(ap_task *task, sweep *line, uint32_t done, ap_work *charged)
{
    ap_work fresh = line->steps - *charged;
    *charged = line->steps;
    return !ap_spend(task, STEP_WORK * (fresh + 4)) &&
           line->steps < SPARE_STEPS + (ap_work)STEPS_PER_POINT * done;
}

/* Returns how many events were measured. */
static uint32_t run(ap_task *task, sweep *line)
{
    const uint32_t count = line->in->count;
    ap_work charged = 0;
    uint32_t end = 0;
    while (end < count && affordable(task, line, end, &charged)) {
        uint32_t begin = end++;
        if (begin + AHEAD < count) {
            ap_item soon = event(line, begin + AHEAD);
            __builtin_prefetch(&line->rows[soon.tag]);
            __builtin_prefetch(area_of(line, soon, UP), 1);
        }
        if (end == count || event(line, end).key != event(line, begin).key) {
            visit(line, event(line, begin), true, true);
            continue;
        }
        /* Points with equal x do not block each other: measure them all before any joins. */
        for (end = begin; end < count && event(line, end).key == event(line, begin).key; end++) {
            visit(line, event(line, end), true, false);
            if (!affordable(task, line, end, &charged)) {
                return end;
            }
        }
        for (uint32_t i = begin; i < end; i++) {
            visit(line, event(line, i), false, true);
            if (!affordable(task, line, end, &charged)) {
                return end;
            }
        }
    }
    return end;
}

static void sweep_job(ap_task *task, void *context, size_t job)
{
    const input *in = context;
    ap_pool pool = ap_pool_of(task);
    sweep line = {.in = in,
                  .frame = job ? AP_FLIP_X : 0,
                  .wall_x = job ? -in->domain.x0 : in->domain.x1,
                  .wall_y = {in->domain.y1, in->domain.y0},
                  .rows = AP_NEW(&pool, row, in->row_count)};
    if (line.rows && ap_rankset_init(&line.started, &pool, in->row_count)) {
        for (uint32_t i = 0; i < in->row_count; i++) {
            line.rows[i] = (row){0, in->row_y[i], {AP_NONE, AP_NONE}};
        }
        for (uint32_t i = run(task, &line); i < in->count && !ap_spend(task, STEP_WORK); i++) {
            ap_item point = event(&line, i);
            for (unsigned direction = UP; direction <= DOWN; direction++) {
                double height = fabs(line.wall_y[direction] - in->row_y[point.tag]);
                *area_of(&line, point, direction) = (line.wall_x - point.key) * height;
            }
        }
    }
    ap_pool_free(&pool);
}

/* A column that joined the rows from bottom to top would be one long staircase. */
static void shuffle_columns(ap_item *by_x, uint32_t count)
{
    ap_random random = {0};
    for (uint32_t i = 1, begin = 0; i < count; i++) {
        if (by_x[i].key != by_x[begin].key) {
            begin = i;
            continue;
        }
        uint32_t other = begin + ap_random_below(&random, i - begin + 1);
        ap_item item = by_x[i];
        by_x[i] = by_x[other];
        by_x[other] = item;
    }
}

bool ap_bound_empty_rectangles(ap_task *task, ap_box domain, const ap_site *sites, uint32_t count,
                               double *areas)
{
    ap_pool pool = ap_pool_of(task);
    double *row_y = AP_NEW(&pool, double, count);
    ap_item *items = AP_NEW(&pool, ap_item, count);
    for (uint32_t i = 0; items && i < count; i++) {
        items[i] = (ap_item){sites[i].at[AP_Y], i, 0};
    }
    items = ap_sorted(&pool, items, count);

    input in = {.domain = domain, .count = count, .row_y = row_y};
    in.areas = areas;
    for (uint32_t i = 0; row_y && items && i < count; i++) {
        if (i == 0 || items[i].key != row_y[in.row_count - 1]) {
            row_y[in.row_count++] = items[i].key;
        }
        items[i] = (ap_item){sites[items[i].id].at[AP_X], items[i].id, in.row_count - 1};
    }
    items = ap_sorted(&pool, items, count);
    if (items) {
        shuffle_columns(items, count);
        in.by_x = items;
        (void)ap_parallel(task, 2, sweep_job, &in);
    }
    ap_pool_free(&pool);
    return !task->halted;
}
