/* SPDX-License-Identifier: MIT */

#include "point_set.h"

#include <stdlib.h>

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count > 0 ? count : 1, size);
    if (memory == NULL) {
        abort();
    }
    return memory;
}

struct point_set point_set_new(size_t count, anchorpack_box domain)
{
    return (struct point_set){allocate(count, sizeof(struct point)), count, domain};
}

void point_set_free(struct point_set *set)
{
    free(set->at);
    set->at = NULL;
    set->count = 0;
}

anchorpack_status point_set_open(const struct point_set *set, anchorpack_points **out)
{
    return anchorpack_points_new(&set->at->x, &set->at->y, set->count, 2, &set->domain, NULL, out);
}

void point_set_print(const struct point_set *set, FILE *stream)
{
    const anchorpack_box *domain = &set->domain;
    (void)fprintf(stream, "# --domain %.17g,%.17g,%.17g,%.17g\nx,y\n", domain->x0, domain->y0,
                  domain->x1, domain->y1);
    for (size_t i = 0; i < set->count; i++) {
        (void)fprintf(stream, "%.17g,%.17g\n", set->at[i].x, set->at[i].y);
    }
}
