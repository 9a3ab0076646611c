#include "discretisation/finite_volume/nodes.h"

Nodes *nodes_new(const Domain *domain, Sides sides)
{
    const int cells = domain->mesh->cell_count;
    g_autofree int *first_node = g_new0(int, cells + 1);
    Nodes *nodes = g_new0(Nodes, 1);

    nodes->sides = sides;
    nodes->owned = cell_node(nodes, domain->size.owned_cells);
    nodes->count = first_node[cells] = cell_node(nodes, cells);

    nodes->position = g_new0(Vec3, nodes->count + 1);
    for (int cell = 0; cell < cells; cell++) {
        first_node[cell] = cell_node(nodes, cell);
        nodes->position[first_node[cell]] = domain->geometry->cell_centre[cell];
        for (int side = nodes->sides.faces.start[cell]; side < nodes->sides.faces.start[cell + 1]; side++) {

            nodes->position[side_node(nodes, side)] = domain->geometry->face_centre[side_face(nodes, side)];
        }
    }
    nodes->halo = halo_new_for_rows(domain->cell_halo, first_node);
    return nodes;
}

void nodes_free(Nodes *nodes)
{
    halo_free(nodes->halo);

    g_free(nodes->position);
    g_free(nodes);
}
