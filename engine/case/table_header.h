/* What the header of a table's file says: the unit of a column, which is the time, and the axis of each. */
#pragma once

#include "base/units.h"
#include "case/table.h"

typedef struct {
    bool named;
    Unit unit;   /* SI unless it is named */
    char *doubt; /* a warning about text that may be a unit, or NULL; the caller frees it */
} HeaderUnit;

/* `given` is the unit that the case gives, or "". A header that contradicts it or the dimension is refused.
 */
bool table_header_unit(const Table *table, int column, Dimension dimension, const char *given,
                       HeaderUnit *result, GError **error);

/* The axis of each column of a vector from column 1 on: as "Fy" and "Fx" say, or else in order. */
bool table_header_axes(const Table *table, int axes[TABLE_MAX_COLUMNS], GError **error);

/* How surely a cell names the time, or the strain if the dimension is none; 0 if it does not. */
int header_abscissa_score(const char *cell, Dimension abscissa);
