#include "physics/couplings/fluid_solid/solid_response.h"

bool coupling_solve_solid(Coupling *self, const Step *part, GError **error)
{
    self->culprit = self->solid;
    transfer_forces(self->transfer, self->fluid);
    if (!self->solid->type->solve(self->solid, part, error))
        return false;
    self->culprit = &self->physics;
    transfer_read_displacement(self->transfer, self->solid, self->solid_displacement);
    return true;
}
