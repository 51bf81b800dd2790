/* What the optimisers share: the first packing, the running bound, and the end of a call. */
#ifndef AP_IMPROVE_STANDING_H
#define AP_IMPROVE_STANDING_H

#include "geometry/call.h"

/* Where a call stands. Its boxes are the call's own. */
typedef struct ap_standing {
    ap_call *call;
    double epsilon;
    double area;
    double bound; /* for exact squares; the call's upper bound allows for their slack */
} ap_standing;

/* The work of effort 1 is this much, and this much more for each point. */
enum { AP_BASE_WORK = 400000000, AP_WORK_PER_POINT = 100000 };

/* Checks the backend and the caller's packing, and takes that. False if the task has halted. */
bool ap_standing_init(ap_standing *standing, ap_call *call, double default_epsilon);

/* Runs the constructions and the reach, and then starts the work budget. */
bool ap_standing_construct(ap_standing *standing, double default_effort);

/* Takes note of the call's boxes, and of a true bound, which may be infinite. */
void ap_standing_update(ap_standing *standing, double bound);

/* The upper bound that would prove the present packing. */
double ap_standing_target(const ap_standing *standing);

static inline bool ap_standing_is_proven(const ap_standing *standing)
{
    return standing->bound <= ap_standing_target(standing);
}

/* Sets the stop reason. `otherwise` is for an unproven packing whose task has not halted. */
void ap_standing_finish(ap_standing *standing, anchorpack_stop_reason otherwise);

#endif
