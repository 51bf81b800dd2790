/*
 * The walk through the spatial index, compiled once for each width of vector instruction.
 * The variants differ only in how they compare a node with the window, so they agree to the bit.
 */
#include "geometry/index.h"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(AP_PORTABLE)
#define AP_X86_VECTORS 1
#include <immintrin.h>
#endif

typedef unsigned overlap_fn(const ap_node *node, const double limit[AP_SIDES]);

static inline unsigned nearest_lane(const ap_node *node, const ap_cursor *cursor, unsigned lanes)
{
    /* The bits of a non-negative double sort as it does, and the lowest three can name the lane. */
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

__attribute__((always_inline)) static inline unsigned walk(const ap_index *index, ap_cursor *cursor,
                                                           overlap_fn *overlap)
{
    uint32_t node = cursor->node;
    unsigned level = cursor->level;
    unsigned lanes = cursor->pending[level];
    for (;;) {
        const ap_node *here = &index->levels[level][node];
        lanes &= overlap(here, cursor->limit);
        if (lanes && level == 0) {
            cursor->node = node;
            cursor->level = 0;
            cursor->pending[0] = 0;
            return lanes;
        }
        if (lanes) {
            bool choose = cursor->ordered && (lanes & (lanes - 1));
            unsigned lane =
                choose ? nearest_lane(here, cursor, lanes) : (unsigned)__builtin_ctz(lanes);
            cursor->pending[level--] = (uint8_t)(lanes & ~(1U << lane));
            node = node * AP_LANES + lane;
            lanes = UINT8_MAX;
            continue;
        }
        if (++level == index->depth) {
            return 0;
        }
        lanes =
            level > cursor->highest ? UINT8_MAX ^ (1U << node % AP_LANES) : cursor->pending[level];
        cursor->highest = level > cursor->highest ? level : cursor->highest;
        node /= AP_LANES;
    }
}

static inline unsigned overlap_plain(const ap_node *node, const double limit[AP_SIDES])
{
    unsigned lanes = 0;
    for (unsigned lane = 0; lane < AP_LANES; lane++) {
        unsigned inside = 1;
        for (unsigned side = 0; side < AP_SIDES; side++) {
            inside &= node->side[side][lane] < limit[side];
        }
        lanes |= inside << lane;
    }
    return lanes;
}

static unsigned next_plain(const ap_index *index, ap_cursor *cursor)
{
    return walk(index, cursor, overlap_plain);
}

#ifdef AP_X86_VECTORS

__attribute__((target("avx"))) static inline __m256d below_avx(const double *row,
                                                               const double *limit)
{
    return _mm256_cmp_pd(_mm256_load_pd(row), _mm256_set1_pd(*limit), _CMP_LT_OQ);
}

__attribute__((target("avx"))) static inline unsigned
half_avx(const ap_node *node, const double limit[AP_SIDES], unsigned lane)
{
    __m256d lower = _mm256_and_pd(below_avx(&node->side[0][lane], &limit[0]),
                                  below_avx(&node->side[1][lane], &limit[1]));
    __m256d upper = _mm256_and_pd(below_avx(&node->side[2][lane], &limit[2]),
                                  below_avx(&node->side[3][lane], &limit[3]));
    return (unsigned)_mm256_movemask_pd(_mm256_and_pd(lower, upper)) << lane;
}

__attribute__((target("avx"))) static inline unsigned overlap_avx(const ap_node *node,
                                                                  const double limit[AP_SIDES])
{
    return half_avx(node, limit, 0) | half_avx(node, limit, AP_LANES / 2);
}

__attribute__((target("avx"))) static unsigned next_avx(const ap_index *index, ap_cursor *cursor)
{
    return walk(index, cursor, overlap_avx);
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
