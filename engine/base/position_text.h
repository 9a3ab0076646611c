/* Positions as messages give them. */
#pragma once

#include "base/tensor.h"
#include "base/text.h"

typedef struct {
    char text[64];
} PositionText;

/* "(x, y, z)", with decimal points in any locale. */
static inline PositionText position_text(Vec3 position)
{
    PositionText place;

    /* Adding zero drops the sign of a negative zero. */
    g_snprintf(place.text, sizeof place.text, "(%s, %s, %s)", text_of_number(position.x + 0.0).text,
               text_of_number(position.y + 0.0).text, text_of_number(position.z + 0.0).text);
    return place;
}
