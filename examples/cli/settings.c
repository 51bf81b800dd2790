/* Parses the command line. Options are spelt out in full, so that adding one breaks no script. */
#include "flags.h"
#include "output/destination.h"

#include <string.h>

struct parser {
    struct settings *settings;
    char *const *next; /* the arguments that are left */
    char *const *end;
    bool given[MAX_FLAGS];
};

/* Sets `value` to what is attached to the option, as in --seed=1 or -oFILE, or to NULL. */
static bool matches(const struct flag *flag, const char *argument, const char **value)
{
    if (argument[1] != '-') {
        *value = argument[2] ? argument + 2 : NULL;
        return argument[1] == flag->letter;
    }
    size_t length = strcspn(argument + 2, "=");
    *value = argument[2 + length] ? argument + 3 + length : NULL;
    return strlen(flag->name) == length && strncmp(argument + 2, flag->name, length) == 0;
}

static bool apply(struct parser *parser, const struct flag *flag, const char *value)
{
    const struct messages *messages = &parser->settings->messages;
    if (!flag->value) {
        flag->turn_on(parser->settings);
        return !value || fail(messages, 0, "--%s takes no value", flag->name);
    }
    if (!value && parser->next == parser->end) {
        return fail(messages, 0, "--%s needs a value: %s", flag->name, flag_expectation(flag).text);
    }
    value = value ? value : *parser->next++;
    return flag->set(parser->settings, value) ||
           fail(messages, 0, "--%s takes %s, not '%s'", flag->name, flag_expectation(flag).text,
                value);
}

static bool parse_option(struct parser *parser, const char *argument)
{
    for (size_t i = 0; flag_at(i); i++) {
        const char *value;
        if (matches(flag_at(i), argument, &value)) {
            parser->given[i] = true;
            return apply(parser, flag_at(i), value);
        }
    }
    fail(&parser->settings->messages, 0, "unknown option '%s'", argument);
    return hint(&parser->settings->messages, "anchorpack --help lists the options");
}

static bool parse_arguments(struct parser *parser)
{
    struct settings *settings = parser->settings;
    bool options_ended = false;
    while (parser->next < parser->end && settings->action == ACTION_PACK) {
        const char *argument = *parser->next++;
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            if (settings->input) {
                return fail(&settings->messages, 0, "only one FILE can be read, not '%s' and '%s'",
                            settings->input, argument);
            }
            settings->input = argument;
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else if (!parse_option(parser, argument)) {
            return false;
        }
    }
    return true;
}

static bool check_files(const struct settings *settings)
{
    const struct messages *messages = &settings->messages;
    const char *packing = settings->check ? settings->check : settings->start;
    if (!settings->input) {
        fail(messages, 0, "no FILE of points is given; the usage is: anchorpack [options] FILE");
        return hint(messages, "FILE may be - for standard input; anchorpack --help says more");
    }
    if (settings->start && (settings->check || !settings->algorithm->optimises)) {
        return fail(messages, 0, "--start goes with solve, ptas or qptas, not with %s",
                    settings->check ? "--check" : settings->algorithm->name);
    }
    if (packing && strcmp(packing, "-") == 0 && strcmp(settings->input, "-") == 0) {
        return fail(messages, 0, "the points and the packing cannot both be standard input");
    }
    /* A packing's own file, with its x and y, may be improved in place. */
    if (settings->output && is_same_file(settings->output, settings->input) &&
        !(settings->start && is_same_file(settings->start, settings->input))) {
        return fail(messages, 0, "the output would replace the points in '%s'", settings->input);
    }
    return true;
}

static bool choose_format(struct settings *settings)
{
    if (settings->format || (settings->check && !settings->output)) {
        return true;
    }
    settings->format = format_of_path(settings->output ? settings->output : "-");
    if (!settings->format) {
        fail(&settings->messages, 0, "the extension of '%s' names no format", settings->output);
        return hint(&settings->messages, "use .csv, .json, .geojson or .svg, or give --format");
    }
    return true;
}

/* Not an error, so that one set of options can serve a loop over the algorithms. */
static void note_idle_options(const struct parser *parser)
{
    const struct settings *settings = parser->settings;
    enum scope widest = settings->algorithm->optimises ? SCOPE_OPTIMISERS : SCOPE_ALGORITHMS;
    for (size_t i = 0; flag_at(i); i++) {
        if (parser->given[i] && flag_at(i)->scope > (settings->check ? SCOPE_ALL : widest)) {
            note(&settings->messages, 0, "--%s has no effect on %s", flag_at(i)->name,
                 settings->check ? "--check" : settings->algorithm->name);
        }
    }
}

bool settings_parse(struct settings *settings, int argc, char *const argv[])
{
    settings->algorithm = algorithm_at(0);
    settings->request.schema = &point_schema;
    anchorpack_options_set_threads(settings->options, 0);
    struct parser parser = {.settings = settings, .next = argv + (argc > 0), .end = argv + argc};
    if (!parse_arguments(&parser)) {
        return false;
    }
    if (settings->action != ACTION_PACK) {
        return true;
    }
    if (!check_files(settings) || !choose_format(settings)) {
        return false;
    }
    note_idle_options(&parser);
    return true;
}
