/* A window: the part of a packing inside a box, as a scene of its own. */
#ifndef AP_SEARCH_WINDOW_H
#define AP_SEARCH_WINDOW_H

#include "geometry/index.h"

typedef struct ap_window {
    ap_scene scene; /* its points are those whose boxes lie inside; the rest are its obstacles */
    ap_box *boxes;
    const uint32_t *ids; /* each point's number in the whole scene */
} ap_window;

/*
 * `packed` indexes the whole scene's boxes. Tiles of one tiling share no point and no space, so
 * their windows may change at the same time. False if there is no point or the task halts.
 */
bool ap_window_open(ap_window *window, ap_pool *pool, const ap_scene *whole, const ap_index *packed,
                    ap_box tile);

/* Writes the window's boxes back. */
void ap_window_close(const ap_window *window, ap_box *boxes);

#endif
