/* Carries forces from the fluid to the solid, and displacements back. The interface's displacement is one
 * vector, the same on every rank: the components of its points, end to end. All is collective. */
#pragma once

#include "model/physics.h"
#include "physics/couplings/fluid_solid/interface.h"

typedef struct Transfer Transfer;

/* Only rank 0's interface counts; the others' are filled from it. Sets the models' wetted members, so it
 * comes before their physics. With no moving, the fluid takes the solid for a fixed wall. */
Transfer *transfer_new(Interface *interface, Model *fluid, Model *solid, bool moving);
void transfer_free(Transfer *self);

/* Not collective. */
int transfer_size(const Transfer *self);
/* Not collective. Gives the fluid's mesh its boundary, for the next load. */
void transfer_displace(const Transfer *self, const double *displacement);

/* Gives the solid the forces of the fluid's last solution, for its next solve. */
void transfer_forces(const Transfer *self, const Physics *fluid);
/* Of the solid's last solution. */
void transfer_read_displacement(Transfer *self, Physics *solid, double *displacement);
