#include "physics/fluid/jacobian.h"

#include "physics/fluid/boundary_values.h"

/* Adds a I + b n n to the momentum part of a block. */
static void add_momentum(const FvMatrix *matrix, double *block, double a, double b, Vec3 n)
{
    for (int i = 0; i < matrix->fv->dimension; i++) {
        block[i * matrix->width + i] += a;
        for (int j = 0; b != 0.0 && j < matrix->fv->dimension; j++)
            block[i * matrix->width + j] += b * n.at[i] * n.at[j];
    }
}

/* Adds the derivatives of momentum by the pressure, of mass by the velocity, and of mass by the pressure. */
static void add_coupling(const Fluid *self, const FvMatrix *matrix, double *block, Vec3 force, Vec3 flux,
                         double laplacian)
{
    const int last = self->fv->dimension;
    const double unit = self->pressure_unit;

    if (matrix->width == last)
        return;
    for (int i = 0; i < last; i++) {
        block[i * matrix->width + last] += unit * force.at[i];
        block[last * matrix->width + i] += unit * flux.at[i];
    }
    block[last * matrix->width + last] += unit * unit * laplacian;
}

static void add_face_end(const Fluid *self, FvMatrix *matrix, int index, bool from_owner)
{
    const InternalFace *face = &self->fv->internal_faces[index];
    const int cell = from_owner ? face->owner : face->neighbour;
    const double sign = from_owner ? 1.0 : -1.0;
    const double far_weight = from_owner ? 1.0 - face->weight : face->weight;
    const double leaving = sign * fluid_relative_flux(self, index);
    const double viscosity = fluid_face_viscosity(self, face);
    const double upwinding = face_upwinding(face, leaving, viscosity);
    const double coefficient = viscosity * face->conductance - (1.0 - upwinding) * far_weight * leaving -
                               upwinding * MIN(leaving, 0.0);
    const double laplacian = face->conductance * rhie_chow_coefficient(self, face);
    const Vec3 force = vec_scale(sign * far_weight * self->fv->revolution[cell], face->plane_area);
    double *own = fv_matrix_block(matrix, matrix->diagonal, cell);
    double *far = fv_matrix_block(matrix, from_owner ? matrix->upper : matrix->lower, index);

    add_momentum(matrix, own, MAX(coefficient, 0.0), 0.0, force);
    add_momentum(matrix, far, -MAX(coefficient, 0.0), 0.0, force);
    add_coupling(self, matrix, own, vec_scale(-1.0, force), vec_scale(sign * (1.0 - far_weight), face->area),
                 laplacian);
    add_coupling(self, matrix, far, force, vec_scale(sign * far_weight, face->area), -laplacian);
}

/* Returns what the side adds to the diagonal in every direction. */
static double add_side(const Fluid *self, FvMatrix *matrix, int index)
{
    /* The parabola at a wall is steeper than the straight line. */
    const double steepening = self->turbulence ? 1.0 : 1.5;
    const BoundaryFace *side = &self->fv->sides[index];
    const double entering = MAX(-fluid_relative_flux(self, self->fv->internal_count + index), 0.0);
    const double friction = side_viscosity(self, index) * side_conductance(side);
    double *block = fv_matrix_block(matrix, matrix->diagonal, side->cell);

    if (side_holds_velocity(side)) {
        add_momentum(matrix, block, steepening * friction + entering, 0.0, side->normal);
        return steepening * friction + entering;
    }
    if (side->kind == SIDE_SLIP) {
        add_momentum(matrix, block, 0.0, friction, side->normal);
        return 0.0;
    }
    add_momentum(matrix, block, entering, (self->boundary[index].backflow_loss - 1.0) * entering,
                 side->normal);
    add_coupling(self, matrix, block, vec_scale(-self->fv->revolution[side->cell], side->plane_area),
                 vec_scale(side->size, side->normal),
                 side_conductance(side) / (self->rate.now + self->derived[side->cell].rate));
    return 0.0;
}

void jacobian_fill(Fluid *self, FvMatrix *matrix, Damping damping)
{
    const FvMesh *fv = self->fv;

    fv_matrix_clear(matrix);
    for (int i = 0; i < fv->internal_count; i++) {
        add_face_end(self, matrix, i, true);
        add_face_end(self, matrix, i, false);
    }
    memset(self->inverse_diagonal, 0, fv->cell_count * sizeof(double));
    for (int i = 0; i < fv->side_count; i++)
        self->inverse_diagonal[fv->sides[i].cell] += add_side(self, matrix, i);

    for (int cell = 0; cell < fv->cell_count; cell++) {
        const CellDerived *derived = &self->derived[cell];
        const double inertia = fv->volume[cell] * (self->rate.now + damping.uniform +
                                                   damping.convective * derived->convection_rate +
                                                   damping.total * derived->rate);
        double *block = fv_matrix_block(matrix, matrix->diagonal, cell);

        add_momentum(matrix, block, inertia, 0.0, (Vec3){0});
        self->inverse_diagonal[cell] = fv->volume[cell] / (self->inverse_diagonal[cell] + inertia);
        if (fv->space->axisymmetric)
            block[0] += (uniform_viscosity(self) + 2.0 * varying_viscosity(self, cell)) * fv->volume[cell] /
                        pow(fv->centre[cell].x, 2.0);
    }
    /* The fluxes of a closed body add up to nothing, so a leak from one cell only fixes the level. */
    for (int body = 0; matrix->width > fv->dimension && body < fv->domain->size.body_count; body++)
        if (self->pinned_cell[body] >= 0)
            fv_matrix_block(matrix, matrix->diagonal,
                            self->pinned_cell[body])[matrix->width * matrix->width - 1] *= 2.0;
}
