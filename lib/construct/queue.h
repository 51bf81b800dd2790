/*
 * A priority queue for keys that only fall: nothing pushed is larger than the last item popped.
 * The largest key comes first, and the lowest id among equal keys. Keys are positive and finite.
 *
 * Items wait unsorted in buckets by the leading bits of their keys, and a bucket is sorted when
 * its turn comes. So the next items are known in advance, and their memory can be prefetched.
 */
#ifndef AP_CONSTRUCT_QUEUE_H
#define AP_CONSTRUCT_QUEUE_H

#include "geometry/sort.h"

typedef struct ap_queue {
    ap_task *task;
    uint64_t top_bits;
    unsigned shift;

    /* The waiting buckets, as chains of chunks. */
    struct ap_bucket *buckets;
    uint32_t bucket_count, opened; /* buckets below `opened` have had their turn */
    struct ap_chunk *chunks;
    uint32_t unused_chunk, freed_chunks;

    /* The current bucket, and a binary heap of what was pushed into it. Keys are negated here. */
    ap_item *sorted, *heap;
    uint32_t next, sorted_count, heap_count;
} ap_queue;

/* For at most `capacity` items at a time, with keys up to `largest`. */
bool ap_queue_init(ap_queue *queue, ap_pool *pool, uint32_t capacity, double largest);

void ap_queue_push(ap_queue *queue, ap_item item);

/* False when the queue is empty or the task has halted. */
bool ap_queue_pop(ap_queue *queue, ap_item *item);

/* An item that is due in about `distance` pops, or NULL. Its key is meaningless. */
static inline const ap_item *ap_queue_upcoming(const ap_queue *queue, uint32_t distance)
{
    return queue->next + distance < queue->sorted_count ? &queue->sorted[queue->next + distance]
                                                        : NULL;
}

#endif
