/* For the schemes: the arrays of material points, and the fit to a quantity that is known at them. */
#pragma once

#include "discretisation/space.h"

void material_points_allocate(Space *space, int points_per_cell, int count);

/* SpaceType.recover and recover_linear, by least squares within a cell that has enough points for it. */
void material_points_fit(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                         double *result);
void material_points_fit_linear(const Space *space, const double *at_points, int width, double *fields);

/* SpaceType.recover, as the value at the nearest of the cell's points. */
void material_points_nearest(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                             double *result);
