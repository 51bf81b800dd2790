/* SPDX-License-Identifier: MIT */

/*
 * The functions of libm that the library uses and whose last bits differ between C libraries, in
 * basic arithmetic. They are good to about 13 digits for the finite arguments that it has.
 */

#include <math.h>

/* Enough for each series below to converge in double precision. */
enum { TERMS = 14 };

static const double LOG_2 = 0.6931471805599453;

double exp(double x)
{
    const double doublings = floor(fmax(-2000, fmin(2000, x / LOG_2)) + 0.5);
    const double rest = fmax(-1, fmin(1, x - doublings * LOG_2));
    double sum = 1;
    for (int k = TERMS; k > 0; k--) {
        sum = 1 + sum * rest / k;
    }
    return ldexp(sum, (int)doublings);
}

double log(double x)
{
    if (x == 0) {
        return -HUGE_VAL;
    }
    int exponent = 0;
    const double fraction = frexp(x, &exponent);
    const double ratio = (fraction - 1) / (fraction + 1);
    double sum = 0;
    for (int k = TERMS; k >= 0; k--) {
        sum = sum * ratio * ratio + 1.0 / (2 * k + 1);
    }
    return 2 * ratio * sum + exponent * LOG_2;
}

float logf(float x)
{
    /* Or a compiler could turn the call back into one of logf(). */
    const volatile double wide = x;
    return (float)log(wide);
}

double pow(double x, double y)
{
    return y == 0 ? 1 : exp(y * log(x));
}

double cbrt(double x)
{
    return exp(log(x) / 3);
}
