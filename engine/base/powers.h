/* A physical dimension as the powers of the base units, for checking expressions. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef enum {
    BASE_KILOGRAM,
    BASE_METRE,
    BASE_SECOND,
    BASE_KELVIN,
    BASE_AMPERE,
    BASE_MOLE,
    BASE_RADIAN,
    BASE_COUNT,
} BaseUnit;

typedef struct {
    double of[BASE_COUNT]; /* NaN where the power may be any */
} Powers;

static inline const char *base_unit_symbol(BaseUnit base)
{
    static const char *const symbols[BASE_COUNT] = {"kg", "m", "s", "K", "A", "mol", "rad"};
    return symbols[base];
}

/* Whether the two can be one dimension. */
static inline bool powers_fit(Powers a, Powers b)
{
    for (int i = 0; i < BASE_COUNT; i++)
        if (fabs(a.of[i] - b.of[i]) > 1e-9)
            return false;
    return true;
}
