#include "flags.h"

#include "input/encoding.h"
#include "input/layout.h"

#include <math.h>
#include <string.h>

static bool parse_real(const char *text, double *value)
{
    return number_parse(text, text + strlen(text), '.', value);
}

static bool parse_real_or_none(const char *text, double *value)
{
    *value = INFINITY;
    return strcmp(text, "none") == 0 || strcmp(text, "inf") == 0 || parse_real(text, value);
}

static bool parse_whole(const char *text, uint64_t largest, uint64_t *value)
{
    *value = 0;
    const char *at = text;
    for (; is_digit(*at); at++) {
        uint64_t digit = (uint64_t)(*at - '0');
        if (*value > (largest - digit) / 10) {
            return false;
        }
        *value = *value * 10 + digit;
    }
    return at > text && !*at;
}

static bool parse_choice(const char *text, const char *(*choice)(size_t index), size_t *index)
{
    for (*index = 0; choice(*index); ++*index) {
        if (strcmp(text, choice(*index)) == 0) {
            return true;
        }
    }
    return false;
}

static const char *algorithm_choice(size_t index)
{
    return algorithm_at(index) ? algorithm_at(index)->name : NULL;
}

static bool set_algorithm(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, algorithm_choice, &index);
    settings->algorithm = algorithm_at(index);
    return found;
}

/* The library's first value, "default", is not offered. */
static const char *shape_choice(size_t index)
{
    return anchorpack_shape_name((anchorpack_shape)index + 1);
}

static bool set_shape(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, shape_choice, &index);
    settings->shape = (anchorpack_shape)index + 1;
    return found &&
           anchorpack_options_set_shape(settings->options, settings->shape) == ANCHORPACK_OK;
}

static const char *anchor_choice(size_t index)
{
    return anchorpack_anchor_name((anchorpack_anchor)index + 1);
}

static bool set_anchor(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, anchor_choice, &index);
    settings->anchor = (anchorpack_anchor)index + 1;
    return found &&
           anchorpack_options_set_anchor(settings->options, settings->anchor) == ANCHORPACK_OK;
}

static bool set_domain(struct settings *settings, const char *value)
{
    settings->domain_rule = strcmp(value, "bbox") == 0 ? DOMAIN_BBOX : DOMAIN_GIVEN;
    settings->domain = unit_square;
    if (settings->domain_rule == DOMAIN_BBOX || strcmp(value, "unit") == 0) {
        return true;
    }
    double sides[4];
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        value += strspn(value, " ");
        const char *end = value + strcspn(value, ",");
        if (!number_parse(value, end, '.', &sides[i]) || !isfinite(sides[i]) ||
            (*end == ',') != (i + 1 < COUNT_OF(sides))) {
            return false;
        }
        value = end + 1;
    }
    settings->domain = (anchorpack_box){sides[0], sides[1], sides[2], sides[3]};
    return true;
}

static bool set_real(struct settings *settings, const char *value,
                     anchorpack_status (*setter)(anchorpack_options *options, double number))
{
    double number;
    return parse_real_or_none(value, &number) && setter(settings->options, number) == ANCHORPACK_OK;
}

static bool set_epsilon(struct settings *settings, const char *value)
{
    return set_real(settings, value, anchorpack_options_set_epsilon);
}

static bool set_time_limit(struct settings *settings, const char *value)
{
    return set_real(settings, value, anchorpack_options_set_time_limit);
}

static bool set_effort(struct settings *settings, const char *value)
{
    return set_real(settings, value, anchorpack_options_set_effort);
}

/* The bytes in K, KB or KiB and so on, in any case; 0 for another suffix. */
static double bytes_in(const char *suffix)
{
    static const char *const units[] = {"b", "k kb kib", "m mb mib", "g gb gib", "t tb tib"};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (field_is_one_of((struct field){suffix, suffix + strlen(suffix), 0}, units[i])) {
            return ldexp(1, 10 * (int)i);
        }
    }
    return *suffix ? 0 : 1;
}

static bool set_memory_limit(struct settings *settings, const char *value)
{
    double bytes;
    if (!parse_real_or_none(value, &bytes)) {
        const char *suffix = value + strspn(value, "0123456789.");
        bytes = number_parse(value, suffix, '.', &bytes) ? bytes * bytes_in(suffix) : 0;
    }
    return bytes >= 1 && anchorpack_options_set_memory_limit(
                             settings->options,
                             bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX) == ANCHORPACK_OK;
}

