/*
 * The boxes of one group exclude each other even where they do not overlap. So for any cell, the
 * boxes of one group that overlap it form a clique with all boxes that contain it. Such cliques
 * stop a group from taking half a box on each side of its point under one neighbour's box.
 *
 * The best cell for a set of containing boxes is their common part, so this tries the columns and
 * their pairwise intersections. That is cubic, and only worth it on small problems.
 */
#include "bounds/crowding.h"

enum { MAX_GROUPS = 128, MAX_NEAR = 96 };

/* Lower thresholds found more cliques, and made branch and bound no faster. */
static const double least_share = 0.01;
static const double least_share_for_cell = 0.04;
static const double least_crowding = 1.05;

typedef struct neighbourhood {
    ap_column columns[MAX_NEAR]; /* those that overlap one column, by group */
    uint32_t count;
} neighbourhood;

typedef struct finding {
    double load;
    ap_box cell;
} finding;

static void try_cell(const neighbourhood *near, ap_box cell, finding *worst)
{
    double containing = 0;
    double most = 0; /* of one group's columns that only overlap */
    double overlapping = 0;
    uint32_t owner = AP_NONE;
    for (uint32_t i = 0; i < near->count; i++) {
        const ap_column *column = &near->columns[i];
        bool contains = ap_contains(column->box, cell);
        overlapping = i > 0 && column->group == near->columns[i - 1].group ? overlapping : 0;
        overlapping += column->share * (ap_overlap(column->box, cell) & !contains);
        containing += column->share * contains;
        owner = overlapping > most ? column->group : owner;
        most = ap_max(most, overlapping);
    }
    if (owner != AP_NONE && containing + most > ap_max(worst[owner].load, least_crowding)) {
        worst[owner] = (finding){containing + most, cell};
    }
}

static void try_column(const ap_dual *dual, size_t position, finding *worst)
{
    const ap_column *column = &dual->columns.at[position];
    neighbourhood near;
    near.count = 0;
    uint32_t earlier = 0; /* these have tried their pairs with this column already */
    for (size_t i = 0; i < dual->columns.count && near.count < MAX_NEAR; i++) {
        const ap_column *other = &dual->columns.at[i];
        if ((other->share >= least_share) & ap_overlap(other->box, column->box)) {
            near.columns[near.count++] = *other;
            earlier += i < position;
        }
    }
    ap_work work = 2 * (ap_work)dual->columns.count;
    for (uint32_t i = earlier; i < near.count; i++) {
        if (near.columns[i].share >= least_share_for_cell) {
            try_cell(&near, ap_intersection(column->box, near.columns[i].box), worst);
            work += 4 * (ap_work)near.count;
        }
    }
    (void)ap_spend(dual->pool.task, work);
}

static bool is_known(const ap_dual *dual, ap_spot spot)
{
    for (size_t i = 0; i < dual->spots.count; i++) {
        if (dual->spots.at[i].owner == spot.owner &&
            ap_same_box(dual->spots.at[i].cell, spot.cell)) {
            return true;
        }
    }
    return false;
}

double ap_add_wide_spots(ap_dual *dual)
{
    if (!dual->names || dual->lower_left || dual->group_count > MAX_GROUPS) {
        return 0;
    }
    finding worst[MAX_GROUPS];
    memset(worst, 0, dual->group_count * sizeof *worst);
    for (size_t i = 0; i < dual->columns.count && !dual->pool.task->halted; i++) {
        if (dual->columns.at[i].share >= least_share_for_cell) {
            try_column(dual, i, worst);
        }
    }
    double overbooked = 0;
    for (uint32_t group = 0; group < dual->group_count; group++) {
        ap_spot spot = {worst[group].cell, 0, dual->names[group]};
        if (worst[group].load > 0 && !is_known(dual, spot) &&
            AP_PUSH(&dual->pool, dual->spots, spot)) {
            overbooked += (worst[group].load - 1) * ap_dual_margin(dual);
        }
    }
    return overbooked;
}
