/* What the progress line shows, and how signals reach the algorithm through it. */
#include "../../examples/cli/progress.h"
#include "../../examples/cli/signals.h"
#include "common.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

/* What one update and the end write, when the next drawing is due at the given time. */
static char *drawing(double due, double area)
{
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    ck_assert_ptr_nonnull(stream);
    struct progress progress = progress_begin(stream, "solve", (anchorpack_box){0, 0, 4, 2});
    progress.next_draw = due;
    ck_assert_int_eq(progress_update(area, 5, 0.25, &progress), 0);
    progress_end(&progress);
    ck_assert_int_eq(fclose(stream), 0);
    return text;
}

START_TEST(the_line_shows_the_fraction_coverage_and_gap_and_is_wiped)
{
    char *text = drawing(0, 4);
    ck_assert_ptr_eq(strstr(text, "\rsolve [#####...............]  25%"), text);
    ck_assert_ptr_nonnull(strstr(text, "coverage 50.000%  gap 20.000%\r"));
    const char *wipe = strchr(text + 1, '\r') + 1;
    ck_assert_uint_ge(strspn(wipe, " "), strcspn(text + 1, "\r"));
    ck_assert_str_eq(wipe + strspn(wipe, " "), "\r");
    free(text);
}
END_TEST

START_TEST(an_unknown_area_is_not_shown)
{
    char *text = drawing(0, 0);
    ck_assert(strstr(text, "25%") && !strstr(text, "coverage"));
    free(text);
}
END_TEST

START_TEST(a_quick_run_writes_nothing)
{
    char *text = drawing(INFINITY, 4);
    ck_assert_str_eq(text, "");
    free(text);
}
END_TEST

START_TEST(an_interrupt_cancels_the_algorithm)
{
    struct progress progress = progress_begin(NULL, "solve", (anchorpack_box){0, 0, 1, 1});
    signals_install();
    signals_allow_stop();
    ck_assert_int_eq(progress_update(0, 1, 0, &progress), 0);
    ck_assert_int_eq(raise(SIGINT), 0);
    ck_assert_int_ne(progress_update(0, 1, 0, &progress), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_line_shows_the_fraction_coverage_and_gap_and_is_wiped);
    tcase_add_test(tests, an_unknown_area_is_not_shown);
    tcase_add_test(tests, a_quick_run_writes_nothing);
    /* Last, because a request to stop lasts, and Check can be told not to fork. */
    tcase_add_test(tests, an_interrupt_cancels_the_algorithm);
}
