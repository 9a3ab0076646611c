#include "physics/fluid/turbulence/wall_functions.h"

#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/forces.h"
#include "physics/fluid/turbulence/turbulence_private.h"

#include <glib/gi18n-lib.h>

/* Returns the law of the wall in a cell, and counts it toward the cell's mean. */
static WallCell add_wall_function(Fluid *fluid, int cell, double distance, double speed, double area)
{
    NearWall *mean = &fluid->turbulence->near_wall[cell];
    const WallCell wall = fluid->turbulence->model->wall(fluid->viscosity, distance, speed,
                                                         fluid->now.cells[cell].turbulence[0]);
    const double share = area / (mean->wall_area += area);

    mean->wall.strain = (1.0 - share) * mean->wall.strain + share * wall.strain;
    mean->wall.production = (1.0 - share) * mean->wall.production + share * wall.production;
    mean->wall.scale = (1.0 - share) * mean->wall.scale + share * wall.scale;
    return wall;
}

static void treat_wall_face(Fluid *fluid, int index)
{
    const BoundaryFace *side = &fluid->fv->sides[index];
    FlowBoundary *boundary = &fluid->boundary[index];
    WallFace *wall_face = &fluid->turbulence->wall_faces[side->cell];
    const Vec3 slip = side_tangential(side, vec_sub(fluid->now.cells[side->cell].u, boundary->velocity));
    const double speed = vec_norm(slip);
    const WallCell wall = add_wall_function(fluid, side->cell, side->depth, speed, side->size);
    const double rise = wall.strain * side->depth;

    fluid->turbulence->near_wall[side->cell].wall_weight = 1.0;
    boundary->wall_viscosity = MAX(wall.viscosity, fluid->viscosity);
    boundary->wall_slip = vec_scale(rise < speed ? 1.0 - rise / speed : 0.0, slip);
    if (side->size > wall_face->area && fv_mesh_is_simplicial(fluid->fv, side->cell))
        *wall_face = (WallFace){boundary->velocity, side->normal, side->size,
                                (fluid->fv->dimension + 1) * side->depth};
}

/* Between the triangles or tetrahedra that stand on a wall lie others that only touch it. The flow passes
 * through both in turn, so the law holds in those too, as far as the stress there is turbulent. */
static void treat_touching_cell(Fluid *fluid, int cell)
{
    const Adjacency *stencil = &fluid->fv->stencil;
    NearWall *near_wall = &fluid->turbulence->near_wall[cell];
    const double distance = near_wall->distance;

    for (int k = stencil->start[cell]; k < stencil->start[cell + 1]; k++) {
        const WallFace *wall_face = &fluid->turbulence->wall_faces[stencil->item[k]];
        const Vec3 relative = vec_sub(fluid->now.cells[cell].u, wall_face->velocity);

        if (distance < wall_face->height)
            add_wall_function(fluid, cell, distance, vec_norm(vec_cross(relative, wall_face->normal)),
                              wall_face->area);
    }

    const WallCell *wall = &near_wall->wall;
    if (near_wall->wall_area > 0.0 && wall->production > 0.0)
        near_wall->wall_weight =
            wall->production / (wall->production + fluid->viscosity * wall->strain * wall->strain);
}

void wall_functions_apply(Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    Turbulence *self = fluid->turbulence;

    for (int cell = 0; cell < fv->cell_count; cell++) {
        self->near_wall[cell].wall_area = self->near_wall[cell].wall_weight = 0.0;
        self->wall_faces[cell] = (WallFace){0};
    }
    for (int i = 0; i < fv->side_count; i++)
        if (fv->sides[i].kind == SIDE_WALL)
            treat_wall_face(fluid, i);
    halo_update(fv->domain->cell_halo, self->wall_faces, sizeof(WallFace) / sizeof(double));
    for (int cell = 0; cell < fv->cell_count; cell++)
        if (self->near_wall[cell].wall_area == 0.0 && fv_mesh_is_simplicial(fv, cell))
            treat_touching_cell(fluid, cell);
}

void wall_functions_warn(Fluid *fluid)
{
    const TurbulenceModel *model = fluid->turbulence->model;
    const double buffer_layer[] = {3.0, 20.0}; /* y+ */
    double sums[2] = {0};

    for (int i = 0; i < fluid->fv->side_count; i++) {
        if (fluid->fv->sides[i].kind == SIDE_WALL) {
            sums[0] += fluid->fv->sides[i].size * side_y_plus(fluid, i);
            sums[1] += fluid->fv->sides[i].size;
        }
    }
    parallel_sum_each(sums, 2);

    const double y_plus = sums[0] / sums[1];
    const double shown = round(10.0 * y_plus) / 10.0;
    if (fluid->warned ||
        !(y_plus < model->least_y_plus || (y_plus > buffer_layer[0] && y_plus < buffer_layer[1])))
        return;
    fluid->warned = true;
    if (y_plus < model->least_y_plus)
        model_warn(
            fluid->physics.model,
            _("the mean y+ on the walls is %s, too low for the wall functions of %s; use thicker cells "
              "there, or k-omega-sst"),
            text_of_number(shown).text, model->name);
    else
        model_warn(
            fluid->physics.model,
            _("the mean y+ on the walls is %s, where their friction can be 15%% out; use cells that bring it "
              "below %g or above %g"),
            text_of_number(shown).text, buffer_layer[0], buffer_layer[1]);
}
