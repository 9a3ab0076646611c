#include "discretisation/finite_volume/nodes.h"

static Adjacency sides_of_cells(const Domain *domain)
{
    const Adjacency *cell_faces = &domain->mesh->cell_faces;
    GArray *faces = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    int *start = g_new0(int, cell_faces->count + 1);

    for (int cell = 0; cell < cell_faces->count; cell++) {
        for (int k = cell_faces->start[cell]; k < cell_faces->start[cell + 1]; k++)
            if (domain->face_ends_zone[cell_faces->item[k]])
                g_array_append_val(faces, cell_faces->item[k]);
        start[cell + 1] = (int)faces->len;
    }
    return (Adjacency){cell_faces->count, start, (int *)g_array_free(faces, FALSE)};
}

Nodes *nodes_new(const Domain *domain)
{
    const int cells = domain->mesh->cell_count;
    g_autofree int *first_node = g_new0(int, cells + 1);
    Nodes *nodes = g_new0(Nodes, 1);

    nodes->sides = sides_of_cells(domain);
    nodes->owned_sides = nodes->sides.start[domain->size.owned_cells];
    nodes->owned = cell_node(nodes, domain->size.owned_cells);
    nodes->count = first_node[cells] = cell_node(nodes, cells);
    nodes->side_cell = g_new0(int, nodes->sides.start[cells] + 1);
    nodes->position = g_new0(Vec3, nodes->count + 1);
    for (int cell = 0; cell < cells; cell++) {
        first_node[cell] = cell_node(nodes, cell);
        nodes->position[first_node[cell]] = domain->geometry->cell_centre[cell];
        for (int side = nodes->sides.start[cell]; side < nodes->sides.start[cell + 1]; side++) {
            nodes->side_cell[side] = cell;
            nodes->position[side_node(nodes, side)] = domain->geometry->face_centre[side_face(nodes, side)];
        }
    }
    nodes->halo = halo_new_for_rows(domain->cell_halo, first_node);
    return nodes;
}

void nodes_free(Nodes *nodes)
{
    halo_free(nodes->halo);
    adjacency_clear(&nodes->sides);
    g_free(nodes->side_cell);
    g_free(nodes->position);
    g_free(nodes);
}

int nodes_find_side(const Nodes *nodes, int cell, int face)
{
    for (int side = nodes->sides.start[cell]; side < nodes->sides.start[cell + 1]; side++)
        if (side_face(nodes, side) == face)
            return side;
    return -1;
}