static bool set_backend(struct settings *settings, const char *value)
{
    return anchorpack_options_set_backend(settings->options, value) == ANCHORPACK_OK;
}

static bool set_seed(struct settings *settings, const char *value)
{
    uint64_t seed;
    return parse_whole(value, UINT64_MAX, &seed) &&
           anchorpack_options_set_seed(settings->options, seed) == ANCHORPACK_OK;
}

static bool set_threads(struct settings *settings, const char *value)
{
    uint64_t threads;
    return parse_whole(value, UINT32_MAX, &threads) &&
           anchorpack_options_set_threads(settings->options, (uint32_t)threads) == ANCHORPACK_OK;
}

static bool set_text(const char **setting, const char *value)
{
    *setting = value;
    return *value != '\0';
}

static bool set_start(struct settings *settings, const char *value)
{
    return set_text(&settings->start, value);
}

static bool set_check(struct settings *settings, const char *value)
{
    return set_text(&settings->check, value);
}

static bool set_x(struct settings *settings, const char *value)
{
    return set_text(&settings->request.selectors[0], value);
}

static bool set_y(struct settings *settings, const char *value)
{
    return set_text(&settings->request.selectors[1], value);
}

static bool set_label(struct settings *settings, const char *value)
{
    return set_text(&settings->request.label, value);
}

static bool set_output(struct settings *settings, const char *value)
{
    return set_text(&settings->output, value);
}

static bool set_encoding(struct settings *settings, const char *value)
{
    settings->request.encoding = value;
    return encoding_exists(value);
}

static const char *separator_choice(size_t index)
{
    /* In the order of SEPARATORS. */
    static const char *const names[] = {"tab", "semicolon", "comma", "bar", "space", NULL};
    return names[index];
}

static bool set_separator(struct settings *settings, const char *value)
{
    size_t index;
    if (parse_choice(value, separator_choice, &index)) {
        settings->request.separator = SEPARATORS[index];
        return true;
    }
    settings->request.separator = *value;
    return strlen(value) == 1 && strchr(SEPARATORS, *value);
}

static const char *decimal_choice(size_t index)
{
    static const char *const names[] = {"point", "comma", NULL};
    return names[index];
}

static bool set_decimal(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, decimal_choice, &index);
    settings->request.decimal = ".,"[index];
    return found;
}

static const char *comments_choice(size_t index)
{
    static const char *const names[] = {"yes", "no", NULL};
    return names[index];
}

static bool set_comments(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, comments_choice, &index);
    settings->request.comments = index == 0 ? COMMENTS_ALWAYS : COMMENTS_NEVER;
    return found;
}

static bool set_skip(struct settings *settings, const char *value)
{
    uint64_t lines;
    bool valid = parse_whole(value, SIZE_MAX, &lines);
    settings->request.skip = (size_t)lines;
    return valid;
}

static const char *format_choice(size_t index)
{
    return format_at(index) ? format_at(index)->name : NULL;
}

static bool set_format(struct settings *settings, const char *value)
{
    size_t index;
    bool found = parse_choice(value, format_choice, &index);
    settings->format = format_at(index);
    return found;
}

static void turn_on_keep_totals(struct settings *settings)
{
    settings->request.keep_totals = true;
}

static void turn_on_quiet(struct settings *settings)
{
    settings->messages.quiet = true;
}

static void turn_on_help(struct settings *settings)
{
    settings->action = ACTION_HELP;
}

static void turn_on_version(struct settings *settings)
{
    settings->action = ACTION_VERSION;
}

#define A_COLUMN "a column's name, or its number counted from 1"
#define A_FILE "the name of a file"

