#include "discretisation/finite_volume/finite_volume.h"

static void weigh_nodes(const Space *space, Nodes *nodes)
{
    const double side_share = 1e-6; /* a little, so that a body of one cell resists turning */
    const Geometry *geometry = space->domain->geometry;

    nodes->volume = g_new(double, nodes->owned + 1);
    for (int node = 0; node < nodes->owned; node++) {
        const int cell = nodes->cell[node];

        nodes->volume[node] = (node == cell_node(space, cell) ? 1.0 : side_share) *
                              geometry->cell_volume[cell] *
                              space_revolution(space, geometry->cell_centre[cell]);
    }
}

Nodes *finite_volume_nodes(const Space *space)
{
    const Domain *domain = space->domain;
    const int cells = domain->mesh->cell_count;
    g_autofree int *first_node = g_new0(int, cells + 1);
    Nodes *nodes = g_new0(Nodes, 1);

    nodes->owned = cell_node(space, domain->size.owned_cells);
    nodes->count = first_node[cells] = cell_node(space, cells);
    nodes->position = g_new0(Vec3, nodes->count + 1);
    nodes->cell = g_new0(int, nodes->count + 1);
    for (int cell = 0; cell < cells; cell++) {
        first_node[cell] = cell_node(space, cell);
        nodes->position[first_node[cell]] = domain->geometry->cell_centre[cell];
        nodes->cell[first_node[cell]] = cell;
        for (int side = space->sides.faces.start[cell]; side < space->sides.faces.start[cell + 1]; side++) {
            nodes->position[side_node(space, side)] = space_side_centre(space, side);
            nodes->cell[side_node(space, side)] = cell;
        }
    }
    nodes->halo = halo_new_for_rows(domain->cell_halo, first_node);
    nodes->of_cell = (Adjacency){domain->size.owned_cells,
                                 g_memdup2(first_node, (domain->size.owned_cells + 1) * sizeof(int)),
                                 g_new(int, nodes->owned + 1)};
    for (int node = 0; node < nodes->owned; node++)
        nodes->of_cell.item[node] = node;
    weigh_nodes(space, nodes);
    return nodes;
}

void *finite_volume_set_up(Space *space, gsize size)
{
    FiniteVolume *self = space->data = g_malloc0(size);

    space->nodes = finite_volume_nodes(space);
    self->field = g_new0(Lanes, space->nodes->count + 1);
    self->residual = g_new0(Lanes, space->nodes->count + 1);
    return self;
}

void finite_volume_clear(FiniteVolume *self)
{
    adjacency_clear(&self->stencil);
    adjacency_clear(&self->interpolation.points);
    adjacency_clear(&self->colouring.columns);
    g_free(self->interpolation.weights);
    g_free(self->colouring.colour);
    g_free(self->influence);
    g_free(self->field);
    g_free(self->residual);
}

void finite_volume_place_surface(Space *space, bool whole_rule)
{
    const Mesh *mesh = space->domain->mesh;
    const Geometry *geometry = space->domain->geometry;
    const int sides = space->sides.owned;
    int *start = space->surface_start = g_new0(int, sides + 1);

    for (int side = 0; side < sides; side++) {
        const int face = space_side_face(space, side);

        start[side + 1] = start[side];
        if (mesh->neighbour[face] == MESH_OUTSIDE)
            start[side + 1] += whole_rule ? face_rule_size(mesh, face) : 1;
    }

    space->surface = g_new0(FacePoint, start[sides] + 1);
    space->surface_cell = g_new0(int, start[sides] + 1);
    for (int side = 0; side < sides; side++) {
        const int face = space_side_face(space, side);

        if (start[side] == start[side + 1])
            continue;
        for (int q = start[side]; q < start[side + 1]; q++)
            space->surface_cell[q] = space->sides.cell[side];
        if (whole_rule)
            face_rule(mesh, face, &space->surface[start[side]]);
        else
            space->surface[start[side]] = (FacePoint){geometry->face_centre[face], geometry->face_area[face]};
    }
}

void finite_volume_apply(Space *space, FluxBalance balance, const Form *form, const double *u,
                         double *residual, Lanes *side_force)
{
    const FiniteVolume *self = finite_volume(space);

    nodes_spread(space->nodes, form->components, u, self->field);
    memset(self->residual, 0, space->nodes->count * sizeof(Lanes));
    balance(space, form, self->field, self->residual, side_force);
    lanes_pack(self->residual, form->components, space->nodes->owned, residual);
}

VECTORISED void finite_volume_evaluate(const Space *space, int cell, const Lanes *coefficients, Vec3 position,
                                       Lanes *value, Lanes *gradient)
{
    const Polynomial *p = (const Polynomial *)coefficients;
    const Vec3 r = vec_sub(position, space->domain->geometry->cell_centre[cell]);

    *value = polynomial_value(p, r);
    if (gradient)
        polynomial_gradient(p, r, gradient);
}
