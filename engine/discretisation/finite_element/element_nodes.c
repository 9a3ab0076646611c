/* The numbering of the finite elements: a node at each corner and on each edge. */
#include "base/parallel.h"
#include "base/position_text.h"
#include "base/text.h"
#include "discretisation/finite_element/elements.h"
#include "mesh/parallel/domain_edges.h"

#include <glib/gi18n-lib.h>

static bool has_only_simplices(const Domain *domain, GError **error)
{
    const Mesh *mesh = domain->mesh;

    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        if (adjacency_size(&mesh->cell_points, cell) != mesh->dimension + 1 ||
            adjacency_size(&mesh->cell_faces, cell) != mesh->dimension + 1)
            return text_refuse(
                error,
                _("finite-element needs tetrahedra or triangles, and the cell at %s m is neither; "
                  "use discretisation = quadratic"),
                position_text(domain->geometry->cell_centre[cell]).text);
    return true;
}

/* A common node would pin two bodies together, which everything else takes to be separate. */
static bool bodies_share_no_point(const Domain *domain, GError **error)
{
    const Mesh *mesh = domain->mesh;
    g_autofree int *body = g_new0(int, mesh->point_count + 1); /* counted from 1 */

    for (int cell = 0; cell < mesh->cell_count; cell++) {
        for (int k = mesh->cell_points.start[cell]; k < mesh->cell_points.start[cell + 1]; k++) {
            const int point = mesh->cell_points.item[k];

            if (body[point] != 0 && body[point] != domain->cell[cell].body + 1)
                return text_refuse(
                    error,
                    _("two bodies share the mesh's point at %s m but no face, and finite-element "
                      "would pin them together there; mesh them apart, or use discretisation = quadratic"),
                    position_text(mesh->points[point]).text);
            body[point] = domain->cell[cell].body + 1;
        }
    }
    return true;
}

bool element_nodes_accept(const Domain *domain, GError **error)
{
    return parallel_agree(has_only_simplices(domain, error) && bodies_share_no_point(domain, error), error);
}

void element_corners(const Space *space, int cell, int *corners)
{
    const int *points = adjacency_row(&space->domain->mesh->cell_points, cell);
    const int *id = space->domain->point_id;

    for (int i = 0; i <= space->dimension; i++) {
        int place = 0;

        for (int j = 0; j <= space->dimension; j++)
            place += id[points[j]] < id[points[i]];
        corners[place] = points[i];
    }
}

/* The nodes run: owned points, owned edges, the other points, the other edges. */
static int point_node(const Domain *domain, const DomainEdges *edges, int point)
{
    return point < domain->size.owned_points ? point : point + edges->owned;
}

static int edge_node(const Domain *domain, const DomainEdges *edges, int edge)
{
    return edge + (edge < edges->owned ? domain->size.owned_points : domain->size.used_points);
}

static Halo *node_halo(const Domain *domain, const DomainEdges *edges, const Nodes *nodes)
{
    g_autofree Origin *origins = g_new0(Origin, nodes->count + 1);
    g_autofree int *owned_points = g_new0(int, parallel_size());

    MPI_Allgather(&domain->size.owned_points, 1, MPI_INT, owned_points, 1, MPI_INT, PETSC_COMM_WORLD);
    for (int point = 0; point < domain->size.used_points; point++)
        origins[point_node(domain, edges, point)] = domain->point_origin[point];
    for (int edge = 0; edge < edges->used; edge++) {
        const Origin origin = edges->origin[edge];

        origins[edge_node(domain, edges, edge)] =
            (Origin){origin.rank, origin.index + owned_points[origin.rank]};
    }
    return halo_new(nodes->owned, nodes->count, origins);
}

static void list_cell_nodes(const Space *space, const DomainEdges *edges, Nodes *nodes)
{
    const int d = space->dimension;
    const int count = lagrange_node_count(d);
    const int cells = space->domain->size.owned_cells;

    nodes->of_cell = (Adjacency){cells, g_new0(int, cells + 1), g_new0(int, (gsize)count *cells + 1)};
    nodes->cell = g_new0(int, nodes->count + 1);
    for (int cell = 0; cell < cells; cell++) {
        int *own = nodes->of_cell.item + (gsize)count * cell;
        int corners[4] = {0};

        element_corners(space, cell, corners);
        for (int i = 0; i <= d; i++)
            own[i] = point_node(space->domain, edges, corners[i]);
        for (int k = 0; k < count - d - 1; k++)
            own[d + 1 + k] = edge_node(
                space->domain, edges,
                edges_find(edges->edges, corners[lagrange_edges[k][0]], corners[lagrange_edges[k][1]]));
        for (int a = 0; a < count; a++)
            nodes->cell[own[a]] = cell;
        nodes->of_cell.start[cell + 1] = count * (cell + 1);
    }
}

void element_nodes_number(Space *space)
{
    const Domain *domain = space->domain;
    g_autoptr(DomainEdges) edges = domain_edges_new(domain);
    FiniteElements *self = elements_of(space);
    Nodes *nodes = space->nodes = g_new0(Nodes, 1);

    nodes->owned = domain->size.owned_points + edges->owned;
    nodes->count = domain->size.used_points + edges->used;
    nodes->shared = true;
    nodes->position = g_new0(Vec3, nodes->count + 1);
    self->ends = g_malloc0_n(nodes->count + 1, sizeof *self->ends);
    for (int point = 0; point < domain->size.used_points; point++) {
        const int node = point_node(domain, edges, point);

        self->ends[node][0] = self->ends[node][1] = point;
        nodes->position[node] = domain->mesh->points[point];
    }
    for (int edge = 0; edge < edges->used; edge++) {
        const int node = edge_node(domain, edges, edge);

        memcpy(self->ends[node], edges->edges->ends[edge], sizeof *self->ends);
        nodes->position[node] = mesh_mid_side(domain->mesh, self->ends[node][0], self->ends[node][1]);
    }
    nodes->halo = node_halo(domain, edges, nodes);
    list_cell_nodes(space, edges, nodes);
}
