/*
 * The anytime optimiser.
 *
 * It runs in epochs, each with more work than the last. In an epoch, independent jobs anneal the
 * tiles of a fresh tiling (or copies of a small scene) while the prover lowers the bound; then
 * their results are merged. Jobs are cut by work and not by the clock, so any number of threads
 * gives the same packing.
 */
#include "construct/construct.h"
#include "core/packing.h"
#include "geometry/tiling.h"
#include "improve/anneal.h"
#include "improve/merge.h"
#include "improve/standing.h"
#include "search/prover.h"
#include "search/window.h"

#include <stdlib.h>

enum {
    TILE_POINTS = 2000, /* two indexes of a tile fit the level-2 cache */
    LANES = 2,
    FIRST_WORK_PER_POINT = 10000,
    GIANT_FACTOR = 50,
    BYTES_PER_POINT = AP_CONSTRUCTION_BYTES + 100
};

typedef struct solver {
    ap_standing standing;
    const ap_scene *scene;
    ap_box *boxes;
    ap_random random;
    ap_prover prover;
    ap_index packed; /* the boxes at the start of a pass over tiles */

    /* The present epoch. */
    ap_work proof_work, search_work;
    ap_boxes tiles;
    double importance;    /* of all boxes */
    ap_box *lanes[LANES]; /* for a scene that is not tiled */
    size_t lane_count;
} solver;

static double importance_of(const ap_box *boxes, uint32_t count, double least_area)
{
    double sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        sum += ap_area(boxes[i]) >= least_area ? ap_importance(ap_area(boxes[i])) : 0;
    }
    return sum;
}

static ap_work share_of_search(const solver *state, double importance)
{
    return (ap_work)((double)state->search_work * (importance / state->importance));
}

static void anneal_tile(ap_task *task, solver *state, size_t tile)
{
    ap_pool pool = ap_pool_of(task);
    ap_window window;
    if (ap_window_open(&window, &pool, state->scene, &state->packed, state->tiles.at[tile])) {
        ap_annealing plan = {
            share_of_search(state, importance_of(window.boxes, window.scene.count, 0)), 0,
            ap_random_fork(state->random, tile)};
        ap_anneal(task, &window.scene, window.boxes, plan);
        ap_window_close(&window, state->boxes);
    }
    ap_pool_free(&pool);
}

/* Job 0 is the prover's, as it is the longest. */
static void run_job(ap_task *task, void *context, size_t job)
{
    solver *state = context;
    if (job == 0) {
        ap_prover_run(&state->prover, task,
                      state->prover.options->backend.outside ? 0 : state->proof_work);
    } else if (state->lane_count > 0) {
        ap_annealing plan = {state->search_work / state->lane_count, 0,
                             ap_random_fork(state->random, job)};
        ap_anneal(task, state->scene, state->lanes[job - 1], plan);
    } else {
        anneal_tile(task, state, job - 1);
    }
}

static bool cut_tiles(solver *state, ap_pool *pool, uint32_t size)
{
    state->tiles = ap_tiling(pool, state->scene, size, &state->random);
    return ap_index_fill(pool->task, &state->packed, state->boxes);
}

static ap_box *copy_boxes(const solver *state, ap_pool *pool)
{
    ap_box *copy = AP_NEW(pool, ap_box, state->scene->count);
    return copy ? memcpy(copy, state->boxes, state->scene->count * sizeof *copy) : NULL;
}

/* After a stop there is no time to merge, so the better of the two is kept whole. */
static void take(solver *state, ap_task *task, const ap_box *other)
{
    const uint32_t count = state->scene->count;
    ap_task unbudgeted = ap_subtask(task, AP_UNLIMITED_WORK);
    if (other) {
        ap_merge(&unbudgeted, state->boxes, other, count);
        ap_task_join(task, &unbudgeted);
    }
    if (other && ap_total_area(other, count) > ap_total_area(state->boxes, count)) {
        memcpy(state->boxes, other, count * sizeof *other);
    }
}

/* Boxes far above the mean size rarely fit inside a tile, so they get moves on the whole scene. */
static void anneal_giants(solver *state, ap_task *task)
{
    double least_area = GIANT_FACTOR * state->standing.area / state->scene->count;
    ap_work work =
        share_of_search(state, importance_of(state->boxes, state->scene->count, least_area));
    if (work > 0) {
        ap_anneal(
            task, state->scene, state->boxes,
            (ap_annealing){work, least_area / AP_LANES, ap_random_fork(state->random, UINT64_MAX)});
    }
}

static void solve_window(ap_task *task, void *context, size_t tile)
{
    solver *state = context;
    ap_pool pool = ap_pool_of(task);
    ap_window window;
    if (ap_window_open(&window, &pool, state->scene, &state->packed, state->tiles.at[tile])) {
        double area = ap_total_area(window.boxes, window.scene.count);
        ap_reduction plan = ap_split_epsilon(
            &window.scene, window.scene.squares && window.scene.corners > 1 ? 0.05 : 0, area);
        plan.ratio = 1;
        ap_task limited = ap_subtask(task, state->search_work / state->tiles.count);
        if (area >= DBL_MIN) {
            (void)ap_reduce(&limited, &window.scene, &plan, window.boxes, NULL);
        }
        limited.status =
            limited.status == ANCHORPACK_ERROR_MEMORY_LIMIT ? ANCHORPACK_OK : limited.status;
        ap_task_join(task, &limited);
        ap_window_close(&window, state->boxes);
    }
    ap_pool_free(&pool);
}

