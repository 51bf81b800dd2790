/* The output formats. Each writer gives up early once the sink has failed. */
#ifndef CLI_FORMATS_H
#define CLI_FORMATS_H

#include "../input/table.h"
#include "sink.h"

#include <anchorpack.h>

/* The library counts a gap this small as none. */
#define OPTIMAL_GAP 1e-9

struct result {
    const char *algorithm;
    const struct table *points; /* x and y, with any labels */
    const anchorpack_packing *packing;
};

struct format {
    const char *name; /* also its extension */
    void (*write)(struct sink *sink, const struct result *result);
};

/* The default comes first; NULL past the last. */
const struct format *format_at(size_t index);

/* The format of a path's extension, in any case: the default without one, NULL for another. */
const struct format *format_of_path(const char *path);

void write_csv(struct sink *sink, const struct result *result);
void write_json(struct sink *sink, const struct result *result);
void write_geojson(struct sink *sink, const struct result *result);
void write_svg(struct sink *sink, const struct result *result);

/* x0, y0, x1 and y1. */
void put_box(struct sink *sink, anchorpack_box box, const char *separator);

static inline double box_area(anchorpack_box box)
{
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

#endif
