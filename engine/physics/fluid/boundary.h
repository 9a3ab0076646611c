/* Evaluates the kernels of the fluid's conditions. */
#pragma once

#include "physics/fluid/flow.h"

/* Fills in what is prescribed on every side at the present time, and the gravity. */
bool flow_boundary_load(Fluid *self, GError **error);
/* For one side, from the section that sets its velocity or pressure. */
bool flow_boundary_load_turbulence(Fluid *self, int index, Vec3 position, Vec3 normal, GError **error);
/* At a position on a side whose velocity is prescribed. */
bool flow_boundary_velocity_at(const Fluid *self, int index, Vec3 position, Vec3 *u, GError **error);

static inline Vec3 prescribed_velocity(const ConditionEffect *effect)
{
    Vec3 u = {0};

    for (int i = 0; i < effect->constraint_count; i++)
        u = vec_add_scaled(u, effect->constraints[i].value, effect->constraints[i].direction);
    return u;
}
