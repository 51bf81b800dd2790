/* The domain: as given, or fitted to the points. */
#ifndef CLI_DOMAIN_H
#define CLI_DOMAIN_H

#include "number/number.h"

#include <anchorpack.h>

enum domain_rule { DOMAIN_AUTOMATIC, DOMAIN_GIVEN, DOMAIN_BBOX };

struct domain {
    anchorpack_box box;
    const char *description; /* how it was chosen, or NULL if it was given */
};

extern const anchorpack_box unit_square;

/* Fits a domain to finite points, x and y interleaved. It is valid unless they lie so far apart or
 * so far out that no domain is. */
struct domain domain_fit(enum domain_rule rule, const double *coordinates, size_t count);

/* "X0,Y0,X1,Y1", as --domain takes it. */
struct box_text {
    char text[4 * NUMBER_TEXT_SIZE];
};

struct box_text box_text_of(anchorpack_box box);

#endif
