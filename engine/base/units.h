/* Units as engineers type them, read with UDUNITS-2. Safe to call from any thread, in any locale. */
#pragma once

#include "base/dimension.h"
#include "base/powers.h"

#include <glib.h>
#include <stdbool.h>

/* SI value = scale * number + offset. Only a temperature has an offset. */
typedef struct {
    double scale, offset;
} Unit;

/* The expected dimension settles what "W/mK", "C" or "Mpa" mean. Blank text is the SI unit. The error
 * quotes `quoted`, the whole value that the unit is part of. */
bool unit_parse(const char *text, Dimension dimension, const char *quoted, Unit *unit, GError **error);

/* A unit of any dimension, where nothing says which is expected. One with two meanings is refused. */
bool unit_parse_any(const char *text, Unit *unit, GError **error);

bool unit_equal(Unit a, Unit b);

/* The dimension of a unit as unit_parse_any() reads it; blank text has none. False if it is no unit. */
bool unit_powers(const char *text, Powers *powers);

/* Whether the text is a unit of some dimension that a key may have, or a word such as "ton" that has no one
 * size. */
bool unit_is_familiar(const char *text);

const char *dimension_si_unit(Dimension dimension);      /* "Pa"; "" for a plain number */
const char *dimension_display_unit(Dimension dimension); /* what people use: "MPa" */
const char *dimension_name(Dimension dimension);         /* translated, with its article: "a pressure" */
const char *dimension_example(Dimension dimension);      /* "190 GPa" */
