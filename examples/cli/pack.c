#include "pack.h"

#include "progress.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_scheme(const struct algorithm *algorithm)
{
    return algorithm->optimises && algorithm->pack != anchorpack_solve;
}

static enum outcome explain(const struct settings *settings, anchorpack_status status)
{
    const struct messages *messages = &settings->messages;
    const struct algorithm *algorithm = settings->algorithm;
    fail(messages, 0, "%s: %s", algorithm->name, anchorpack_status_text(status));
    switch (status) {
    case ANCHORPACK_ERROR_UNSUPPORTED_SHAPE:
    case ANCHORPACK_ERROR_UNSUPPORTED_ANCHOR:
        hint(messages, "%s packs %s; solve offers every --shape and --anchor", algorithm->name,
             algorithm->offers);
        return OUTCOME_BAD_USAGE;
    case ANCHORPACK_ERROR_NEEDS_EPSILON:
        hint(messages, "give an --epsilon above 0, or a fixed corner with --anchor");
        return OUTCOME_BAD_USAGE;
    case ANCHORPACK_ERROR_UNSUPPORTED_BACKEND:
        hint(messages, "leave out --backend: the default offers both shapes");
        return OUTCOME_BAD_USAGE;
    case ANCHORPACK_ERROR_MEMORY_LIMIT:
    case ANCHORPACK_ERROR_NO_MEMORY:
        if (is_scheme(algorithm)) {
            hint(messages, "a larger --epsilon needs fewer candidates, and --algorithm solve needs "
                           "little memory at any size");
        }
        if (status == ANCHORPACK_ERROR_MEMORY_LIMIT) {
            hint(messages, "--memory-limit raises the limit");
        }
        return OUTCOME_FAILED;
    default:
        return OUTCOME_FAILED;
    }
}

enum outcome pack_rehearse(struct settings *settings)
{
    const anchorpack_box *domain = settings->domain_rule == DOMAIN_GIVEN ? &settings->domain : NULL;
    anchorpack_points *none;
    anchorpack_status status = anchorpack_points_new(NULL, NULL, 0, 1, domain, NULL, &none);
    if (domain && status != ANCHORPACK_OK && status != ANCHORPACK_ERROR_NO_MEMORY) {
        fail(&settings->messages, 0, "--domain %s: %s", box_text_of(*domain).text,
             anchorpack_status_text(status));
        if (status == ANCHORPACK_ERROR_EMPTY_DOMAIN) {
            hint(&settings->messages, "the order is X0,Y0,X1,Y1, with X0 < X1 and Y0 < Y1");
        }
        return OUTCOME_BAD_USAGE;
    }
    if (status == ANCHORPACK_OK && !settings->check) {
        anchorpack_packing *packing;
        status = settings->algorithm->pack(none, settings->options, &packing);
        settings->shape = anchorpack_packing_shape(packing);
        settings->anchor = anchorpack_packing_anchor(packing);
        anchorpack_packing_free(packing);
    }
    anchorpack_points_free(none);
    return status == ANCHORPACK_OK ? OUTCOME_DONE : explain(settings, status);
}

bool pack_set_start(const struct settings *settings, const struct input *input)
{
    anchorpack_packing *start = NULL;
    bool ok = load_packing(settings, input, settings->start, &start) &&
              (anchorpack_options_set_start(settings->options, start) == ANCHORPACK_OK ||
               fail_no_memory(&settings->messages));
    anchorpack_packing_free(start);
    return ok;
}

static FILE *progress_stream(const struct messages *messages)
{
    const char *terminal = getenv("TERM");
    bool redraws = isatty(fileno(messages->stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
    return redraws && !messages->quiet ? messages->stream : NULL;
}

enum outcome pack_points(const struct settings *settings, const struct input *input,
                         anchorpack_packing **out, double *seconds)
{
    struct progress progress =
        progress_begin(progress_stream(&settings->messages), settings->algorithm->name,
                       *anchorpack_points_domain(input->points));
    anchorpack_options_set_progress(settings->options, progress_update, &progress);
    anchorpack_status status = settings->algorithm->pack(input->points, settings->options, out);
    anchorpack_options_set_progress(settings->options, NULL, NULL);
    *seconds = progress_end(&progress);
    return status == ANCHORPACK_OK ? OUTCOME_DONE : explain(settings, status);
}

void pack_summarise(const struct settings *settings, const anchorpack_packing *packing,
                    double seconds)
{
    size_t count = anchorpack_packing_count(packing);
    anchorpack_stop_reason reason = anchorpack_packing_stop_reason(packing);
    char gap[NUMBER_TEXT_SIZE] = "";
    char ending[2 * NUMBER_TEXT_SIZE] = "";
    if (!settings->check) {
        (void)snprintf(ending, sizeof ending, ", %s, %.2f s", anchorpack_stop_reason_name(reason),
                       seconds);
    }
    /* A construction proves no bound, so its gap would only repeat its coverage. */
    if (!settings->check && settings->algorithm->optimises) {
        double size = anchorpack_packing_gap(packing);
        (void)snprintf(gap, sizeof gap, ", gap %.3g%%", size > OPTIMAL_GAP ? 100 * size : 0);
    }
    note(&settings->messages, 0, "%s: %zu %s%s at %s corner, coverage %.4f%%%s%s",
         settings->check ? "valid" : settings->algorithm->name, count,
         anchorpack_shape_name(anchorpack_packing_shape(packing)), PLURAL(count),
         anchorpack_anchor_name(anchorpack_packing_anchor(packing)),
         100 * anchorpack_packing_coverage(packing), gap, ending);
    if (reason == ANCHORPACK_STOP_MEMORY_LIMIT && is_scheme(settings->algorithm)) {
        note(&settings->messages, 0,
             "the proof outgrew --memory-limit; try a larger --epsilon, or --algorithm solve");
    }
}
