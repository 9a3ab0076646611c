/* The mean pressures of the fluid's chambers are unknowns of the iteration too. They follow the points in the
 * interface's vectors, each as the displacement that it gives to the chamber's walls; the solid's
 * displacement adds the way that those walls are short of holding the fluid. */
#pragma once

#include "physics/couplings/fluid_solid/partitioned.h"

/* Gives the fluid the pressures of fluid_displacement. */
void coupling_set_chamber_pressures(const Coupling *self);
/* After both sides have been solved: finds the compliances anew; fills the rest of solid_displacement. */
bool coupling_measure_chambers(Coupling *self, const Step *part, GError **error);
void coupling_update_chambers(const Coupling *self);
