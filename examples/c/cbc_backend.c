/* SPDX-License-Identifier: MIT */

/* MWIS as an integer program: a 0/1 column for each candidate, and a row "at most one of these"
 * for each clique. */

#include "cbc_backend.h"

#include <Cbc_C_Interface.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* CBC minimises, and ignores improvements below 1e-5. A good selection weighs about 1, so this
 * factor puts what it ignores well below the 1e-9 that the library counts as no gap. */
static const double COST_PER_WEIGHT = -1e6;

typedef struct cliques {
    size_t count;
    const size_t *offsets;
    const uint32_t *members;
} cliques;

/* CBC loads a matrix by columns, so the rows are transposed by a counting sort. */
static void transpose(const cliques *rows, size_t columns, CoinBigIndex *starts, int *indices)
{
    for (size_t k = 0; k < rows->offsets[rows->count]; k++) {
        starts[rows->members[k]]++;
    }
    for (size_t column = 0; column < columns; column++) {
        starts[column + 1] += starts[column];
    }
    for (size_t row = rows->count; row-- > 0;) {
        for (size_t k = rows->offsets[row]; k < rows->offsets[row + 1]; k++) {
            indices[--starts[rows->members[k]]] = (int)row;
        }
    }
}

static int32_t load(Cbc_Model *model, const anchorpack_problem *problem, const cliques *rows)
{
    const size_t columns = anchorpack_problem_count(problem);
    const size_t entries = rows->offsets[rows->count];
    /* One array of ones serves as the coefficients and as both kinds of upper bound. */
    const size_t one_count = entries > columns ? entries : columns;
    CoinBigIndex *starts = calloc(columns + 1, sizeof *starts);
    int *indices = calloc(one_count, sizeof *indices);
    double *ones = calloc(one_count, sizeof *ones);
    const int32_t failed = entries > INT_MAX || !starts || !indices || !ones;

    if (!failed) {
        transpose(rows, columns, starts, indices);
        for (size_t k = 0; k < one_count; k++) {
            ones[k] = 1;
        }
        Cbc_loadProblem(model, (int)columns, (int)rows->count, starts, indices, ones, NULL, ones,
                        NULL, NULL, ones);
        const double *weights = anchorpack_problem_weights(problem);
        for (int column = 0; column < (int)columns; column++) {
            Cbc_setObjCoeff(model, column, COST_PER_WEIGHT * weights[column]);
            Cbc_setInteger(model, column);
        }
    }
    free(starts);
    free(indices);
    free(ones);
    return failed;
}

static int32_t set_start(Cbc_Model *model, const anchorpack_problem *problem)
{
    const size_t count = anchorpack_problem_start_count(problem);
    int *columns = calloc(count + 1, sizeof *columns);
    double *values = calloc(count + 1, sizeof *values);
    const int32_t failed = !columns || !values;

    if (!failed) {
        for (size_t k = 0; k < count; k++) {
            columns[k] = (int)anchorpack_problem_start(problem)[k];
            values[k] = 1;
        }
        Cbc_setMIPStartI(model, (int)count, columns, values);
    }
    free(columns);
    free(values);
    return failed;
}

static void set_number(Cbc_Model *model, const char *name, double value)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.17g", value);
    Cbc_setParameter(model, name, text);
}

static void set_limits(Cbc_Model *model, const anchorpack_problem *problem)
{
    Cbc_setLogLevel(model, 0);
    Cbc_setParameter(model, "slogLevel", "0");
    /* Preprocessing renumbers the columns, which loses the starting selection. */
    Cbc_setParameter(model, "preprocess", "off");
    set_number(model, "ratioGap", 1 - anchorpack_problem_ratio(problem));
    const double seconds = anchorpack_problem_time_left(problem);
    if (isfinite(seconds)) {
        Cbc_setParameter(model, "timeMode", "elapsed");
        set_number(model, "seconds", seconds);
    }
}

static int32_t give_answer(Cbc_Model *model, const anchorpack_problem *problem,
                           anchorpack_answer *answer)
{
    const double *values = Cbc_bestSolution(model);
    if (!values) {
        return 0;
    }
    uint32_t *selection = calloc(anchorpack_problem_group_count(problem), sizeof *selection);
    if (!selection) {
        return 1;
    }
    size_t count = 0;
    for (uint32_t column = 0; column < anchorpack_problem_count(problem); column++) {
        if (values[column] > 0.5 && count < anchorpack_problem_group_count(problem)) {
            selection[count++] = column;
        }
    }
    anchorpack_status status = anchorpack_answer_set_selection(answer, selection, count);
    free(selection);

    /* To CBC, "optimal" means within the gap that it was given. */
    if (status == ANCHORPACK_OK && Cbc_isProvenOptimal(model)) {
        status = anchorpack_answer_set_ratio(answer, anchorpack_problem_ratio(problem));
    } else if (status == ANCHORPACK_OK && Cbc_getNodeCount(model) > 0) {
        /* Before the first node its bound may be that of an unfinished linear program. */
        const double bound = Cbc_getBestPossibleObjValue(model) / COST_PER_WEIGHT;
        status = anchorpack_answer_set_upper_bound(answer, bound);
    }
    return status;
}

int32_t cbc_backend(anchorpack_problem *problem, anchorpack_answer *answer, void *user)
{
    (void)user;
    /* The starting selection stands if CBC finds nothing in time. */
    cliques rows;
    if (anchorpack_answer_set_selection(answer, anchorpack_problem_start(problem),
                                        anchorpack_problem_start_count(problem)) ||
        anchorpack_problem_cliques(problem, &rows.count, &rows.offsets, &rows.members)) {
        return 1;
    }

    Cbc_Model *model = Cbc_newModel();
    int32_t failed = load(model, problem, &rows) || set_start(model, problem);
    if (!failed && !anchorpack_problem_should_stop(problem)) {
        set_limits(model, problem);
        Cbc_solve(model);
        failed = Cbc_isAbandoned(model) || give_answer(model, problem, answer);
    }
    Cbc_deleteModel(model);
    return failed;
}
