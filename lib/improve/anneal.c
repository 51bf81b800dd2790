/*
 * Each cooling starts from the best packing, and what it ends with is merged into that patch by
 * patch. So a cooling is useful even if it only wins in places, and nothing is ever lost.
 *
 * Temperatures are relative to the boxes near an anchor, because real points cluster and their
 * boxes differ by many orders of magnitude.
 */
#include "improve/anneal.h"

#include "improve/board.h"
#include "improve/merge.h"

#include <stdlib.h>

/* An anchor's turn to move. Important anchors have several in the deck. */
typedef struct turn {
    uint32_t slot;
    double scale;
} turn;

typedef AP_VECTOR(turn) deck;

/* The mean area in an anchor's leaf, which holds its nearest neighbours. */
static double local_area(const ap_board *board, uint32_t slot)
{
    uint32_t first = slot / AP_LANES * AP_LANES;
    double area = 0;
    unsigned anchors = 0;
    for (uint32_t near = first; near < first + AP_LANES && near < board->packed.count; near++) {
        if (ap_board_is_anchor(board, near)) {
            area += ap_area(ap_index_box(&board->packed, near));
            anchors++;
        }
    }
    return area / anchors;
}

static deck deal(ap_board *board, double least_area)
{
    deck turns = {0};
    double total = 0;
    for (uint32_t slot = 0; slot < board->packed.count; slot++) {
        turn one = {slot, ap_board_is_anchor(board, slot) ? local_area(board, slot) : -1};
        if (one.scale >= least_area && AP_PUSH(&board->pool, turns, one)) {
            total += ap_importance(one.scale);
        }
    }
    /* A tenth of the turns are dealt evenly, so that an anchor among empty boxes gets some. */
    deck dealt = {0};
    double owed = ap_random_unit(&board->random);
    for (size_t i = 0; i < turns.count; i++) {
        owed += total > 0
                    ? 0.2 + 1.8 * (double)turns.count * (ap_importance(turns.at[i].scale) / total)
                    : 1;
        while (owed >= 1 && AP_PUSH(&board->pool, dealt, turns.at[i])) {
            owed -= 1;
        }
    }
    ap_release(&board->pool, turns.at);
    return dealt;
}

static void cool(ap_board *board, deck turns, ap_work work)
{
    ap_task *task = board->pool.task;
    const double hot = board->scene->squares ? 0.16 : 0.06;
    const double cold = 0.003;
    const ap_work begin = task->work;
    double temperature = hot;
    size_t next = ap_random_below(&board->random, (uint32_t)turns.count);
    for (unsigned moves = 0; task->work - begin < work && !task->halted; moves++) {
        if (moves % 16 == 0) {
            double left = 1 - (double)(task->work - begin) / (double)work;
            temperature = cold + (hot - cold) * left * left;
        }
        turn one = turns.at[next];
        next = next + 1 < turns.count ? next + 1 : 0;
        ap_board_move(board, one.slot,
                      -temperature * one.scale * log(ap_random_unit(&board->random)));
    }
}

/* Cools a packing in place, which may make it worse, and grows its boxes to their largest. */
static void rework(ap_task *task, const ap_scene *scene, ap_box *boxes, ap_annealing plan)
{
    ap_board board;
    if (ap_board_init(&board, task, scene, boxes)) {
        board.random = plan.random;
        deck turns = plan.work > 0 ? deal(&board, plan.least_area) : (deck){0};
        if (turns.count > 0) {
            cool(&board, turns, plan.work);
        }
        if (plan.least_area == 0) {
            ap_board_grow_all(&board);
        }
        ap_board_read(&board, boxes);
    }
    ap_pool_free(&board.pool);
}

void ap_anneal(ap_task *task, const ap_scene *scene, ap_box *boxes, ap_annealing plan)
{
    ap_pool pool = ap_pool_of(task);
    ap_box *copy = AP_NEW(&pool, ap_box, scene->count);
    ap_work coolings = plan.work / (ap_work)(1e6 * scene->count) + 1;
    for (ap_work i = 0; copy && i < coolings && !task->halted; i++) {
        memcpy(copy, boxes, scene->count * sizeof *copy);
        rework(
            task, scene, copy,
            (ap_annealing){plan.work / coolings, plan.least_area, ap_random_fork(plan.random, i)});
        ap_keep_best(task, boxes, copy, scene->count);
    }
    ap_pool_free(&pool);
}

void ap_adopt(ap_task *task, const ap_scene *scene, ap_box *boxes, ap_box *proposal)
{
    ap_task unbudgeted = ap_subtask(task, AP_UNLIMITED_WORK);
    rework(&unbudgeted, scene, proposal, (ap_annealing){0});
    (void)ap_forgive_memory_limit(&unbudgeted);
    ap_task_join(task, &unbudgeted);
    ap_keep_best(task, boxes, proposal, scene->count);
}
