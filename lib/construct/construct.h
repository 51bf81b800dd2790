/*
 * The constructions. Each takes a scene without obstacles and boxes that are all zero-size, and
 * leaves a valid packing however early its task halts.
 */
#ifndef AP_CONSTRUCT_CONSTRUCT_H
#define AP_CONSTRUCT_CONSTRUCT_H

#include "geometry/scene.h"
#include "geometry/sort.h"

typedef void ap_construction(ap_task *task, const ap_scene *scene, ap_box *boxes);

void ap_strip(ap_task *task, const ap_scene *scene, ap_box *boxes);
void ap_quadtree(ap_task *task, const ap_scene *scene, ap_box *boxes);
void ap_greedy(ap_task *task, const ap_scene *scene, ap_box *boxes);
void ap_lower_left_greedy(ap_task *task, const ap_scene *scene, ap_box *boxes);
void ap_tile(ap_task *task, const ap_scene *scene, ap_box *boxes);

/* The largest number of bytes a point that any of them needs, with the boxes. */
enum { AP_CONSTRUCTION_BYTES = 300 };

#endif
