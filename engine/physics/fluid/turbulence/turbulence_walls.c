/* The law of the wall in the cells beside it. */
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/turbulence/turbulence_private.h"

#include <glib/gi18n-lib.h>

/* Returns the law of the wall in a cell, and counts it toward the cell's mean. */
static WallCell meet_wall(Fluid *fluid, int cell, double distance, double speed, double area)
{
    Surroundings *mean = &fluid->turbulence->surroundings[cell];
    const WallCell wall = fluid->turbulence->model->wall(fluid->viscosity, distance, speed,
                                                         fluid->now.cells[cell].turbulence[0]);
    const double share = area / (mean->wall_area += area);

    mean->wall.strain = (1.0 - share) * mean->wall.strain + share * wall.strain;
    mean->wall.production = (1.0 - share) * mean->wall.production + share * wall.production;
    mean->wall.scale = (1.0 - share) * mean->wall.scale + share * wall.scale;
    return wall;
}

static void meet_side(Fluid *fluid, int index)
{
    const Side *side = &fluid->grid->sides[index];
    FlowBoundary *condition = &fluid->conditions[index];
    Footing *footing = &fluid->turbulence->footings[side->cell];
    const Vec3 slip = side_tangential(side, vec_sub(fluid->now.cells[side->cell].u, condition->velocity));
    const double speed = vec_norm(slip);
    const WallCell wall = meet_wall(fluid, side->cell, side->depth, speed, side->size);
    const double rise = wall.strain * side->depth;

    fluid->turbulence->surroundings[side->cell].sway = 1.0;
    condition->wall_viscosity = MAX(wall.viscosity, fluid->viscosity);
    condition->wall_slip = vec_scale(rise < speed ? 1.0 - rise / speed : 0.0, slip);
    if (side->size > footing->area && grid_has_few_faces(fluid->grid, side->cell))
        *footing = (Footing){condition->velocity, side->normal, side->size,
                             (fluid->grid->dimension + 1) * side->depth};
}

/* Between the triangles or tetrahedra that stand on a wall lie others that only touch it. The flow passes
 * through both in turn, so the law holds in those too, as far as the stress there is turbulent. */
static void meet_between(Fluid *fluid, int cell)
{
    const Adjacency *stencil = &fluid->grid->stencil;
    Surroundings *surroundings = &fluid->turbulence->surroundings[cell];
    const double distance = surroundings->distance;

    for (int k = stencil->start[cell]; k < stencil->start[cell + 1]; k++) {
        const Footing *footing = &fluid->turbulence->footings[stencil->item[k]];
        const Vec3 relative = vec_sub(fluid->now.cells[cell].u, footing->velocity);

        if (distance < footing->height)
            meet_wall(fluid, cell, distance, vec_norm(vec_cross(relative, footing->normal)), footing->area);
    }

    const WallCell *wall = &surroundings->wall;
    if (surroundings->wall_area > 0.0 && wall->production > 0.0)
        surroundings->sway =
            wall->production / (wall->production + fluid->viscosity * wall->strain * wall->strain);
}

void turbulence_meet_walls(Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    Turbulence *self = fluid->turbulence;

    for (int cell = 0; cell < grid->cell_count; cell++) {
        self->surroundings[cell].wall_area = self->surroundings[cell].sway = 0.0;
        self->footings[cell] = (Footing){0};
    }
    for (int i = 0; i < grid->side_count; i++)
        if (grid->sides[i].kind == SIDE_WALL)
            meet_side(fluid, i);
    halo_update(grid->domain->cell_halo, self->footings, sizeof(Footing) / sizeof(double));
    for (int cell = 0; cell < grid->cell_count; cell++)
        if (self->surroundings[cell].wall_area == 0.0 && grid_has_few_faces(grid, cell))
            meet_between(fluid, cell);
}

void turbulence_warn(Fluid *fluid)
{
    const TurbulenceModel *model = fluid->turbulence->model;
    const double buffer_layer[] = {3.0, 20.0}; /* y+ */
    double sums[2] = {0};

    for (int i = 0; i < fluid->grid->side_count; i++) {
        if (fluid->grid->sides[i].kind == SIDE_WALL) {
            sums[0] += fluid->grid->sides[i].size * output_y_plus(fluid, i);
            sums[1] += fluid->grid->sides[i].size;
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
