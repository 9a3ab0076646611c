#include "physics/fluid/resolution.h"

#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/boundary_values.h"
#include "physics/fluid/momentum.h"

#include <glib/gi18n-lib.h>

static void warn_of_numerical_dissipation(Fluid *self)
{
    const double dissipation_limit = 0.1; /* the flow is then that of a Reynolds number a tenth lower */
    const double ratio = momentum_numerical_dissipation(self);

    if (ratio > dissipation_limit)
        model_warn(
            self->physics.model,
            _("the mesh is too coarse for this flow: it damps the flow by %s%% on top of the viscosity; "
              "refine it, or run a mesh study"),
            text_of_number(round(100.0 * ratio)).text);
}

/* Only viscosity fixes the profile that enters at a given pressure, and the convection's error competes with
 * it. Returns the mean Reynolds number of such triangles or tetrahedra, counting other inflow as zero. */
static double open_inlet_reynolds(const Fluid *self)
{
    const FvMesh *fv = self->fv;
    double sums[2] = {0};

    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const double entering = MAX(-fluid_relative_flux(self, fv->internal_count + i), 0.0);
        const double width = pow(vec_norm(side->plane_area), 1.0 / (fv->dimension - 1));

        sums[1] += entering;
        if (entering > 0.0 && side->kind == SIDE_OPEN && fv_mesh_is_simplicial(fv, side->cell))
            sums[0] += (1.0 - self->boundary[i].backflow_loss) * entering * entering / side->size * width /
                       side_viscosity(self, i);
    }
    parallel_sum_each(sums, 2);
    return sums[1] > 0.0 ? sums[0] / sums[1] : 0.0;
}

void resolution_warn_of_inlet(Fluid *self)
{
    const double cell_reynolds_limit = 10.0;
    const bool early = self->physics.model->transient &&
                       self->time * self->reference_speed < domain_length(self->fv->domain);

    if (self->warned_of_inlet || early || !(open_inlet_reynolds(self) > cell_reynolds_limit))
        return;
    self->warned_of_inlet = true;

    bool has_inlet = false;
    for (int i = 0; i < self->fv->side_count; i++)
        has_inlet |= self->fv->sides[i].kind == SIDE_INLET && self->boundary[i].flux < 0.0;
    model_warn(self->physics.model, "%s",
               parallel_any(has_inlet)
                   ? _("fast flow enters through a pressure boundary on triangles or tetrahedra, which "
                       "leaves its profile uncertain; if it is reversed flow at an outlet, move the outlet "
                       "further downstream, or refine the mesh there")
                   : _("fast flow enters at a given pressure through triangles or tetrahedra, which leaves "
                       "its profile "
                       "and rate uncertain; give the inlet a flow-rate or a velocity, or refine the mesh"));
}

void resolution_warn(Fluid *self)
{
    resolution_warn_of_inlet(self);
    if (!self->turbulence && !self->physics.model->transient)
        warn_of_numerical_dissipation(self);
}
