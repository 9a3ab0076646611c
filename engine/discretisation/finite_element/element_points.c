/* The geometry of the finite elements: their maps, material points and surface points. */
#include "base/memory.h"
#include "discretisation/finite_element/elements.h"
#include "discretisation/material_points.h"

static Vec3 reference_of(const Barycentric *place)
{
    return vec3(place->at[1], place->at[2], place->at[3]);
}

QuadraticMap element_map(const Space *space, int cell)
{
    int corners[4];

    element_corners(space, cell, corners);
    return quadratic_map(space->domain->mesh, corners, space->dimension + 1);
}

double element_slopes(const QuadraticMap *map, const Barycentric *place, Vec3 *slopes)
{
    const Tensor jacobian = quadratic_map_jacobian(map, reference_of(place));
    const Tensor inverse = tensor_inverse(jacobian);

    slopes[0] = (Vec3){0};
    for (int k = 0; k < map->dimension; k++) {
        slopes[k + 1] = tensor_row(inverse, k);
        slopes[0] = vec_sub(slopes[0], slopes[k + 1]);
    }
    return fabs(tensor_det(jacobian));
}

/* A position beside a strongly curved cell may have no place in its map; the straight cell then gives one. */
Barycentric element_locate(const QuadraticMap *map, Vec3 position)
{
    Vec3 r;

    if (!map->curved || !quadratic_map_invert(map, position, &r)) {
        QuadraticMap straight = *map;

        straight.curved = false;
        r = tensor_apply(tensor_inverse(quadratic_map_jacobian(&straight, (Vec3){0})),
                         vec_sub(position, map->corner[0]));
    }
    r.z = map->dimension == 3 ? r.z : 0.0;
    return (Barycentric){{1.0 - r.x - r.y - r.z, r.x, r.y, r.z}};
}

/* In a curved tetrahedron the volume and the integrals of the gradients are cubic, and the rule of four
 * points misses them. Scaling its weights and adding a constant to each gradient makes both exact, and so the
 * element passes the patch test (Krongauz and Belytschko 1997). The exact integrals are by the five-point
 * rule of degree 3. */
static void correct_curved_rule(const QuadraticMap *map, double *volumes, Vec3 *gradients)
{
    const int count = ELEMENT_NODE_LIMIT;
    Vec3 integrals[ELEMENT_NODE_LIMIT] = {0};
    double volume = 0.0, by_rule = 0.0;

    for (int q = 0; q < 5; q++) {
        Barycentric place;
        Vec3 slopes[4], own[ELEMENT_NODE_LIMIT];

        for (int i = 0; i < 4; i++)
            place.at[i] = q == 4 ? 0.25 : (i == q ? 3.0 : 1.0) / 6.0;

        const double weight = element_slopes(map, &place, slopes) * (q == 4 ? -0.8 : 0.45) / 6.0;
        lagrange_gradients(3, &place, slopes, own);
        for (int a = 0; a < count; a++)
            integrals[a] = vec_add_scaled(integrals[a], weight, own[a]);
        volume += weight;
    }
    for (int q = 0; q < 4; q++)
        by_rule += volumes[q];
    for (int q = 0; q < 4; q++) {
        volumes[q] *= volume / by_rule;
        for (int a = 0; a < count; a++)
            integrals[a] = vec_add_scaled(integrals[a], -volumes[q], gradients[q * count + a]);
    }
    for (int k = 0; k < 4 * count; k++)
        gradients[k] = vec_add_scaled(gradients[k], 1.0 / volume, integrals[k % count]);
}

static void place_in_cell(Space *space, int cell)
{
    const int d = space->dimension;
    const gsize count = lagrange_node_count(d);
    const int first = cell * (d + 1);
    const QuadraticMap map = element_map(space, cell);
    Vec3 *gradients = elements_of(space)->gradients + first * count;

    for (int q = 0, point = first; q <= d; q++, point++) {
        const Barycentric place = cell_rule_point(d, q);
        Vec3 slopes[4];

        space->point_position[point] = quadratic_map_position(&map, reference_of(&place));
        space->point_volume[point] = element_slopes(&map, &place, slopes) / (d == 3 ? 24.0 : 6.0);
        space->point_cell[point] = cell;
        space->samples.item[point] = point;
        lagrange_gradients(d, &place, slopes, gradients + q * count);
    }
    if (map.curved && d == 3)
        correct_curved_rule(&map, space->point_volume + first, gradients);
    for (int point = first; point <= first + d; point++)
        space->point_volume[point] *= space_revolution(space, space->point_position[point]);
    space->samples.start[cell + 1] = first + d + 1;
}

static int side_rule_size(int d)
{
    return d == 3 ? 6 : 3;
}

