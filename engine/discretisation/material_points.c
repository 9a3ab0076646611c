#include "discretisation/material_points.h"

#include "base/linear_fit.h"
#include "mesh/search/distance.h"

void material_points_allocate(Space *space, int points_per_cell, int count)
{
    space->points_per_cell = points_per_cell;
    space->point_count = count;
    space->point_position = g_new0(Vec3, count + 1);
    space->point_cell = g_new0(int, count + 1);
    space->point_volume = g_new0(double, (gsize)points_per_cell * space->domain->size.owned_cells + 1);
}

static inline LinearFit fit_of_cell(const Space *space, int cell)
{
    return linear_fit(space->point_position, adjacency_row(&space->samples, cell),
                      adjacency_size(&space->samples, cell), space->dimension, (Vec3){0});
}

void material_points_fit(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                         double *result)
{
    const int *points = adjacency_row(&space->samples, cell);
    const LinearFit fit = fit_of_cell(space, cell);

    memset(result, 0, width * sizeof(double));
    for (int k = 0; k < fit.count; k++) {
        const double weight = linear_fit_weight(&fit, space->point_position[points[k]], position);

        for (int i = 0; i < width; i++)
            result[i] += weight * at_points[(gsize)points[k] * width + i];
    }
}

VECTORISED void material_points_fit_linear(const Space *space, const double *at_points, int width,
                                           double *fields)
{
    for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
        const int *points = adjacency_row(&space->samples, cell);
        const LinearFit fit = fit_of_cell(space, cell);
        double *restrict field = fields + 4 * (gsize)width * cell;

        memset(field, 0, 4 * (gsize)width * sizeof(double));
        for (int k = 0; k < fit.count; k++) {
            const Vec3 place = space->point_position[points[k]];
            const double weight = linear_fit_weight(&fit, place, space->domain->geometry->cell_centre[cell]);
            const Vec3 slope = linear_fit_slope(&fit, place);
            const double *values = at_points + (gsize)points[k] * width;

            for (int i = 0; i < width; i++) {
                field[i] += weight * values[i];
                for (int j = 0; j < 3; j++)
                    field[(j + 1) * width + i] += slope.at[j] * values[i];
            }
        }
    }
}

static gsize nearest_point(const Space *space, int cell, Vec3 position)
{
    const int *points = adjacency_row(&space->samples, cell);
    int nearest = points[0];

    for (int k = 1; k < adjacency_size(&space->samples, cell); k++)
        if (vec_distance(space->point_position[points[k]], position) <
            vec_distance(space->point_position[nearest], position))
            nearest = points[k];
    return nearest;
}

void material_points_nearest(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                             double *result)
{
    memcpy(result, at_points + nearest_point(space, cell, position) * width, width * sizeof(double));
}
