#include "physics/fluid/continuity.h"

#include "physics/fluid/boundary_values.h"
#include "physics/fluid/residual.h"

static inline void set_flux(Fluid *self, int face, double carried, double pressure_defect, double rhie_chow,
                            bool keep)
{
    FlowFace *state = &self->now.faces[face];
    const double history = self->rate.old * self->old.faces[face].rhie_chow +
                           self->rate.older * self->older.faces[face].rhie_chow;

    state->rhie_chow = keep ? state->flux - carried : -rhie_chow * (pressure_defect + history);
    state->flux = carried + state->rhie_chow;
}

VECTORISED void continuity_fluxes(Fluid *self, bool keep)
{
    const FvMesh *fv = self->fv;
    const FlowCell *cells = self->now.cells;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];
        const double pressure_defect = cells[face->neighbour].p - cells[face->owner].p -
                                       vec_dot(face_pressure_gradient(self, face), face->delta);

        set_flux(self, i, vec_dot(face_velocity(self, face), face->area), face->conductance * pressure_defect,
                 rhie_chow_coefficient(self, face), keep);
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        const CellDerived *derived = &self->derived[side->cell];
        const double pressure_defect =
            side_pressure(self, i) - cells[side->cell].p - vec_dot(derived->grad_p, side->offset);

        if (side->kind == SIDE_OPEN)
            set_flux(self, fv->internal_count + i, side->size * vec_dot(side_velocity(self, i), side->normal),
                     side_conductance(side) * pressure_defect, 1.0 / (self->rate.now + derived->rate), keep);
        else
            self->now.faces[fv->internal_count + i].flux = self->boundary[i].flux;
    }
}

/* Against the flow that the mean speed would carry through the domain. */
VECTORISED double continuity_residual(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const double length = domain_length(fv->domain);
    double residual = 0.0;
    double scale = 0.0;

    for (int cell = 0; cell < fv->local_cells; cell++)
        self->imbalance[cell].mass = 0.0;
    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        self->imbalance[face->owner].mass += self->now.faces[i].flux;
        self->imbalance[face->neighbour].mass -= self->now.faces[i].flux;
        if (face->owner < fv->cell_count)
            scale += PRESSURE_ROUNDING / self->tolerance * fabs(self->now.cells[face->owner].p) *
                     face->conductance * rhie_chow_coefficient(self, face);
    }
    for (int i = 0; i < fv->side_count; i++)
        self->imbalance[fv->sides[i].cell].mass += self->now.faces[fv->internal_count + i].flux;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        residual += fabs(self->imbalance[cell].mass);
        scale += fv->volume[cell] * vec_norm(self->now.cells[cell].u) / length;
    }
    return relative_residual(residual, scale);
}
