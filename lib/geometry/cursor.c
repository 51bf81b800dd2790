/*
 * The walk through the spatial index, compiled in plain C and for AVX; AVX-512 is no faster.
 * The variants differ only in how they compare a row with a number, so they agree to the bit.
 */
#include "geometry/index.h"

#include "core/platform.h"

#ifdef AP_X86_VECTORS
#include <immintrin.h>
#endif

#define AP_INLINE __attribute__((always_inline)) static inline

/* The lanes in which both rows are below their limits. */
typedef unsigned below_fn(const double *row, double limit, const double *other_row,
                          double other_limit);

AP_INLINE unsigned overlapping_lanes(const ap_node *node, const ap_cursor *cursor, bool stepped,
                                     below_fn *below)
{
    const double *limit = cursor->limit;
    if (!stepped) {
        return below(node->side[0], limit[0], node->side[1], limit[1]) &
               below(node->side[2], limit[2], node->side[3], limit[3]);
    }
    const unsigned x = cursor->row[AP_X];
    const unsigned y = cursor->row[AP_Y];
    unsigned lanes = 0;
    for (unsigned i = 0; i < AP_CURSOR_STEPS; i++) {
        lanes |= below(node->side[x], cursor->steps[i].x, node->side[y], cursor->steps[i].y);
    }
    return lanes & below(node->side[x ^ 2], limit[x ^ 2], node->side[y ^ 2], limit[y ^ 2]);
}

AP_INLINE unsigned next_lane(const ap_node *node, const ap_cursor *cursor, unsigned lanes)
{
    if (!cursor->ordered || !(lanes & (lanes - 1))) {
        return (unsigned)__builtin_ctz(lanes);
    }
    /* The bits of a positive double sort as it does, and the lowest three can name the lane. */
    uint64_t nearest = UINT64_MAX;
    for (; lanes; lanes &= lanes - 1) {
        unsigned lane = (unsigned)__builtin_ctz(lanes);
        double dx = (node->side[cursor->row[AP_X]][lane] - cursor->anchor.x) * cursor->scale.x;
        double dy = (node->side[cursor->row[AP_Y]][lane] - cursor->anchor.y) * cursor->scale.y;
        uint64_t distance = (ap_bits(ap_max(ap_max(dx, dy), DBL_MIN)) & ~UINT64_C(7)) | lane;
        nearest = distance < nearest ? distance : nearest;
    }
    return (unsigned)(nearest % AP_LANES);
}

AP_INLINE unsigned walk(const ap_index *index, ap_cursor *cursor, bool stepped, below_fn *below)
{
    uint32_t node = cursor->node;
    unsigned level = cursor->level;
    unsigned highest = cursor->highest;
    unsigned lanes = cursor->pending[level];
    for (;;) {
        while (!lanes) {
            if (++level == index->depth) {
                return 0;
            }
            lanes = level > highest ? UINT8_MAX ^ (1U << node % AP_LANES) : cursor->pending[level];
            highest = level > highest ? level : highest;
            node /= AP_LANES;
        }
        const ap_node *here = &index->levels[level][node];
        lanes &= overlapping_lanes(here, cursor, stepped, below);
        cursor->visits++;
        if (lanes && level == 0) {
            cursor->node = node;
            cursor->level = level;
            cursor->highest = highest;
            cursor->pending[level] = 0;
            return lanes;
        }
        if (lanes) {
            /* Among eight leaves a poor order costs less than choosing a good one. */
            unsigned lane =
                level == 1 ? (unsigned)__builtin_ctz(lanes) : next_lane(here, cursor, lanes);
            cursor->pending[level--] = (uint8_t)(lanes & ~(1U << lane));
            node = node * AP_LANES + lane;
            lanes = UINT8_MAX;
        }
    }
}

AP_INLINE unsigned walk_either(const ap_index *index, ap_cursor *cursor, below_fn *below)
{
    return cursor->stepped ? walk(index, cursor, true, below) : walk(index, cursor, false, below);
}

AP_INLINE unsigned below_plain(const double *row, double limit, const double *other_row,
                               double other_limit)
{
    unsigned lanes = 0;
#pragma GCC unroll 8
    for (unsigned lane = 0; lane < AP_LANES; lane++) {
        lanes |= (unsigned)((row[lane] < limit) & (other_row[lane] < other_limit)) << lane;
    }
    return lanes;
}

static unsigned next_plain(const ap_index *index, ap_cursor *cursor)
{
    return walk_either(index, cursor, below_plain);
}

#ifdef AP_X86_VECTORS

__attribute__((target("avx"))) AP_INLINE unsigned
below_avx(const double *row, double limit, const double *other_row, double other_limit)
{
    unsigned lanes = 0;
#pragma GCC unroll 2
    for (unsigned lane = 0; lane < AP_LANES; lane += 4) {
        __m256d first =
            _mm256_cmp_pd(_mm256_load_pd(row + lane), _mm256_set1_pd(limit), _CMP_LT_OQ);
        __m256d second = _mm256_cmp_pd(_mm256_load_pd(other_row + lane),
                                       _mm256_set1_pd(other_limit), _CMP_LT_OQ);
        lanes |= (unsigned)_mm256_movemask_pd(_mm256_and_pd(first, second)) << lane;
    }
    return lanes;
}

__attribute__((target("avx"))) static unsigned next_avx(const ap_index *index, ap_cursor *cursor)
{
    return walk_either(index, cursor, below_avx);
}

#endif

ap_cursor_next_fn *ap_cursor_variant(void)
{
#ifdef AP_X86_VECTORS
    if (__builtin_cpu_supports("avx")) {
        return next_avx;
    }
#endif
    return next_plain;
}
