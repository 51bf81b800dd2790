#include "flags.h"

enum { HELP_COLUMN = 24 };

static void put_entry(struct sink *sink, const char *term, const char *text)
{
    put_format(sink, "  %-*s", HELP_COLUMN - 2, term);
    for (; *text; text++) {
        put_char(sink, *text);
        if (*text == '\n') {
            put_format(sink, "%*s", HELP_COLUMN, "");
        }
    }
    put_char(sink, '\n');
}

static void put_flag(struct sink *sink, const struct flag *flag)
{
    if (flag->heading) {
        put_format(sink, "\n%s:\n", flag->heading);
    }
    const char short_form[] = {'-', flag->letter, ',', ' ', '\0'};
    char term[HELP_COLUMN];
    (void)snprintf(term, sizeof term, "%s--%s %s", flag->letter ? short_form : "", flag->name,
                   flag->value ? flag->value : "");
    put_entry(sink, term, flag->help);
}

void write_help(struct sink *sink)
{
    put_text(sink, "Usage: anchorpack [options] FILE\n"
                   "Gives each point a box with the point at one corner, so that the boxes do not\n"
                   "overlap and cover much of the domain. FILE is a table of points, such as CSV\n"
                   "with the columns x and y or lon and lat, or - for standard input.\n");
    for (size_t i = 0; flag_at(i); i++) {
        put_flag(sink, flag_at(i));
    }
    put_text(sink, "\nAlgorithms, with their default shape and anchor first:\n");
    for (size_t i = 0; algorithm_at(i); i++) {
        put_entry(sink, algorithm_at(i)->name, algorithm_at(i)->offers);
    }
    put_text(sink,
             "\nExamples:\n"
             "  anchorpack points.csv -o packing.svg\n"
             "  anchorpack --shape square --time-limit 60 --label name sites.csv\n"
             "\n"
             "Ctrl-C stops the search and writes the best packing so far. The exit status is\n"
             "0 with a packing, 1 for bad input or a failed write, and 2 for bad usage.\n");
}
