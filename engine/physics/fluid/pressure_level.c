#include "physics/fluid/pressure_level.h"

#include "base/parallel.h"

void pressure_level_set(Fluid *self)
{
    const FvMesh *fv = self->fv;
    const int bodies = fv->domain->size.body_count;
    g_autofree double *sums = g_new0(double, 2 * (gsize)bodies);

    if (!memchr(self->closed, true, bodies))
        return;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        sums[fv->domain->cell[cell].body] += fv->volume[cell] * self->now.cells[cell].p;
        sums[bodies + fv->domain->cell[cell].body] += fv->volume[cell];
    }
    parallel_sum_each(sums, 2 * bodies);
    for (int cell = 0; cell < fv->cell_count; cell++) {
        const int body = fv->domain->cell[cell].body;

        if (self->closed[body])
            self->now.cells[cell].p += self->chambers[body].pressure - sums[body] / sums[bodies + body];
    }
}

void pressure_level_guess(Fluid *self)
{
    const FvMesh *fv = self->fv;
    double gravity[4] = {0}; /* its integral, and the volume */
    double level[2] = {0};   /* the integral of what the open sides prescribe beyond that, and their area */

    for (int cell = 0; cell < fv->cell_count; cell++)
        for (int i = 0; i < 4; i++)
            gravity[i] += fv->volume[cell] * (i < 3 ? self->gravity[cell].at[i] : 1.0);
    parallel_sum_each(gravity, 4);

    const Vec3 mean = vec_scale(1.0 / gravity[3], vec3(gravity[0], gravity[1], gravity[2]));
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];

        if (side->kind == SIDE_OPEN) {
            level[0] += side->size * (self->boundary[i].pressure - vec_dot(mean, side_centre(fv, side)));
            level[1] += side->size;
        }
    }
    parallel_sum_each(level, 2);
    for (int cell = 0; cell < fv->cell_count; cell++)
        self->now.cells[cell].p =
            vec_dot(mean, fv->centre[cell]) + (level[1] > 0.0 ? level[0] / level[1] : 0.0);
    pressure_level_set(self);
}