static void run_epoch(solver *state, ap_work work)
{
    ap_task *task = &state->standing.call->task;
    const ap_scene *scene = state->scene;
    ap_prover *prover = &state->prover;
    ap_pool pool = ap_pool_of(task);
    bool proving =
        ap_prover_is_active(prover) &&
        (prover->stage != AP_PROVER_NEW ||
         (double)work > 1e5 * scene->count * (scene->squares && scene->corners == 1 ? 0.1 : 1)) &&
        !0;
    state->proof_work = proving ? work / 2 : 0;
    state->search_work = work - state->proof_work;
    state->importance = importance_of(state->boxes, scene->count, 0);
    state->lane_count = scene->count > TILE_POINTS ? 0 : proving ? 1 : LANES;
    state->tiles = (ap_boxes){0};
    state->random = ap_random_fork(state->random, 0);

    prover->boxes = proving ? copy_boxes(state, &pool) : NULL;
    prover->bound = state->standing.bound;
    prover->slack = ap_standing_target(&state->standing) / state->standing.area;
    for (size_t lane = 0; lane < state->lane_count; lane++) {
        state->lanes[lane] = copy_boxes(state, &pool);
    }
    if (!task->halted && (state->lane_count > 0 || cut_tiles(state, &pool, TILE_POINTS))) {
        (void)ap_parallel(task, 1 + state->lane_count + state->tiles.count, run_job, state);
        if (prover->options->backend.outside && !task->halted) {
            ap_prover_run(prover, task, state->proof_work);
        }
        for (size_t lane = 0; lane < state->lane_count; lane++) {
            take(state, task, state->lanes[lane]);
        }
        take(state, task, prover->boxes);
    }
    ap_standing_update(&state->standing, prover->bound);
    if (state->lane_count == 0 && !task->halted) {
        anneal_giants(state, task);
    }
    double a0 = ap_total_area(state->boxes, scene->count);
    ap_work w0 = task->work;
    if (0 && !task->halted && cut_tiles(state, &pool, (uint32_t)0)) {
        (void)ap_parallel(task, state->tiles.count, solve_window, state);
    }
    ap_standing_update(&state->standing, INFINITY);
    ap_pool_free(&pool);
}

/* The work for the next epoch: more than the last, but the last of all takes just what is left. */
static ap_work plan_epoch(const ap_task *task, ap_work wanted, double seconds_per_work)
{
    double affordable = (double)ap_work_left(task);
    if ((double)wanted * 2 > affordable) {
        wanted = ap_work_left(task);
    }
    double in_time = 0.9 * ap_run_time_left(task->run) / seconds_per_work;
    return (double)wanted > in_time ? (ap_work)in_time + 1 : wanted;
}

static void search(solver *state)
{
    ap_call *call = state->standing.call;
    ap_task *task = &call->task;
    const bool limited = task->work_limit != AP_UNLIMITED_WORK || call->run.deadline < INFINITY;
    ap_work wanted = (ap_work)FIRST_WORK_PER_POINT * state->scene->count;
    double seconds_per_work = 0;
    while (!ap_poll(task) && !ap_standing_is_proven(&state->standing) &&
           (limited || ap_prover_is_active(&state->prover))) {
        ap_work work = plan_epoch(task, wanted, seconds_per_work);
        double left = ap_run_time_left(task->run);
        ap_work w0 = task->work;
        double t0 = ap_run_time_used(task->run);
        run_epoch(state, work);
        (void)ap_spend(task, 1000 + 10 * (ap_work)state->scene->count);
        if (left < INFINITY) {
            seconds_per_work = (left - ap_run_time_left(task->run)) / (double)work;
        }
        call->run.fraction =
            ap_max(call->run.fraction, ap_min(1, (double)task->work / (double)task->work_limit));
        wanted = wanted < AP_UNLIMITED_WORK / 8 ? (ap_work)((double)wanted * 2.5) : wanted;
    }
}

static void pack(ap_call *call)
{
    solver state = {.scene = &call->scene, .boxes = call->boxes, .random = {call->options->seed}};
    double effort = call->options->time_limit < INFINITY ? INFINITY : 1;
    anchorpack_stop_reason otherwise = ANCHORPACK_STOP_UNPROVEN;
    if (ap_standing_init(&state.standing, call, 0) &&
        ap_standing_construct(&state.standing, effort) && state.standing.area >= DBL_MIN &&
        !ap_standing_is_proven(&state.standing) &&
        ap_index_scene(&state.packed, &call->pool, &call->scene)) {
        double linear = 0x1p28 + 1000.0 * call->scene.count;
        double room =
            ((double)call->task.memory_limit - (double)BYTES_PER_POINT * call->scene.count) / 2;
        ap_prover_init(
            &state.prover, &call->task, &call->scene, call->options,
            (size_t)ap_max(0, call->options->memory_limit ? room : ap_min(linear, room)));
        search(&state);
        otherwise = state.prover.stage == AP_PROVER_OUT_OF_MEMORY ? ANCHORPACK_STOP_MEMORY_LIMIT
                                                                  : otherwise;
        ap_prover_free(&state.prover);
    }
    ap_standing_finish(&state.standing, otherwise);
}

anchorpack_status anchorpack_solve(const anchorpack_points *points,
                                   const anchorpack_options *options, anchorpack_packing **out)
{
    static const ap_offer offer = {.shape = ANCHORPACK_SHAPE_RECTANGLE,
                                   .both_shapes = true,
                                   .any_corner = true,
                                   .fixed_corner = true,
                                   .bytes_per_point = BYTES_PER_POINT};
    return ap_call_packer(&offer, pack, points, options, out);
}
