/* From the stress at the material points to a linear field in each cell. */
#include "base/linear_fit.h"
#include "physics/solid/solid_private.h"

static inline LinearResults fit_cell(const Solid *self, int cell)
{
    const Space *space = self->space;
    const int *points = adjacency_row(&space->samples, cell);
    const LinearFit fit = linear_fit(space->point_position, points, adjacency_size(&space->samples, cell),
                                     space->dimension, (Vec3){0});
    LinearResults linear = {0};

    for (int k = 0; k < fit.count; k++) {
        const Vec3 place = space->point_position[points[k]];
        const double weight = linear_fit_weight(&fit, place, space->domain->geometry->cell_centre[cell]);
        const Vec3 slope = linear_fit_slope(&fit, place);
        const double *results = self->results + (gsize)points[k] * RESULT_WIDTH;

        for (int i = 0; i < RESULT_WIDTH; i++) {
            linear.centre[i] += weight * results[i];
            for (int j = 0; j < 3; j++)
                linear.slope[j][i] += slope.at[j] * results[i];
        }
    }
    return linear;
}

/* Least-squares slopes of the stress through the cells of the stencil; sides hold NaN. */
static void slopes_across_cells(const Space *space, int cell, const double (*at_nodes)[6], Vec3 *slopes)
{
    const int own = cell_node(space->nodes, cell);
    Tensor spread = tensor_spherical(1e-3); /* no slope along which no neighbour lies */

    for (int k = space->stencil.start[cell]; k < space->stencil.start[cell + 1]; k++) {
        const int node = space->stencil.item[k];
        const Vec3 d = vec_sub(space->nodes->position[node], space->nodes->position[own]);

        if (isnan(at_nodes[node][0]))
            continue;
        spread = tensor_add_scaled(spread, 1.0 / vec_dot(d, d), tensor_outer(d, d));
        for (int i = 0; i < 6; i++)
            slopes[i] = vec_add_scaled(slopes[i], (at_nodes[node][i] - at_nodes[own][i]) / vec_dot(d, d), d);
    }
    spread = tensor_inverse(spread);
    for (int i = 0; i < 6; i++)
        slopes[i] = tensor_apply(spread, slopes[i]);
}

/* Mean dilatation flattens the pressure within a cell, and with it the strength of a material that has
 * friction. The neighbours give the slope back. */
static void restore_slopes(Solid *self)
{
    const Space *space = self->space;
    const int cells = space->domain->size.owned_cells;
    g_autofree double(*at_nodes)[6] = g_malloc0_n(space->nodes->count + 1, sizeof *at_nodes);

    for (int side = 0; side < space->sides.owned; side++)
        at_nodes[side_node(space->nodes, side)][0] = NAN;
    for (int cell = 0; cell < cells; cell++)
        memcpy(at_nodes[cell_node(space->nodes, cell)], self->linear[cell].centre, sizeof *at_nodes);
    halo_update(space->nodes->halo, at_nodes, 6);

    for (int cell = 0; cell < cells; cell++) {
        const double lost = 1.0 - self->materials->keep[cell] * self->materials->keep[cell];
        Vec3 slopes[6] = {0};

        if (lost == 0.0)
            continue;
        slopes_across_cells(space, cell, (const double(*)[6])at_nodes, slopes);
        for (int j = 0; j < 3; j++) {
            double *own = self->linear[cell].slope[j];

            for (int i = 0; i < 6; i++) {
                if (solid_law(self, cell)->flags & LAW_FRICTIONAL)
                    own[i] = slopes[i].at[j];
                else if (i < 3)
                    own[i] += lost / 3.0 * (slopes[0].at[j] + slopes[1].at[j] + slopes[2].at[j]);
            }
        }
    }
}

/* With one point in each cell, each result is reconstructed as the displacement is. The points are the nodes.
 */
static void fit_across_cells(Solid *self)
{
    const Space *space = self->space;
    g_autofree double *at_nodes = g_new0(double, 3 * (gsize)space->nodes->owned + 1);

    for (int first = 0; first < RESULT_WIDTH; first += 3) {
        const int count = MIN(3, RESULT_WIDTH - first);

        for (gsize node = 0; node < (gsize)space->nodes->owned; node++)
            for (int i = 0; i < count; i++)
                at_nodes[node * count + i] =
                    self->results[(gsize)space->samples.item[node] * RESULT_WIDTH + first + i];

        Reconstruction *reconstruction = reconstruction_new(space, count, at_nodes);
        for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
            const Lanes *terms = reconstruction_in(reconstruction, cell)->at;

            for (int i = 0; i < count; i++) {
                self->linear[cell].centre[first + i] = terms[TERM_1][i];
                for (int j = 0; j < 3; j++)
                    self->linear[cell].slope[j][first + i] = terms[TERM_X + j][i];
            }
        }
        reconstruction_free(reconstruction);
    }
}

VECTORISED void solid_recover(Solid *self)
{
    const Domain *domain = self->space->domain;

    if (self->space->points_per_cell == 1) {
        fit_across_cells(self);
    } else {
        for (int cell = 0; cell < domain->size.owned_cells; cell++)
            self->linear[cell] = fit_cell(self, cell);
        restore_slopes(self);
    }
    halo_update(domain->facing_halo, self->linear, sizeof(LinearResults) / sizeof(double));
}
