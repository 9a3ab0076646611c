#include "discretisation/quadratic/quadratic_fit.h"

#include "base/memory.h"
#include "discretisation/finite_volume/stencil.h"

enum {
    TERM_LIMIT = TERM_COUNT - 1
};

/* A term is the product of two coordinates; axis 3 stands for 1. Linear terms come first, so that they
 * are never the ones dropped. */
typedef struct {
    int count;
    int axes[TERM_LIMIT][2];
} Basis;

static const Basis plane_basis = {5, {{0, 3}, {1, 3}, {0, 0}, {1, 1}, {0, 1}}};
static const Basis space_basis = {9,
                                  {{0, 3}, {1, 3}, {2, 3}, {0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

/* The Cholesky factor of the normal equations, with reciprocals on its diagonal; zero for a dropped term. */
typedef struct {
    double at[TERM_LIMIT][TERM_LIMIT];
    double weakest; /* the least share of a term that the earlier ones do not explain */
} Factor;

Tensor moments_root(Tensor moments, int dimension)
{
    Tensor root = tensor_spherical(1.0);

    for (int j = 0; j < dimension; j++) {
        for (int i = j; i < dimension; i++) {
            double rest = moments.at[i][j];

            for (int k = 0; k < j; k++)
                rest -= root.at[i][k] * root.at[j][k];
            root.at[i][j] = i == j ? sqrt(rest) : rest / root.at[j][j];
        }
    }
    return root;
}

static Tensor cell_metric(const Space *space, const Tensor *moments, int cell)
{
    const Mesh *mesh = space->domain->mesh;
    Tensor sum = moments[cell];

    for (int k = 0; k < adjacency_size(&mesh->cell_faces, cell); k++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[k];

        if (!space->domain->face_ends_zone[face])
            sum = tensor_add_scaled(sum, 1.0, moments[mesh_across(mesh, face, cell)]);
    }
    return tensor_inverse(moments_root(sum, space->dimension));
}

/* The terms at a node, times the root of its weight 1 / d^4. */
static void weighted_terms(const Basis *basis, const StencilEntry *entry, double *terms)
{
    const double coordinates[4] = {entry->offset.x, entry->offset.y, entry->offset.z, 1.0};
    const double weight = 1.0 / entry->distance_squared;

    for (int i = 0; i < basis->count; i++)
        terms[i] = weight * coordinates[basis->axes[i][0]] * coordinates[basis->axes[i][1]];
}

static Factor factorise(const Basis *basis, const StencilEntry *entries, int count)
{
    const double negligible = 1e-6;
    Factor factor = {.weakest = 1.0};
    double largest = 0.0; /* of the quadratic terms' diagonal entries */

    for (int k = 0; k < count; k++) {
        double terms[TERM_LIMIT] = {0};

        weighted_terms(basis, &entries[k], terms);
        for (int i = 0; i < basis->count; i++)
            for (int j = 0; j <= i; j++)
                factor.at[i][j] += terms[i] * terms[j];
    }
    for (int j = 0; j < basis->count; j++)
        if (basis->axes[j][1] != 3)
            largest = MAX(largest, factor.at[j][j]);

    for (int j = 0; j < basis->count; j++) {
        for (int i = j; i < basis->count; i++)
            for (int k = 0; k < j; k++)
                factor.at[i][j] -= factor.at[i][k] * factor.at[j][k];

        const double share = basis->axes[j][1] == 3 ? 1.0 : factor.at[j][j] / largest;
        factor.weakest = MIN(factor.weakest, share);
        factor.at[j][j] = share > negligible ? 1.0 / sqrt(factor.at[j][j]) : 0.0;
        for (int i = j + 1; i < basis->count; i++)
            factor.at[i][j] *= factor.at[j][j];
    }
    return factor;
}

static void solve(const Factor *factor, int size, double *x)
{
    for (int i = 0; i < size; i++) {
        for (int k = 0; k < i; k++)
            x[i] -= factor->at[i][k] * x[k];
        x[i] *= factor->at[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int k = i + 1; k < size; k++)
            x[i] -= factor->at[k][i] * x[k];
        x[i] *= factor->at[i][i];
    }
}

/* Each term of the basis, which is in the metric's coordinates, as a polynomial in the true offset. */
static void expand_terms(const Basis *basis, Tensor metric, FitWeights *terms)
{
    for (int i = 0; i < basis->count; i++) {
        const Vec3 a = tensor_row(metric, basis->axes[i][0]);

        if (basis->axes[i][1] == 3) {
            terms[i] = (FitWeights){{a.x, a.y, a.z}};
            continue;
        }

        const Vec3 b = tensor_row(metric, basis->axes[i][1]);
        terms[i] = (FitWeights){{0.0, 0.0, 0.0, a.x * b.x, a.y * b.y, a.z * b.z, a.x * b.y + a.y * b.x,
                                 a.y * b.z + a.z * b.y, a.x * b.z + a.z * b.x}};
    }
}

static inline void fit_cell(int d, StencilFinder *finder, int cell, Tensor metric, GArray *nodes,
                            GArray *weights)
{
    const double barely_determined = 1e-3;
    const Basis *basis = d == 3 ? &space_basis : &plane_basis;
    FitWeights expanded[TERM_LIMIT];
    double response[TERM_LIMIT][TERM_LIMIT]; /* of each true term to the weighted terms at a node */
    int count = 0;
    const StencilEntry *entries = stencil_find(finder, cell, metric, false, &count);
    Factor factor = factorise(basis, entries, count);

    if (count < (d == 3 ? 18 : 8) || factor.weakest < barely_determined) {
        entries = stencil_find(finder, cell, metric, true, &count);
        factor = factorise(basis, entries, count);
    }

    expand_terms(basis, metric, expanded);
    for (int j = 0; j < basis->count; j++) {
        for (int i = 0; i < basis->count; i++)
            response[j][i] = expanded[i].at[varying_term(d, j) - TERM_X];
        solve(&factor, basis->count, response[j]);
    }

    const guint first = nodes->len;
    g_array_set_size(nodes, first + count);
    g_array_set_size(weights, nodes->len * basis->count);
    for (int k = 0; k < count; k++) {
        double *own = &g_array_index(weights, double, (gsize)(first + k) * basis->count);
        double terms[TERM_LIMIT] = {0};

        g_array_index(nodes, int, first + k) = entries[k].node;
        weighted_terms(basis, &entries[k], terms);
        for (int j = 0; j < basis->count; j++) {
            double sum = 0.0;

            for (int i = 0; i < basis->count; i++)
                sum += response[j][i] * terms[i];
            own[j] = sum / entries[k].distance_squared;
        }
    }
}

VECTORISED static void fit_any_cell(const Space *space, StencilFinder *finder, int cell, Tensor metric,
                                    GArray *nodes, GArray *weights)
{
    WITH_DIMENSION(space->dimension, fit_cell, finder, cell, metric, nodes, weights);
}

double *quadratic_fit(Space *space, const Tensor *moments)
{
    const int cells = space->domain->size.owned_cells;
    g_autoptr(StencilFinder) finder = stencil_finder_new(space);
    const gsize items = (gsize)cells * (space->dimension == 3 ? 36 : 16); /* a little over the usual */
    GArray *nodes = memory_large_array(items, sizeof(int));
    GArray *weights = memory_large_array(items * varying_terms(space->dimension), sizeof(double));
    int *start = g_new0(int, cells + 1);

    for (int cell = 0; cell < cells; cell++) {
        fit_any_cell(space, finder, cell, cell_metric(space, moments, cell), nodes, weights);
        start[cell + 1] = (int)nodes->len;
    }
    finite_volume(space)->stencil = (Adjacency){cells, start, (int *)g_array_free(nodes, FALSE)};
    return (double *)g_array_free(weights, FALSE);
}
