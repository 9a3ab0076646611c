#include "physics/fluid/state.h"

/* Adds a I + b n n to the momentum part of a block. */
static void add_momentum(const System *system, double *block, double a, double b, Vec3 n)
{
    for (int i = 0; i < system->grid->dimension; i++) {
        block[i * system->width + i] += a;
        for (int j = 0; b != 0.0 && j < system->grid->dimension; j++)
            block[i * system->width + j] += b * n.at[i] * n.at[j];
    }
}

/* Adds the derivatives of momentum by the pressure, of mass by the velocity, and of mass by the pressure. */
static void add_coupling(const Fluid *self, const System *system, double *block, Vec3 force, Vec3 flux,
                         double leak)
{
    const int last = self->grid->dimension;
    const double unit = self->pressure_unit;

    if (system->width == last)
        return;
    for (int i = 0; i < last; i++) {
        block[i * system->width + last] += unit * force.at[i];
        block[last * system->width + i] += unit * flux.at[i];
    }
    block[last * system->width + last] += unit * unit * leak;
}

static void add_link_end(const Fluid *self, System *system, int index, bool from_owner)
{
    const Link *link = &self->grid->links[index];
    const int cell = from_owner ? link->owner : link->neighbour;
    const double sign = from_owner ? 1.0 : -1.0;
    const double far_share = from_owner ? 1.0 - link->share : link->share;
    const double leaving = sign * fluid_passing(self, index);
    const double viscosity = fluid_link_viscosity(self, link);
    const double upwinding = link_upwinding(link, leaving, viscosity);
    const double pull = viscosity * link->conductance - (1.0 - upwinding) * far_share * leaving -
                        upwinding * MIN(leaving, 0.0);
    const double leak = link->conductance * fluid_link_smoothing(self, link);
    const Vec3 force = vec_scale(sign * far_share * self->grid->revolution[cell], link->plane_area);
    double *own = system_block(system, system->diagonal, cell);
    double *far = system_block(system, from_owner ? system->upper : system->lower, index);

    add_momentum(system, own, MAX(pull, 0.0), 0.0, force);
    add_momentum(system, far, -MAX(pull, 0.0), 0.0, force);
    add_coupling(self, system, own, vec_scale(-1.0, force), vec_scale(sign * (1.0 - far_share), link->area),
                 leak);
    add_coupling(self, system, far, force, vec_scale(sign * far_share, link->area), -leak);
}

/* Returns what the side adds to the diagonal in every direction. */
static double add_side(const Fluid *self, System *system, int index)
{
    /* The parabola at a wall is steeper than the straight line. */
    const double steepening = self->turbulence ? 1.0 : 1.5;
    const Side *side = &self->grid->sides[index];
    const double entering = MAX(-fluid_passing(self, self->grid->link_count + index), 0.0);
    const double friction = side_viscosity(self, index) * side_conductance(side);
    double *block = system_block(system, system->diagonal, side->cell);

    if (side_holds_velocity(side)) {
        add_momentum(system, block, steepening * friction + entering, 0.0, side->normal);
        return steepening * friction + entering;
    }
    if (side->kind == SIDE_SLIP) {
        add_momentum(system, block, 0.0, friction, side->normal);
        return 0.0;
    }
    add_momentum(system, block, entering, (self->conditions[index].backflow_loss - 1.0) * entering,
                 side->normal);
    add_coupling(self, system, block, vec_scale(-self->grid->revolution[side->cell], side->plane_area),
                 vec_scale(side->size, side->normal),
                 side_conductance(side) / (self->rate.now + self->derived[side->cell].rate));
    return 0.0;
}

void jacobian_fill(Fluid *self, System *system, Damping damping)
{
    const Grid *grid = self->grid;

    system_clear(system);
    for (int i = 0; i < grid->link_count; i++) {
        add_link_end(self, system, i, true);
        add_link_end(self, system, i, false);
    }
    memset(self->mobility, 0, grid->cell_count * sizeof(double));
    for (int i = 0; i < grid->side_count; i++)
        self->mobility[grid->sides[i].cell] += add_side(self, system, i);

    for (int cell = 0; cell < grid->cell_count; cell++) {
        const CellDerived *derived = &self->derived[cell];
        const double inertia =
            grid->volume[cell] * (self->rate.now + damping.uniform + damping.sweep * derived->sweep_rate +
                                  damping.total * derived->rate);
        double *block = system_block(system, system->diagonal, cell);

        add_momentum(system, block, inertia, 0.0, (Vec3){0});
        self->mobility[cell] = grid->volume[cell] / (self->mobility[cell] + inertia);
        if (grid->space->axisymmetric)
            block[0] += (self->viscosity + 2.0 * derived->eddy_viscosity) * grid->volume[cell] /
                        pow(grid->centre[cell].x, 2.0);
    }
    /* The fluxes of a closed body add up to nothing, so a leak from one cell only fixes the level. */
    for (int body = 0; system->width > grid->dimension && body < grid->domain->size.body_count; body++)
        if (self->pinned_cell[body] >= 0)
            system_block(system, system->diagonal,
                         self->pinned_cell[body])[system->width * system->width - 1] *= 2.0;
}
