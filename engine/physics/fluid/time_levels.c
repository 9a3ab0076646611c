#include "physics/fluid/time_levels.h"

#include "physics/fluid/motion.h"
#include "physics/fluid/turbulence/turbulence.h"

void time_level_copy(const Fluid *self, TimeLevel to, TimeLevel from)
{
    memcpy(to.cells, from.cells, self->fv->cell_count * sizeof(FlowCell));
    memcpy(to.faces, from.faces, fluid_face_count(self) * sizeof(FlowFace));
}

/* The present shape of the mesh becomes the old one; the older follows from what the faces swept. */
void time_levels_keep_shape(Fluid *self)
{
    const FvMesh *fv = self->fv;

    memcpy(self->old_volume, fv->volume, fv->local_cells * sizeof(double));
    memcpy(self->older_volume, fv->volume, fv->local_cells * sizeof(double));
    if (!self->motion)
        return;
    motion_accept(self->motion);
    for (int i = 0; i < fv->internal_count; i++) {
        self->older_volume[fv->internal_faces[i].owner] -= self->old.faces[i].swept;
        self->older_volume[fv->internal_faces[i].neighbour] += self->old.faces[i].swept;
    }
    for (int i = 0; i < fv->side_count; i++)
        self->older_volume[fv->sides[i].cell] -= self->old.faces[fv->internal_count + i].swept;
}

/* The first guess is extrapolated from the last two levels. */
void time_levels_begin_step(Fluid *self, double length)
{
    const Section *time = case_section_or_defaults(self->physics.model->problem, "time");
    const double ahead = self->last_length > 0.0 ? length / self->last_length : 0.0;
    /* PISO would not correct an overshoot; and the pressure of a sudden start has no trend. */
    const double pressure_ahead = self->algorithm == ALGORITHM_PISO || self->steps < 2 ? 0.0 : ahead;

    self->rate = backward_difference(
        length, g_str_equal(section_text(time, "scheme"), "euler") ? 0.0 : self->last_length);
    time_level_copy(self, self->now, self->old);
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        FlowCell *state = &self->now.cells[cell];

        state->u = vec_add_scaled(state->u, ahead, vec_sub(state->u, self->older.cells[cell].u));
        state->p += pressure_ahead * (state->p - self->older.cells[cell].p);
    }
    for (int face = 0; face < fluid_face_count(self); face++)
        self->now.faces[face].flux += ahead * (self->old.faces[face].flux - self->older.faces[face].flux);
}

void time_levels_end_step(Fluid *self, double length)
{
    time_level_copy(self, self->older, self->old);
    time_level_copy(self, self->old, self->now);
    self->last_length = length;
}

/* The mesh flux is the backward difference of the swept volumes, so that the space conservation law holds
 * (Thomas and Lombard, 1979; Demirdzic and Peric, 1988). */
bool time_levels_move_mesh(Fluid *self, GError **error)
{
    self->mesh_inverted = !motion_move(self->motion, self->now.faces, error);
    if (self->mesh_inverted)
        return false;
    for (int face = 0; face < fluid_face_count(self); face++)
        self->mesh_flux[face] =
            self->rate.now * self->now.faces[face].swept - self->rate.older * self->old.faces[face].swept;
    if (self->turbulence)
        turbulence_measure(self);
    return true;
}
