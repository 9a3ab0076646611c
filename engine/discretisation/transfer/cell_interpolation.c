#include "discretisation/transfer/cell_interpolation.h"

#include "base/eigen.h"

struct CellInterpolation {
    const Domain *domain;
    int width;
    double *values; /* of all cells */
    Adjacency point_cells;

    int cell;           /* that was last asked for */
    GArray *neighbours; /* int: the cells of its zone that share a point with it */
    Tensor inverse_spread;
};

CellInterpolation *cell_interpolation_new(const Domain *domain, const void *in_cells, int width)
{
    const Mesh *mesh = domain->mesh;
    CellInterpolation *self = g_new(CellInterpolation, 1);

    *self = (CellInterpolation){domain,
                                width,
                                g_new0(double, (gsize)mesh->cell_count *width + 1),
                                adjacency_transpose(&mesh->cell_points, mesh->point_count),
                                -1,
                                g_array_new(FALSE, FALSE, sizeof(int))};
    memcpy(self->values, in_cells, sizeof(double) * width * domain->size.owned_cells);
    halo_update(domain->cell_halo, self->values, width);
    return self;
}

void cell_interpolation_free(CellInterpolation *self)
{
    adjacency_clear(&self->point_cells);
    g_array_unref(self->neighbours);
    g_free(self->values);
    g_free(self);
}

static Vec3 offset_to(const CellInterpolation *self, int other)
{
    return vec_sub(self->domain->geometry->cell_centre[other],
                   self->domain->geometry->cell_centre[self->cell]);
}

/* Across a mesh that is one cell thick the neighbours tell nothing, and the gradient is left zero. */
static Tensor pseudo_inverse(Tensor spread)
{
    const double least_spread = 0.05; /* that of one neighbour 13 degrees off the layer */
    SmallMatrix matrix = {0};
    double values[3];
    Tensor inverse = {0};

    for (int i = 0; i < 3; i++)
        memcpy(matrix.at[i], spread.at[i], sizeof spread.at[i]);

    const SmallMatrix vectors = symmetric_eigen(matrix, 3, values);
    for (int k = 0; k < 3; k++) {
        const Vec3 vector = vec3(vectors.at[k][0], vectors.at[k][1], vectors.at[k][2]);

        if (values[k] > least_spread)
            inverse = tensor_add_scaled(inverse, 1.0 / values[k], tensor_outer(vector, vector));
    }
    return inverse;
}

/* Squared misfits are weighted by 1 / d^2. A neighbour counts once for each point that it shares. */
static void go_to(CellInterpolation *self, int cell)
{
    const Domain *domain = self->domain;
    const Adjacency *corners = &domain->mesh->cell_points;
    Tensor spread = {0};

    if (cell == self->cell)
        return;
    self->cell = cell;
    g_array_set_size(self->neighbours, 0);
    for (int k = corners->start[cell]; k < corners->start[cell + 1]; k++) {
        for (int i = 0; i < adjacency_size(&self->point_cells, corners->item[k]); i++) {
            const int other = adjacency_row(&self->point_cells, corners->item[k])[i];

            if (other == cell || domain->cell[other].zone != domain->cell[cell].zone)
                continue;

            const Vec3 direction = vec_unit(offset_to(self, other));
            g_array_append_val(self->neighbours, other);
            spread = tensor_add_scaled(spread, 1.0, tensor_outer(direction, direction));
        }
    }
    self->inverse_spread = pseudo_inverse(spread);
}

static const double *values_in(const CellInterpolation *self, int cell)
{
    return self->values + (gsize)cell * self->width;
}

void cell_interpolation_add_change(CellInterpolation *self, int cell, Vec3 offset, double *values)
{
    go_to(self, cell);

    const Vec3 along = tensor_apply(self->inverse_spread, offset);
    for (guint k = 0; k < self->neighbours->len; k++) {
        const int other = g_array_index(self->neighbours, int, k);
        const Vec3 d = offset_to(self, other);
        const double weight = vec_dot(along, d) / vec_dot(d, d);

        for (int i = 0; i < self->width; i++)
            values[i] += weight * (values_in(self, other)[i] - values_in(self, cell)[i]);
    }
}

double cell_interpolation_clamp(CellInterpolation *self, int cell, int component, double value)
{
    double low = values_in(self, cell)[component], high = low;

    go_to(self, cell);
    for (guint k = 0; k < self->neighbours->len; k++) {
        const double other = values_in(self, g_array_index(self->neighbours, int, k))[component];

        low = MIN(low, other);
        high = MAX(high, other);
    }
    return CLAMP(value, low, high);
}
