#include "physics/fluid/coupled.h"

#include "base/parallel.h"
#include "physics/fluid/jacobian.h"

/* Far from a steady solution the passes are damped like steps in time. */
bool coupled_assemble(Fluid *self, double residual)
{
    const FvMesh *fv = self->fv;
    Damping damping = {0};
    double speeds = 0.0;

    if (self->rate.now == 0.0)
        damping = (Damping){.convective = self->turbulence ? 0.05 : 0.01,
                            .uniform = residual * self->reference_speed / domain_length(fv->domain)};
    if (!self->coupled)
        self->coupled = fv_matrix_new(fv, FV_MATRIX_SADDLE, fv->dimension + 1, self->direct, "flow_");
    for (int cell = 0; cell < fv->cell_count; cell++)
        speeds += self->assembled_rate[cell] * fv_mesh_cell_size(fv, cell);
    self->pressure_unit = parallel_sum(speeds) / fv->domain->size.total_cells;
    self->fresh_iterations = self->excess_iterations = 0;
    jacobian_fill(self, self->coupled, damping);
    return fv_matrix_assemble(self->coupled);
}

void coupled_correct(Fluid *self)
{
    FvMatrix *matrix = self->coupled;
    const int last = self->fv->dimension;

    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        double *row = matrix->right_side + (gsize)cell * matrix->width;

        for (int i = 0; i < last; i++)
            row[i] = -self->imbalance[cell].momentum.at[i];
        row[last] = -self->pressure_unit * self->imbalance[cell].mass;
    }
    fv_matrix_solve(matrix, 0.1);
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double *row = matrix->solution + (gsize)cell * matrix->width;

        for (int i = 0; i < last; i++)
            self->now.cells[cell].u.at[i] += row[i];
        self->now.cells[cell].p += self->pressure_unit * row[last];
    }
}
