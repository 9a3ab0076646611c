/* A field that has one value in each cell, anywhere in that cell. */
#pragma once

#include "discretisation/transfer/location.h"

typedef struct CellInterpolation CellInterpolation;

/* Collective. Copies width doubles for each owned cell. */
CellInterpolation *cell_interpolation_new(const Domain *domain, const void *in_cells, int width);
void cell_interpolation_free(CellInterpolation *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CellInterpolation, cell_interpolation_free)

/* Adds the change over an offset, by the least-squares gradient in an owned cell: exact for a linear field.
 */
void cell_interpolation_add_change(CellInterpolation *self, int cell, Vec3 offset, double *values);
/* Keeps one component within the range of the cell and its neighbours. */
double cell_interpolation_clamp(CellInterpolation *self, int cell, int component, double value);