/* Gauss's rule on an edge, and the symmetric rule of degree 4 on a triangle (Cowper 1973): both integrate the
 * product of two fields. Returns the weight, whose sum is 1. */
static double side_rule_point(int d, int q, double *coordinates)
{
    static const double offset[2] = {0.44594849091596489, 0.091576213509770743};
    static const double weight[2] = {0.22338158967801147, 0.10995174365532187};

    if (d == 2) {
        coordinates[1] = 0.5 + (q - 1) * sqrt(0.15);
        coordinates[0] = 1.0 - coordinates[1];
        return (q == 1 ? 8.0 : 5.0) / 18.0;
    }
    for (int i = 0; i < 3; i++)
        coordinates[i] = i == q % 3 ? 1.0 - 2.0 * offset[q / 3] : offset[q / 3];
    return weight[q / 3];
}

static int opposite_corner(const Space *space, int side)
{
    const int *on_face = adjacency_row(&space->domain->mesh->face_points, space_side_face(space, side));
    int corners[4] = {0};
    int opposite = space->dimension * (space->dimension + 1) / 2; /* the sum of all the places */

    element_corners(space, space->sides.cell[side], corners);
    for (int i = 0; i <= space->dimension; i++)
        for (int k = 0; k < space->dimension; k++)
            opposite -= corners[i] == on_face[k] ? i : 0;
    return opposite;
}

/* By Nanson's formula the area of the face opposite corner i is along -|det J| grad L_i. */
static void place_on_side(Space *space, int side)
{
    const int d = space->dimension;
    const int opposite = opposite_corner(space, side);
    const QuadraticMap map = element_map(space, space->sides.cell[side]);
    const Batch points = space_side_points(space, side);

    for (int q = 0; q < points.count; q++) {
        SidePoint *point = &elements_of(space)->side_points[points.first + q];
        double coordinates[4] = {0};
        const double weight = side_rule_point(d, q, coordinates) / (d - 1);

        for (int i = 0, k = 0; i <= d; i++)
            point->place.at[i] = i == opposite ? 0.0 : coordinates[k++];

        const double determinant = element_slopes(&map, &point->place, point->slopes);
        space->surface[points.first + q] =
            (FacePoint){quadratic_map_position(&map, reference_of(&point->place)),
                        vec_scale(-weight * determinant, point->slopes[opposite])};
        space->surface_cell[points.first + q] = space->sides.cell[side];
    }
}

static void place_on_surface(Space *space)
{
    const Domain *domain = space->domain;
    const int sides = space->sides.owned;
    FiniteElements *self = elements_of(space);
    int *start = space->surface_start = g_new0(int, sides + 1);

    self->side_conductance = g_new0(double, sides + 1);
    for (int side = 0; side < sides; side++) {
        const int face = space_side_face(space, side);

        start[side + 1] =
            start[side] +
            (domain->mesh->neighbour[face] == MESH_OUTSIDE ? side_rule_size(space->dimension) : 0);
        self->side_conductance[side] =
            space_side_conductance(space, side) / vec_norm(domain->geometry->face_area[face]);
    }
    space->surface = g_new0(FacePoint, start[sides] + 1);
    space->surface_cell = g_new0(int, start[sides] + 1);
    self->side_points = g_new0(SidePoint, start[sides] + 1);
    for (int side = 0; side < sides; side++)
        place_on_side(space, side);
}

/* The integral of each node's basis function. It is negative at the corners of a tetrahedron. */
static void weigh_nodes(Space *space)
{
    const int d = space->dimension;
    Nodes *nodes = space->nodes;

    nodes->volume = g_new0(double, nodes->count + 1);
    for (int point = 0; point < space->point_count; point++)
        for (int a = 0; a < lagrange_node_count(d); a++)
            nodes->volume[adjacency_row(&nodes->of_cell, space->point_cell[point])[a]] +=
                space->point_volume[point] * elements_of(space)->values[point % (d + 1)][a];
    halo_collect(nodes->halo, nodes->volume, 1);
}

void element_points_place(Space *space)
{
    const int d = space->dimension;
    const int cells = space->domain->size.owned_cells;
    FiniteElements *self = elements_of(space);

    for (int q = 0; q <= d; q++) {
        const Barycentric place = cell_rule_point(d, q);

        lagrange_values(d, &place, self->values[q]);
    }
    material_points_allocate(space, d + 1, cells * (d + 1));
    space->samples = (Adjacency){cells, g_new0(int, cells + 1), g_new(int, space->point_count + 1)};
    self->gradients = memory_large((gsize)space->point_count * lagrange_node_count(d) + 1, sizeof(Vec3));
    for (int cell = 0; cell < cells; cell++)
        place_in_cell(space, cell);
    place_on_surface(space);
    weigh_nodes(space);
}
