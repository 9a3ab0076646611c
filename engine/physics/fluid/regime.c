#include "physics/fluid/regime.h"

#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/turbulence/wall_functions.h"

#include <glib/gi18n-lib.h>

/* The Reynolds number of the mean speed, on the hydraulic diameter of a passage or the size of a body. */
void regime_warn(Fluid *self)
{
    const FvMesh *fv = self->fv;
    double sums[3] = {0}; /* volume, its integral of speed, and the walls' area */
    double least[6] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY, INFINITY}; /* of x and -x on walls */

    if (self->turbulence && self->outer_iterations > 0)
        wall_functions_warn(self);
    if (self->warned || self->turbulence)
        return;
    for (int cell = 0; cell < fv->cell_count; cell++) {
        sums[0] += fv->volume[cell];
        sums[1] += fv->volume[cell] * vec_norm(self->now.cells[cell].u);
    }
    for (const BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++) {
        const Vec3 centre = side_centre(fv, side);

        for (int i = 0; side->kind == SIDE_WALL && i < 6; i++)
            least[i] = MIN(least[i], i < 3 ? centre.at[i] : -centre.at[i - 3]);
        sums[2] += side->kind == SIDE_WALL ? side->size : 0.0;
    }
    parallel_sum_each(sums, 3);
    parallel_min_each(least, 6);
    if (sums[2] == 0.0)
        return;

    const double diameter = 4.0 * sums[0] / sums[2];
    const double extent = vec_norm(vec3(least[0] + least[3], least[1] + least[4], least[2] + least[5]));
    const double reynolds = sums[1] / sums[0] * MIN(diameter, extent) / self->viscosity;
    self->warned = flow_is_probably_turbulent(reynolds, diameter < extent);
    if (self->warned)
        model_warn(self->physics.model,
                   _("the Reynolds number is about %s, on a length of %s m, so the real flow is probably "
                     "turbulent; this run is laminar. Consider turbulence = k-omega-sst in [fluid]"),
                   text_of_number(100.0 * round(reynolds / 100.0)).text,
                   text_of_number(MIN(diameter, extent)).text);
}
