/* From files to the library's handles, with its complaints put in terms of lines. */
#ifndef CLI_LOAD_H
#define CLI_LOAD_H

#include "settings.h"

/* All zeros is empty. */
struct input {
    struct messages messages; /* about the file of points */
    struct table table;
    anchorpack_points *points;
    const char *domain_description; /* how it was fitted, or NULL if it was given */
};

/* Reads the points and settles their domain. The caller frees the input in any case. */
bool load_points(const struct settings *settings, struct input *input);

void input_free(struct input *input);

/* Reads a table of boxes for the points and validates it, by the settings' shape and anchor. */
bool load_packing(const struct settings *settings, const struct input *input, const char *path,
                  anchorpack_packing **out);

#endif
