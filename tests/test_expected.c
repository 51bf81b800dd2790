/* SPDX-License-Identifier: MIT */

/* Every row of cases/expected.csv, with the default options and so the default work budget. */

#include "support/data.h"
#include "support/harness.h"

#include <stdlib.h>

/* The rows have 12 decimals, and an optimiser counts a gap of 1e-9 as none. */
static const double TOLERANCE = 1e-9;

START_TEST(coverage_is_as_expected)
{
    struct data_table table = data_expected();
    const struct data_row *row = &table.rows[_i];
    const struct variant *variant =
        variant_named(row->algorithm, (struct rules){row->shape, row->anchor});
    struct point_set set = data_points(row->path, row->domain);

    struct outcome outcome = measure(variant, &set, DEFAULTS);
    ck_assert_msg(outcome.coverage >= row->least - TOLERANCE &&
                      outcome.coverage <= row->most + TOLERANCE,
                  "%s on %s covers %.12f, not %.12f to %.12f", row->algorithm, row->path,
                  outcome.coverage, row->least, row->most);
    ck_assert(variant_is_optimiser(variant) || outcome.stop == ANCHORPACK_STOP_COMPLETE);
    point_set_free(&set);
    free(table.rows);
}
END_TEST

void add_tests(TCase *tests)
{
    struct data_table table = data_expected();
    tcase_add_loop_test(tests, coverage_is_as_expected, 0, (int)table.count);
    free(table.rows);
}
