#include "physics/fluid/output.h"

#include "physics/fluid/boundary.h"
#include "physics/fluid/boundary_values.h"
#include "physics/fluid/forces.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/turbulence/turbulence.h"

void output_declare(Fluid *self)
{
    Physics *physics = &self->physics;

    for (const char *const *name = NAMES("velocity", "pressure", "vorticity", "wall-shear", "y-plus"); *name;
         name++)
        physics_add_field(physics, *name);
    if (self->turbulence) {
        physics_add_field(physics, "turbulent-energy");
        physics_add_field(physics, turbulence_scale_name(self->turbulence));
        physics_add_field(physics, "eddy-viscosity");
    }
    if (self->motion)
        physics_add_field(physics, "mesh-displacement");
    for (const char *const *name = NAMES("force", "pressure-force", "viscous-force", "flow-rate"); *name;
         name++)
        physics_add_total(physics, *name);
}

typedef struct {
    double *values, *trust;
} SampleWriter;

static void put(SampleWriter *writer, const double *values, int count, double factor, double trust)
{
    for (int i = 0; i < count; i++) {
        *writer->values++ = factor * values[i];
        *writer->trust++ = trust;
    }
}

/* The velocity at a place on a side, which is a given way from the side's centre. */
static Vec3 velocity_on_side(const Fluid *self, int index, Vec3 along)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const Vec3 centre = side_centre(self->fv, side);
    const Vec3 change = tensor_apply(self->derived[side->cell].grad_u, along);
    Vec3 u = side_velocity(self, index);

    if (!side_holds_velocity(side))
        return vec_add(u, side->kind == SIDE_SLIP ? side_tangential(side, change) : change);
    if (side_has_absolute_velocity(self, index))
        flow_boundary_velocity_at(self, index, vec_add_scaled(centre, 1.0 - 1e-12, along), &u, NULL);
    return u;
}

void output_sample(const Physics *physics, Place place, double *values, double *trust)
{
    const Fluid *self = (const Fluid *)physics;
    const FlowCell *state = &self->now.cells[place.cell];
    const CellDerived *derived = &self->derived[place.cell];
    const BoundaryFace *side = place.side >= 0 ? &self->fv->sides[place.side] : NULL;
    const Vec3 moved = self->motion ? motion_at(self->motion, place) : (Vec3){0};
    const Vec3 offset =
        vec_sub(place.moved ? place.position : vec_add(place.position, moved), self->fv->centre[place.cell]);
    const Vec3 along = side ? side_tangential(side, vec_sub(offset, side->offset)) : offset;
    const bool on_wall = side && side->kind == SIDE_WALL;
    const double usual = side ? TRUST_SURFACE : TRUST_INSIDE;
    SampleWriter writer;

    writer.values = values;
    writer.trust = trust;

    const Vec3 u = side ? velocity_on_side(self, place.side, along)
                        : vec_add(state->u, tensor_apply(derived->grad_u, offset));
    const double p = (side ? side_pressure(self, place.side) : state->p) + vec_dot(derived->grad_p, along);
    put(&writer, u.at, 3, 1.0, side && side_holds_velocity(side) ? TRUST_PRESCRIBED : usual);
    put(&writer, &p, 1, self->density, side && side->kind == SIDE_OPEN ? TRUST_PRESCRIBED : usual);

    const double(*g)[3] = derived->grad_u.at;
    const Vec3 vorticity = vec3(g[2][1] - g[1][2], g[0][2] - g[2][0], g[1][0] - g[0][1]);
    const Vec3 shear = on_wall ? side_wall_shear(self, place.side) : (Vec3){0};
    const double y_plus = on_wall ? side_y_plus(self, place.side) : 0.0;
    put(&writer, vorticity.at, 3, 1.0, TRUST_INSIDE);
    put(&writer, shear.at, 3, self->density, on_wall ? TRUST_PRESCRIBED : TRUST_INSIDE);
    put(&writer, &y_plus, 1, 1.0, on_wall ? TRUST_PRESCRIBED : TRUST_INSIDE);
    if (self->turbulence) {
        put(&writer, state->turbulence, 2, 1.0, TRUST_INSIDE);
        put(&writer, &derived->eddy_viscosity, 1, self->density, TRUST_INSIDE);
    }
    if (self->motion)
        put(&writer, moved.at, 3, 1.0, TRUST_INSIDE);
}

/* The radial forces on a body of revolution cancel. */
void output_total(const Physics *physics, int side, double *values)
{
    const Fluid *self = (const Fluid *)physics;
    const Vec3 force = side_total_force(self, side);
    const Vec3 pressure = side_pressure_force(self, side);

    for (int i = self->fv->space->axisymmetric; i < 3; i++) {
        values[i] = force.at[i];
        values[3 + i] = pressure.at[i];
        values[6 + i] = force.at[i] - pressure.at[i];
    }
    values[9] = fluid_relative_flux(self, self->fv->internal_count + side);
}
