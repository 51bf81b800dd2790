/*
 * The anytime optimiser.
 *
 * Annealing is best when it knows how long it has, and a caller may stop it at any time. So the
 * search runs in epochs that grow geometrically: each is a whole cooling, and the latest finished
 * one has had a fixed share of all the time so far.
 */
#include "construct/construct.h"
#include "search/epoch.h"

enum {
    FIRST_WORK_PER_POINT = 10000, /* a few moves */
    EPOCH_GROWTH = 3,
    EPOCH_WORK = 10000,
    BYTES_PER_POINT = AP_CONSTRUCTION_BYTES + 100,
    PROVER_BYTES = 1 << 28, /* without a limit from the caller; and this much for each point: */
    PROVER_BYTES_PER_POINT = 1000
};

/* The last epoch takes just the work or the time that is left. */
static ap_work fit_epoch(const ap_task *task, ap_work wanted, double seconds_per_work)
{
    if (wanted > ap_work_left(task) / 2) {
        wanted = ap_work_left(task);
    }
    double in_time = 0.9 * ap_run_time_left(task->run) / seconds_per_work;
    return (double)wanted > in_time ? (ap_work)in_time + 1 : wanted;
}

static bool can_go_on(const ap_solver *solver)
{
    const ap_call *call = solver->standing.call;
    /* Without a limit only a proof can end the search. */
    bool limited = call->task.work_limit != AP_UNLIMITED_WORK || call->run.deadline < INFINITY;
    return !ap_standing_is_proven(&solver->standing) && !solver->starved &&
           (limited || ap_prover_is_active(&solver->prover));
}

static void search(ap_solver *solver)
{
    ap_call *call = solver->standing.call;
    ap_task *task = &call->task;
    ap_work wanted = (ap_work)FIRST_WORK_PER_POINT * call->scene.count;
    double seconds_per_work = 0;
    while (can_go_on(solver) && !ap_poll(task)) {
        ap_work work = fit_epoch(task, wanted, seconds_per_work);
        double time_left = ap_run_time_left(&call->run);

        ap_run_epoch(solver, work);
        (void)ap_spend(task, EPOCH_WORK + 10 * (ap_work)call->scene.count);
        if (time_left < INFINITY) {
            seconds_per_work = (time_left - ap_run_time_left(&call->run)) / (double)work;
        }
        wanted *= wanted < AP_UNLIMITED_WORK / 16 ? EPOCH_GROWTH : 1;
    }
}

/* Of the caller's memory the prover gets half, and a lane and the tiles a quarter each. */
static void share_memory(ap_solver *solver)
{
    ap_call *call = solver->standing.call;
    const ap_task *task = &call->task;
    const double count = call->scene.count;
    double spare =
        ap_max(0, (double)(task->memory_limit - task->memory) - 4 * count * sizeof(ap_box));
    double for_prover = call->options->memory_limit
                            ? spare / 2
                            : ap_min(spare / 2, PROVER_BYTES + PROVER_BYTES_PER_POINT * count);
    ap_prover_init(&solver->prover, task, &call->scene, call->options, (size_t)for_prover);
    solver->job_memory = (size_t)(spare / 4);
}

static void pack(ap_call *call)
{
    ap_solver solver = {.random = {call->options->seed}};
    ap_standing *standing = &solver.standing;
    double default_effort = call->options->time_limit < INFINITY ? INFINITY : 1;
    bool out_of_memory = false;
    /* Areas that underflow cannot be weighed. */
    if (ap_standing_init(standing, call, 0) && ap_standing_construct(standing, default_effort) &&
        standing->area >= DBL_MIN && !ap_standing_is_proven(standing) &&
        ap_index_scene(&solver.packed, &call->pool, &call->scene)) {
        share_memory(&solver);
        search(&solver);
        out_of_memory = solver.starved || solver.prover.stage == AP_PROVER_OUT_OF_MEMORY;
        ap_prover_free(&solver.prover);
    }
    ap_standing_finish(standing,
                       out_of_memory ? ANCHORPACK_STOP_MEMORY_LIMIT : ANCHORPACK_STOP_UNPROVEN);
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
