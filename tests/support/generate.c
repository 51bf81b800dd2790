/* SPDX-License-Identifier: MIT */

#include "generate.h"

#include <float.h>
#include <math.h>

const anchorpack_box ordinary_domains[ORDINARY_DOMAIN_COUNT] = {
    {0, 0, 1, 1},         {0, 0, 800, 600},       {-1, -1, 1, 1},
    {-180, -90, 180, 90}, {-0.7, 0.1, -0.4, 1.3}, {500000.1, 5400000.3, 500120.7, 5400100.2},
};

const anchorpack_box extreme_domains[EXTREME_DOMAIN_COUNT] = {
    {0, 0, 1e150, 1e150},
    {-1.5e153, -1.5e153, 1.5e153, 1.5e153},
    {1e150, -2e150, 1.001e150, -1.999e150},
    {0, 0, 1e-150, 1e-150},
    {-1e-154, -1e-154, 1e-154, 1e-154},
    {-1e307, 0, 1e307, 1e-300},
    {0, 0, 1e-320, 1e20},
    {-3 * DBL_TRUE_MIN, -1e300, 4 * DBL_TRUE_MIN, 1e300},
    {0, 0, 1, 0x1p-50},
    {1, 1, 1 + DBL_EPSILON, 1 + DBL_EPSILON},
    {1, 1, 1 + 7 * DBL_EPSILON, 1 + 5 * DBL_EPSILON},
    {1 - 20 * DBL_EPSILON, -1 - 30 * DBL_EPSILON, 1 + 30 * DBL_EPSILON, -1 + 20 * DBL_EPSILON},
    {1e15, 0, 1e15 + 8, 8},
};

/* The upper half of a 64-bit linear congruential generator, with Knuth's MMIX constants. */
static uint64_t next_32_bits(struct rng *rng)
{
    rng->state = rng->state * 6364136223846793005U + 1442695040888963407U;
    return rng->state >> 32;
}

size_t rng_below(struct rng *rng, size_t limit)
{
    return (size_t)((next_32_bits(rng) * limit) >> 32);
}

/* Small values get a full mantissa too, so that differences between them have to round. */
double rng_unit(struct rng *rng)
{
    double high = (double)next_32_bits(rng) * 0x1p-32;
    double low = (double)next_32_bits(rng) * 0x1p-64;
    return fmin(high + low, 1 - DBL_EPSILON / 2);
}

static double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

static double between(double low, double high, double fraction)
{
    return fraction >= 1 ? high : clamp(low + fraction * (high - low), low, high);
}

struct point point_in(anchorpack_box domain, double u, double v)
{
    return (struct point){between(domain.x0, domain.x1, u), between(domain.y0, domain.y1, v)};
}

/* What the points of one set have in common. */
struct layout {
    enum family family;
    size_t cells;
    struct point centres[3];
};

/* One coordinate, for the families that treat x and y alike and apart. */
static double draw_fraction(struct rng *rng, const struct layout *layout)
{
    double fraction = rng_unit(rng);
    switch (layout->family) {
    case FAMILY_LATTICE:
        return (double)rng_below(rng, layout->cells + 1) / (double)layout->cells;
    case FAMILY_MIXED_SCALES:
        return ldexp(fraction, -(int)rng_below(rng, 60));
    case FAMILY_BOUNDARY:
        return rng_below(rng, 2) == 0 ? round(fraction) : fraction;
    default:
        return fraction;
    }
}

static struct point draw_fractions(struct rng *rng, const struct layout *layout, size_t index)
{
    double u = draw_fraction(rng, layout);
    double v = draw_fraction(rng, layout);
    struct point centre = layout->centres[index % COUNT_OF(layout->centres)];
    switch (layout->family) {
    case FAMILY_CLUSTERS:
        return (struct point){centre.x + (u - 0.5) / 64, centre.y + (v - 0.5) / 64};
    case FAMILY_DIAGONAL:
        return (struct point){u, u};
    case FAMILY_ANTIDIAGONALS:
        return (struct point){u / 2 + round(v) / 2, (1 - u) / 2 + round(v) / 2};
    case FAMILY_CIRCLE:
        return (struct point){0.5 + cos(2 * M_PI * u) / 2, 0.5 + sin(2 * M_PI * u) / 2};
    case FAMILY_OUTLIER:
        return index == 0 ? centre : (struct point){u * 1e-12, v * 1e-12};
    case FAMILY_EQUAL:
        return layout->centres[0];
    default:
        return (struct point){u, v};
    }
}

/* The earlier coordinate, a neighbour of it, or the fresh one. */
static double near_tie(struct rng *rng, double fresh, double earlier, double low, double high)
{
    const double choices[] = {earlier, nextafter(earlier, low), nextafter(earlier, high), fresh,
                              fresh};
    return choices[rng_below(rng, COUNT_OF(choices))];
}

struct point_set generate(struct rng *rng, enum family family, size_t count, anchorpack_box domain)
{
    static const size_t cell_counts[] = {2, 3, 4, 5, 8, 10, 16};
    struct layout layout = {.family = family};
    layout.cells = cell_counts[rng_below(rng, COUNT_OF(cell_counts))];
    for (size_t i = 0; i < COUNT_OF(layout.centres); i++) {
        layout.centres[i].x = rng_unit(rng);
        layout.centres[i].y = rng_unit(rng);
    }

    struct point_set set = point_set_new(count, domain);
    for (size_t i = 0; i < count; i++) {
        struct point fractions = draw_fractions(rng, &layout, i);
        struct point p = point_in(domain, fractions.x, fractions.y);
        if (family == FAMILY_NEAR_TIES && i > 0) {
            p.x = near_tie(rng, p.x, set.at[rng_below(rng, i)].x, domain.x0, domain.x1);
            p.y = near_tie(rng, p.y, set.at[rng_below(rng, i)].y, domain.y0, domain.y1);
        }
        set.at[i] = p;
    }
    return set;
}

struct point_set generate_in(struct rng *rng, size_t most, anchorpack_box domain)
{
    size_t family_count = rng_below(rng, 2) == 0 ? FAMILY_NEAR_TIES + 1 : FAMILY_COUNT;
    enum family family = (enum family)rng_below(rng, family_count);
    size_t count = 1 + rng_below(rng, most);
    return generate(rng, family, count, domain);
}

struct point_set generate_any(struct rng *rng, size_t most)
{
    anchorpack_box domain = ordinary_domains[rng_below(rng, ORDINARY_DOMAIN_COUNT)];
    return generate_in(rng, most, domain);
}
