/* What the command line asks for. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "algorithms.h"
#include "domain.h"
#include "input/request.h"
#include "output/formats.h"

/* The exit statuses. */
enum outcome { OUTCOME_DONE = 0, OUTCOME_FAILED = 1, OUTCOME_BAD_USAGE = 2 };

enum action { ACTION_PACK, ACTION_HELP, ACTION_VERSION };

struct settings {
    enum action action;
    struct messages messages;

    const char *input;
    struct request request;
    enum domain_rule domain_rule;
    anchorpack_box domain; /* for DOMAIN_GIVEN */

    const struct algorithm *algorithm;
    anchorpack_options *options;
    anchorpack_shape shape; /* copies of two options, which the library has no getters for */
    anchorpack_anchor anchor;
    const char *check, *start; /* the files of --check and --start */

    const char *output;
    const struct format *format; /* NULL to write nothing */
};

/* Fills the settings, whose messages and options must be ready, or reports a mistake. */
bool settings_parse(struct settings *settings, int argc, char *const argv[]);

void write_help(struct sink *sink);

#endif
