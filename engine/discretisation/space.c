#include "discretisation/space.h"

#include "base/linear_fit.h"
#include "discretisation/mortar/mortar.h"
#include "mesh/search/distance.h"

Space *space_new(const SpaceType *type, const Domain *domain, bool axisymmetric)
{
    Space *space = g_new0(Space, 1);

    space->type = type;
    space->domain = domain;
    space->dimension = domain->mesh->dimension;
    space->axisymmetric = axisymmetric;
    space->sides = sides_find(domain);
    space->nodes = nodes_new(domain, space->sides);
    space->field = g_new0(Lanes, space->nodes->count + 1);
    space->residual = g_new0(Lanes, space->nodes->count + 1);
    space->type->set_up(space);
    return space;
}

void space_free(Space *space)
{
    if (!space)
        return;
    space->type->free_data(space->data);
    nodes_free(space->nodes);
    sides_clear(&space->sides);
    g_free(space->surface_cell);
    adjacency_clear(&space->samples);
    adjacency_clear(&space->stencil);
    adjacency_clear(&space->interpolation.points);
    g_free(space->interpolation.weights);
    g_free(space->influence);
    g_free(space->field);
    g_free(space->residual);
    g_free(space->point_position);
    g_free(space->point_volume);
    g_free(space->point_cell);
    g_free(space->surface_start);
    g_free(space->surface);
    g_free(space);
}

static void load_field(Space *space, int components, const double *u)
{
    lanes_unpack(u, components, space->nodes->owned, space->field);
    halo_update(space->nodes->halo, space->field, LANE_COUNT);
}

void space_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force)
{
    load_field(space, form->components, u);
    memset(space->residual, 0, space->nodes->count * sizeof(Lanes));
    if (side_force)
        memset(side_force, 0, space->sides.owned * sizeof(Lanes));
    space->type->apply(space, form, space->field, space->residual, side_force);
    lanes_pack(space->residual, form->components, space->nodes->owned, residual);
    if (form->mortar)
        mortar_apply(form->mortar, form->components, u, residual, side_force);
}

void space_reconstruct(Space *space, int components, const double *u, Polynomial *polynomials)
{
    load_field(space, components, u);
    space->type->reconstruct(space, space->field, 0, space->domain->size.owned_cells, polynomials);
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

void space_recover(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                   double *result)
{
    if (space->points_per_cell == 1) {
        memcpy(result, at_points + nearest_point(space, cell, position) * width, width * sizeof(double));
        return;
    }

    const int *points = adjacency_row(&space->samples, cell);
    const LinearFit fit = linear_fit(space->point_position, points, adjacency_size(&space->samples, cell),
                                     space->dimension, (Vec3){0});

    memset(result, 0, width * sizeof(double));
    for (int k = 0; k < fit.count; k++) {
        const double weight = linear_fit_weight(&fit, space->point_position[points[k]], position);

        for (int i = 0; i < width; i++)
            result[i] += weight * at_points[(gsize)points[k] * width + i];
    }
}

void space_fit_nodes(const Space *space, const double *at_points, int width, double *at_nodes)
{
    for (int cell = 0; cell < space->domain->size.owned_cells; cell++)
        for (int node = cell_node(space->nodes, cell); node < cell_node(space->nodes, cell + 1); node++)
            space_recover(space, cell, space->nodes->position[node], at_points, width,
                          at_nodes + (gsize)node * width);
}

double space_depth(const Space *space, int cell, int face)
{
    const Geometry *geometry = space->domain->geometry;
    const Vec3 offset = vec_sub(geometry->face_centre[face], geometry->cell_centre[cell]);

    /* The centre of a concave cell may lie in the plane of a face. */
    const double least =
        0.1 * MIN(geometry->cell_volume[cell] / vec_norm(geometry->face_area[face]), vec_norm(offset));
    return MAX(fabs(vec_dot(offset, vec_unit(geometry->face_area[face]))), least);
}

double space_face_conductance(const Space *space, int face)
{
    const Mesh *mesh = space->domain->mesh;
    const Geometry *geometry = space->domain->geometry;

    return vec_norm(geometry->face_area[face]) * space_revolution(space, geometry->face_centre[face]) /
           (space_depth(space, mesh->owner[face], face) + space_depth(space, mesh->neighbour[face], face));
}

/* The radius is the cell's, since a side on the axis has none, and its node must still be tied. */
double space_side_conductance(const Space *space, int side)
{
    const Geometry *geometry = space->domain->geometry;
    const int cell = space->sides.cell[side];
    const int face = space_side_face(space, side);

    return vec_norm(geometry->face_area[face]) * space_revolution(space, geometry->cell_centre[cell]) /
           space_depth(space, cell, face);
}

void space_place_surface(Space *space, bool whole_rule)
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

void space_allocate_points(Space *space, int group, int count)
{
    space->points_per_cell = group;
    space->point_count = count;
    space->point_position = g_new0(Vec3, count + 1);
    space->point_cell = g_new0(int, count + 1);
    space->point_volume = g_new0(double, (gsize)group * space->domain->size.owned_cells + 1);
}
