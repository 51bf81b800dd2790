/* Combining two packings of one scene. */
#ifndef AP_IMPROVE_MERGE_H
#define AP_IMPROVE_MERGE_H

#include "core/memory.h"
#include "geometry/box.h"

/*
 * Two packings differ in patches that do not touch each other. This gives `boxes` the better side
 * of every patch, so it ends at least as good as both. If the task halts, it is left as it was.
 */
void ap_merge(ap_task *task, ap_box *boxes, const ap_box *other, uint32_t count);

/*
 * Like ap_merge(), but outside the task's work budget, and never worse than `other` even after a
 * stop: when there is no time to merge, the better packing is kept whole.
 */
void ap_keep_best(ap_task *task, ap_box *boxes, const ap_box *other, uint32_t count);

#endif