static const struct flag flags[] = {
    {"algorithm", "NAME", set_algorithm, .choice = algorithm_choice, .scope = SCOPE_ALGORITHMS,
     .heading = "What to pack", .help = "one of the algorithms below (default: solve)"},
    {"shape", "SHAPE", set_shape, .choice = shape_choice, .help = "rectangle or square"},
    {"anchor", "CORNER", set_anchor, .choice = anchor_choice,
     .help = "any, lower-left, lower-right, upper-left or\nupper-right"},
    {"domain", "DOMAIN", set_domain, .expects = "four numbers X0,Y0,X1,Y1, or unit or bbox",
     .help = "X0,Y0,X1,Y1, unit or bbox (default: the unit square if\n"
             "the points fit, else their bounding box with a margin)"},
    {"check", "PACKING", set_check, .expects = A_FILE,
     .help = "validate the boxes of this table instead of packing"},

    {"time-limit", "SECONDS", set_time_limit, .expects = "a number of seconds, or none",
     .scope = SCOPE_ALGORITHMS, .heading = "How hard to try",
     .help = "stop after this long, with the best packing so far"},
    {"effort", "E", set_effort, .expects = "a number above 0, or none", .scope = SCOPE_OPTIMISERS,
     .help = "a repeatable work budget, or none (default for solve\nwithout a time limit: 1)"},
    {"epsilon", "E", set_epsilon, .expects = "a number from 0 up to, but not including, 1",
     .scope = SCOPE_OPTIMISERS, .help = "stop at this proven gap (default: 0 for solve, else 0.1)"},
    {"memory-limit", "SIZE", set_memory_limit, .expects = "a size like 512M or 2G, or none",
     .scope = SCOPE_ALGORITHMS,
     .help = "like 512M or 2G, or none (default: 1G for ptas and\nqptas, else none)"},
    {"start", "PACKING", set_start, .expects = A_FILE, .scope = SCOPE_OPTIMISERS,
     .help = "continue from the boxes of this table"},
    {"backend", "NAME", set_backend, .choice = anchorpack_backend_name, .scope = SCOPE_OPTIMISERS,
     .help = "branch-and-bound (default), shifting or local-search"},
    {"seed", "N", set_seed, .expects = "a whole number from 0 to 2^64 - 1",
     .scope = SCOPE_OPTIMISERS, .help = "for the random choices (default: 0)"},
    {"threads", "N", set_threads, .expects = "a whole number from 1 to 1024, or 0 for all cores",
     .help = "the most threads to use (default: 0, one a core)"},

    {"x", "COLUMN", set_x, .expects = A_COLUMN, .heading = "Reading FILE, where it is not clear",
     .help = "the column of x, by name or by number from 1"},
    {"y", "COLUMN", set_y, .expects = A_COLUMN, .help = "the column of y"},
    {"separator", "NAME", set_separator, .choice = separator_choice,
     .help = "comma, semicolon, tab, space or bar"},
    {"decimal", "MARK", set_decimal, .choice = decimal_choice, .help = "point or comma"},
    {"encoding", "NAME", set_encoding, .expects = "an encoding that iconv -l lists",
     .help = "the code page of the labels, like windows-1252"},
    {"comments", "yes|no", set_comments, .choice = comments_choice,
     .help = "whether lines that start with # are comments"},
    {"skip", "N", set_skip, .expects = "a number of lines", .help = "pass over the first N lines"},
    {"keep-totals", .turn_on = turn_on_keep_totals, .help = "a last row named Total is a point"},

    {"output", "FILE", set_output, .expects = A_FILE, .letter = 'o', .heading = "Output",
     .help = "write here, in the format of the extension"},
    {"format", "FORMAT", set_format, .choice = format_choice,
     .help = "csv (default), json, geojson or svg"},
    {"label", "COLUMN", set_label, .expects = A_COLUMN,
     .help = "carry this column into the output"},
    {"quiet", .turn_on = turn_on_quiet, .letter = 'q', .help = "no notes, progress or summary"},
    {"help", .turn_on = turn_on_help, .letter = 'h', .help = "show this help"},
    {"version", .turn_on = turn_on_version, .help = "show the version"},
};

_Static_assert(COUNT_OF(flags) <= MAX_FLAGS, "the parser has room for every flag");

const struct flag *flag_at(size_t index)
{
    return index < COUNT_OF(flags) ? &flags[index] : NULL;
}

struct expectation flag_expectation(const struct flag *flag)
{
    struct expectation result;
    (void)snprintf(result.text, sizeof result.text, "%s",
                   flag->choice ? flag->choice(0) : flag->expects);
    for (size_t i = 1; flag->choice && flag->choice(i); i++) {
        size_t length = strlen(result.text);
        (void)snprintf(result.text + length, sizeof result.text - length, "%s%s",
                       flag->choice(i + 1) ? ", " : " or ", flag->choice(i));
    }
    return result;
}
