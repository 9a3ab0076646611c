/* Edges, curved geometry and CAD tags on the ranks' shares of a mesh. Each rank also makes the whole, to
 * compare. */
#include "base/parallel.h"
#include "mesh/parallel/domain_edges.h"
#include "mesh_support.h"

static void check_identity(const Mesh *whole, const Domain *domain, const DomainEdges *shared)
{
    g_autoptr(Edges) all = edges_new(whole);
    g_autofree double *owners = g_new0(double, all->count);

    g_assert_cmpint(domain->size.total_points, ==, whole->point_count);
    for (int point = 0; point < domain->mesh->point_count; point++)
        g_assert_cmpfloat(
            vec_norm(vec_sub(domain->mesh->points[point], whole->points[domain->point_id[point]])), ==, 0.0);
    g_assert_cmpint(shared->total, ==, all->count);
    for (int edge = 0; edge < shared->used; edge++) {
        for (int k = 0; k < 2; k++)
            g_assert_cmpint(domain->point_id[shared->edges->ends[edge][k]], ==,
                            all->ends[shared->id[edge]][k]);
        g_assert_cmpint(shared->origin[edge].rank == parallel_rank(), ==, edge < shared->owned);
        owners[shared->id[edge]] += edge < shared->owned;
    }
    parallel_sum_each(owners, all->count);
    for (int edge = 0; edge < all->count; edge++)
        g_assert_cmpfloat(owners[edge], ==, 1.0);
}

/* Through the halo, each edge learns its id and how many cells of the whole it has. */
static void check_halo(const Mesh *whole, const Domain *domain, const DomainEdges *shared)
{
    g_autoptr(Edges) all = edges_new(whole);
    Adjacency edge_cells = adjacency_transpose(&all->cell_edges, all->count);
    const Adjacency *cell_edges = &shared->edges->cell_edges;
    g_autofree double(*values)[2] = g_malloc0_n(shared->used + 1, sizeof *values);

    for (int k = 0; k < cell_edges->start[domain->size.owned_cells]; k++) {
        g_assert_cmpint(cell_edges->item[k], <, shared->used);
        values[cell_edges->item[k]][0]++;
    }
    for (int edge = 0; edge < shared->owned; edge++)
        values[edge][1] = shared->id[edge];
    halo_collect(shared->halo, values, 2);
    halo_update(shared->halo, values, 2);
    for (int edge = 0; edge < shared->used; edge++) {
        g_assert_cmpfloat(values[edge][0], ==, adjacency_size(&edge_cells, shared->id[edge]));
        g_assert_cmpfloat(values[edge][1], ==, shared->id[edge]);
    }
    adjacency_clear(&edge_cells);
}

int main(void)
{
    static const CellShape shapes[] = {SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, SHAPE_TETRAHEDRON,
                                       SHAPE_PYRAMID,  SHAPE_WEDGE,         SHAPE_HEXAHEDRON};

    parallel_start(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
        /* The smallest grids leave ranks without a cell, and the largest reach beyond the halo. */
        for (int count = 1; count <= 9; count *= 3) {
            g_autoptr(GRand) random = g_rand_new_with_seed(count);
            g_autoptr(Mesh) whole = bent_grid_mesh(shapes[i], count, random);
            g_autofree int *zones = g_new0(int, whole->cell_count);
            g_autoptr(Domain) domain = domain_distribute(whole, zones);
            g_autoptr(DomainEdges) shared = domain_edges_new(domain);

            check_identity(whole, domain, shared);
            check_halo(whole, domain, shared);
            assert_bent(domain->mesh);
        }
    }
    parallel_stop();
    return 0;
}
