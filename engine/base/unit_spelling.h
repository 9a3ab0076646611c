/* The ways in which a typed unit can be meant, each written so that UDUNITS-2 cannot mistake it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The most literal reading comes first: "W/mK" gives "(W)^1 (mK)^-1", then "(W)^1 (m)^-1 (K)^-1". `is_known`
 * says whether UDUNITS-2 knows a word. The list is empty for what is not a unit. */
GStrv unit_readings(const char *text, bool (*is_known)(const char *word));

/* Whether a word is one prefix before a unit that is used with such a prefix: "kN", "millimetre". */
bool unit_has_usual_prefix(const char *word);

/* Why a word of the text has no one size, and what to write; translated. NULL if it has no such word. */
const char *unit_advice(const char *text);
