/* The heat of another mesh. */
#include "discretisation/transfer/remap.h"
#include "model/diffusion.h"
#include "physics/heat/heat.h"

static void map_content(Diffusion *self, const Diffusion *old, const Remap *remap, const double *from,
                        double *to)
{
    g_autofree double *temperature = g_new0(double, remap->from->point_count + 1);

    for (int point = 0; point < remap->from->point_count; point++)
        temperature[point] = from[point] / old->capacity[point];
    remap_conserved(remap, temperature, old->capacity, to, self->capacity);
    for (int point = 0; point < remap->to->point_count; point++)
        to[point] *= self->capacity[point];
}

/* The capacity may jump within a material, and the content with it. The temperature does not, and so is what
 * is interpolated. */
bool heat_adopt(Physics *physics, Physics *other, const Remap *remap, double time G_GNUC_UNUSED,
                GError **error G_GNUC_UNUSED)
{
    Diffusion *self = (Diffusion *)physics;
    const Diffusion *old = (const Diffusion *)other;

    if (physics->model->transient) {
        map_content(self, old, remap, old->old_content, self->old_content);
        map_content(self, old, remap, old->older_content, self->older_content);
    }
    diffusion_resume(physics);
    return true;
}
