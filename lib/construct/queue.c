#include "construct/queue.h"

#include "core/rounding.h"
#include "geometry/rankset.h"

enum {
    CHUNK_ITEMS = 31,
    MANTISSA_BITS = 52,
    OCTAVE_BITS = 7, /* keys below 2^-128 of the largest share the last bucket */
    /* A bucket's first chunk may be nearly empty, so small queues get few buckets. */
    ITEMS_PER_BUCKET = 32,
    MAX_BUCKET_BITS = 13
};

typedef struct ap_chunk {
    ap_item items[CHUNK_ITEMS];
    uint32_t next;
} ap_chunk;

typedef struct ap_bucket {
    uint32_t chunk, count; /* the newest chunk, and the items in it; older chunks are full */
} ap_bucket;

bool ap_queue_init(ap_queue *queue, ap_pool *pool, uint32_t capacity, double largest)
{
    unsigned bits = 0;
    while (bits < MAX_BUCKET_BITS && (uint32_t)ITEMS_PER_BUCKET << (bits + 1) <= capacity) {
        bits++;
    }
    uint32_t buckets = 1U << bits;
    *queue = (ap_queue){.task = pool->task,
                        .top_bits = ap_bits(largest),
                        .shift = MANTISSA_BITS + OCTAVE_BITS - bits,
                        .buckets = AP_NEW(pool, ap_bucket, buckets),
                        .bucket_count = buckets,
                        .chunks = AP_NEW(pool, ap_chunk, capacity / CHUNK_ITEMS + buckets),
                        .freed_chunks = AP_NONE,
                        .sorted = AP_NEW(pool, ap_item, capacity),
                        .heap = AP_NEW(pool, ap_item, capacity)};
    for (uint32_t i = 0; queue->buckets && i < buckets; i++) {
        queue->buckets[i] = (ap_bucket){AP_NONE, CHUNK_ITEMS};
    }
    return !pool->task->halted;
}

static void heap_push(ap_queue *queue, ap_item item)
{
    uint32_t at = queue->heap_count++;
    for (; at > 0 && ap_item_before(item, queue->heap[(at - 1) / 2]); at = (at - 1) / 2) {
        queue->heap[at] = queue->heap[(at - 1) / 2];
    }
    queue->heap[at] = item;
}

static ap_item heap_pop(ap_queue *queue)
{
    ap_item *heap = queue->heap;
    ap_item first = heap[0];
    ap_item last = heap[--queue->heap_count];
    uint32_t at = 0;
    for (uint32_t child = 1; child < queue->heap_count; child = 2 * at + 1) {
        child += child + 1 < queue->heap_count && ap_item_before(heap[child + 1], heap[child]);
        if (!ap_item_before(heap[child], last)) {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return first;
}

void ap_queue_push(ap_queue *queue, ap_item item)
{
    uint64_t number = (queue->top_bits - ap_bits(item.key)) >> queue->shift;
    number = number < queue->bucket_count ? number : queue->bucket_count - 1;
    item.key = -item.key;
    if (number < queue->opened) {
        heap_push(queue, item);
        return;
    }
    ap_bucket *bucket = &queue->buckets[number];
    if (bucket->count == CHUNK_ITEMS) {
        uint32_t chunk = queue->freed_chunks;
        if (chunk == AP_NONE) {
            chunk = queue->unused_chunk++;
        } else {
            queue->freed_chunks = queue->chunks[chunk].next;
        }
        queue->chunks[chunk].next = bucket->chunk;
        *bucket = (ap_bucket){chunk, 0};
    }
    queue->chunks[bucket->chunk].items[bucket->count++] = item;
}

/* The heap is empty at this time, and serves as scratch space. */
static bool open_bucket(ap_queue *queue)
{
    ap_bucket bucket = queue->buckets[queue->opened++];
    queue->next = queue->sorted_count = 0;
    while (bucket.chunk != AP_NONE) {
        ap_chunk *chunk = &queue->chunks[bucket.chunk];
        memcpy(queue->sorted + queue->sorted_count, chunk->items, bucket.count * sizeof(ap_item));
        queue->sorted_count += bucket.count;
        uint32_t older = chunk->next;
        chunk->next = queue->freed_chunks;
        queue->freed_chunks = bucket.chunk;
        bucket = (ap_bucket){older, CHUNK_ITEMS};
    }
    return ap_sort_in_place(queue->task, queue->sorted, queue->heap, queue->sorted_count);
}

bool ap_queue_pop(ap_queue *queue, ap_item *item)
{
    while (queue->next == queue->sorted_count && queue->heap_count == 0) {
        if (queue->opened == queue->bucket_count || !open_bucket(queue)) {
            return false;
        }
    }
    bool from_heap =
        queue->next == queue->sorted_count ||
        (queue->heap_count > 0 && ap_item_before(queue->heap[0], queue->sorted[queue->next]));
    *item = from_heap ? heap_pop(queue) : queue->sorted[queue->next++];
    item->key = -item->key;
    return true;
}
