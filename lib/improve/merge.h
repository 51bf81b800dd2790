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

#endif
