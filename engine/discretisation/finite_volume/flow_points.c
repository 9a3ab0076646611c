#include "discretisation/finite_volume/flow_points.h"

#include "discretisation/finite_volume/finite_volume.h"
#include "discretisation/material_points.h"

static bool is_link(const Domain *domain, int face)
{
    return !domain->face_ends_zone[face] && (domain_owns(domain, domain->mesh->owner[face]) ||
                                             domain_owns(domain, domain->mesh->neighbour[face]));
}

static void add_sample(Space *space, int *filled, int cell, int point, Vec3 position)
{
    if (!domain_owns(space->domain, cell))
        return;
    space->point_position[point] = position;
    space->point_cell[point] = cell;
    space->samples.item[space->samples.start[cell] + filled[cell]++] = point;
}

static void flow_set_up(Space *space)
{
    const Mesh *mesh = space->domain->mesh;
    const Geometry *geometry = space->domain->geometry;
    const int cells = space->domain->size.owned_cells;
    g_autofree int *filled = g_new0(int, cells + 1);
    int *start = g_new(int, cells + 1);
    int links = 0;
    int point = 0;

    space->nodes = finite_volume_nodes(space);
    for (int face = 0; face < mesh->face_count; face++)
        links += is_link(space->domain, face);
    for (int cell = 0; cell <= cells; cell++)
        start[cell] = mesh->cell_faces.start[cell] + cell;
    space->samples = (Adjacency){cells, start, g_new(int, start[cells] + 1)};
    material_points_allocate(space, 1, cells + links + space->sides.owned);

    for (; point < cells; point++) {
        add_sample(space, filled, point, point, geometry->cell_centre[point]);
        space->point_volume[point] =
            geometry->cell_volume[point] * space_revolution(space, geometry->cell_centre[point]);
    }
    for (int face = 0; face < mesh->face_count; face++) {
        if (!is_link(space->domain, face))
            continue;
        add_sample(space, filled, mesh->neighbour[face], point, geometry->face_centre[face]);
        add_sample(space, filled, mesh->owner[face], point++, geometry->face_centre[face]);
    }
    for (int side = 0; side < space->sides.owned; side++)
        add_sample(space, filled, space->sides.cell[side], point++,
                   geometry->face_centre[space_side_face(space, side)]);
    finite_volume_place_surface(space, false);
}

const SpaceType flow_points = {
    .name = "classic",
    .footprint = {3500.0, 2400.0},
    .degree = 1,
    .set_up = flow_set_up,
    .free_data = g_free,
    .recover = material_points_nearest,
};
