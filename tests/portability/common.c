/* SPDX-License-Identifier: MIT */

#include "common.h"

#include <string.h>

double uniform(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

double coordinate(family kind, uint64_t *state)
{
    const double u = uniform(state);
    switch (kind) {
    case LATTICE:
        return (int)(u * 91) / 90.0;
    case MIXED_SCALES:
        return u * u * u * u * u * u * u * u;
    default:
        return u;
    }
}

double between(double low, double high, double share)
{
    const double value = low + share * (high - low);
    return value < high ? value : high;
}

anchorpack_status make_points(family kind, size_t count, const anchorpack_box *domain,
                              anchorpack_points **out)
{
    static double x[MOST_POINTS];
    static double y[MOST_POINTS];
    uint64_t state = kind;
    for (size_t i = 0; i < count; i++) {
        const double u = coordinate(kind, &state);
        const double v = kind == ANTIDIAGONAL ? 1 - u : coordinate(kind, &state);
        x[i] = between(domain->x0, domain->x1, u);
        y[i] = between(domain->y0, domain->y1, v);
    }
    return anchorpack_points_new(x, y, count, 1, domain, NULL, out);
}

uint64_t mix(uint64_t hash, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 32);
}

uint64_t digest(const anchorpack_packing *packing)
{
    uint64_t hash =
        mix(mix(0, anchorpack_packing_area(packing)), anchorpack_packing_upper_bound(packing));
    for (size_t i = 0; i < anchorpack_packing_count(packing); i++) {
        const anchorpack_box box = anchorpack_packing_boxes(packing)[i];
        hash = mix(mix(mix(mix(hash, box.x0), box.y0), box.x1), box.y1);
    }
    return hash;
}
