#include "physics/fluid/grid.h"

static int shared_points(const Mesh *mesh, int cell, int other)
{
    const Adjacency *points = &mesh->cell_points;
    int count = 0;

    for (int i = points->start[cell]; i < points->start[cell + 1]; i++)
        for (int k = points->start[other]; k < points->start[other + 1]; k++)
            count += points->item[i] == points->item[k];
    return count;
}

/* Face neighbours are too few for a stable gradient on triangles, tetrahedra, wedges and pyramids. These take
 * all the cells that share an edge with them, or in 2-D a point. */
static Adjacency find_stencils(const Grid *grid)
{
    const Domain *domain = grid->domain;
    const Mesh *mesh = domain->mesh;
    const int cells = domain->size.owned_cells;
    Adjacency point_cells = adjacency_transpose(&mesh->cell_points, mesh->point_count);
    GArray *items = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    g_autofree int *seen_by = g_new0(int, mesh->cell_count + 1); /* counted from 1 */
    int *start = g_new0(int, cells + 1);

    for (int cell = 0; cell < cells; cell++) {
        const bool wide = grid_has_few_faces(grid, cell);

        seen_by[cell] = cell + 1;
        for (int k = mesh->cell_faces.start[cell]; k < mesh->cell_faces.start[cell + 1]; k++) {
            const int other = mesh_across(mesh, mesh->cell_faces.item[k], cell);

            if (other >= 0 && seen_by[other] != cell + 1) {
                seen_by[other] = cell + 1;
                g_array_append_val(items, other);
            }
        }
        for (int i = 0; wide && i < adjacency_size(&mesh->cell_points, cell); i++) {
            const int point = adjacency_row(&mesh->cell_points, cell)[i];

            for (int k = point_cells.start[point]; k < point_cells.start[point + 1]; k++) {
                const int other = point_cells.item[k];

                if (seen_by[other] != cell + 1 && domain->cell[other].body == domain->cell[cell].body &&
                    shared_points(mesh, cell, other) >= mesh->dimension - 1)
                    g_array_append_val(items, other);
                seen_by[other] = cell + 1;
            }
        }
        start[cell + 1] = (int)items->len;
    }
    adjacency_clear(&point_cells);
    return (Adjacency){cells, start, (int *)g_array_free(items, FALSE)};
}

Grid *grid_new(const Space *space)
{
    const Domain *domain = space->domain;
    const Mesh *mesh = domain->mesh;
    Grid *grid = g_new(Grid, 1);

    *grid = (Grid){space,
                   domain,
                   space->dimension,
                   .cell_count = domain->size.owned_cells,
                   .side_count = space->sides.owned,
                   .local_cells = mesh->cell_count,
                   .links = g_new0(Link, mesh->face_count + 1),
                   .sides = g_new0(Side, space->sides.owned + 1),
                   .centre = g_new0(Vec3, mesh->cell_count + 1),
                   .volume = g_new0(double, mesh->cell_count + 1),
                   .revolution = g_new0(double, mesh->cell_count + 1)};

    const Adjacency stencil = grid->stencil = find_stencils(grid);
    grid->velocity_weights = g_new0(Vec3, stencil.start[stencil.count] + 1);
    grid->pressure_weights = g_new0(Vec3, stencil.start[stencil.count] + 1);
    for (int face = 0; face < mesh->face_count; face++)
        if (!domain->face_ends_zone[face] &&
            (domain_owns(domain, mesh->owner[face]) || domain_owns(domain, mesh->neighbour[face])))
            grid->links[grid->link_count++] = (Link){face, mesh->owner[face], mesh->neighbour[face],
                                                     !grid_has_few_faces(grid, mesh->owner[face]) &&
                                                         !grid_has_few_faces(grid, mesh->neighbour[face])};
    for (int side = 0; side < grid->side_count; side++)
        grid->sides[side] = (Side){space_side_face(space, side), space->sides.cell[side]};
    return grid;
}

void grid_free(Grid *grid)
{
    adjacency_clear(&grid->stencil);
    g_free(grid->links);
    g_free(grid->sides);
    g_free(grid->centre);
    g_free(grid->volume);
    g_free(grid->revolution);
    g_free(grid->velocity_weights);
    g_free(grid->pressure_weights);
    g_free(grid);
}

/* The centre of a concave cell may lie in the plane of a face. */
static double depth_of(const Grid *grid, int cell, Vec3 offset, Vec3 plane_area)
{
    const double thickness = grid->volume[cell] / (grid->revolution[cell] * vec_norm(plane_area));

    return MAX(fabs(vec_dot(offset, vec_unit(plane_area))), 0.1 * MIN(thickness, vec_norm(offset)));
}

static void measure_link(const Grid *grid, const Geometry *geometry, Link *link)
{
    const Vec3 centre = geometry->face_centre[link->face];
    const Vec3 area = geometry->face_area[link->face];
    const Vec3 offset = vec_sub(centre, grid->centre[link->owner]);

    link->delta = vec_sub(grid->centre[link->neighbour], grid->centre[link->owner]);

    const double behind = depth_of(grid, link->owner, offset, area);
    const double ahead = depth_of(grid, link->neighbour, vec_sub(offset, link->delta), area);
    link->plane_area = area;
    link->area = vec_scale(space_revolution(grid->space, centre), area);
    link->share = ahead / (behind + ahead);
    link->conductance = vec_norm(link->area) / (behind + ahead);
    link->skew = vec_add_scaled(offset, link->share - 1.0, link->delta);
}

static void measure_side(const Grid *grid, const Geometry *geometry, Side *side)
{
    const Vec3 centre = geometry->face_centre[side->face];

    side->plane_area = geometry->face_area[side->face];
    side->normal = vec_unit(side->plane_area);
    side->size = MAX(space_revolution(grid->space, centre), 0.0) * vec_norm(side->plane_area);
    side->offset = vec_sub(centre, grid->centre[side->cell]);
    side->lateral = side_tangential(side, side->offset);
    side->depth = depth_of(grid, side->cell, side->offset, side->plane_area);
}

/* Squared misfits are weighted by 1 / d^3, which makes the slope of a parabola exact along a line of cells.
 */
static Vec3 add_to_fit(Tensor *spread, Vec3 offset)
{
    const double distance = vec_norm(offset);
    const Vec3 weight = vec_scale(1.0 / (distance * distance * distance), offset);

    *spread = tensor_add_scaled(*spread, 1.0, tensor_outer(weight, offset));
    return weight;
}

/* Where the other cells say nothing of a direction, as in a single layer, the gradient has no such part. */
static Tensor invert_spread(const Grid *grid, Tensor spread)
{
    const double size = tensor_trace(spread);

    if (size == 0.0)
        return spread;
    if (grid->dimension == 2)
        spread.at[2][2] = size;
    if (tensor_det(spread) < 1e-12 * size * tensor_trace(tensor_cofactor(spread)) ||
        tensor_trace(tensor_cofactor(spread)) < 1e-12 * size * size)
        spread = tensor_add_spherical(spread, 1e-7 * size);
    return tensor_inverse(spread);
}

/* The pressure is fitted to the sides that prescribe it, and extrapolated to the others. Where the velocity
 * is not prescribed, its value is known at the foot of the normal from the cell's centre. */
static void fit_cell(Grid *grid, int cell)
{
    const int *sides = grid->space->sides.faces.start;
    Tensor velocity = {0};

    for (int k = grid->stencil.start[cell]; k < grid->stencil.start[cell + 1]; k++)
        grid->velocity_weights[k] =
            add_to_fit(&velocity, vec_sub(grid->centre[grid->stencil.item[k]], grid->centre[cell]));

    Tensor pressure = velocity;
    for (Side *side = grid->sides + sides[cell]; side < grid->sides + sides[cell + 1]; side++) {
        side->velocity_weight = add_to_fit(
            &velocity, side_holds_velocity(side) ? side->offset : vec_scale(side->depth, side->normal));
        side->pressure_weight = side->kind == SIDE_OPEN ? add_to_fit(&pressure, side->offset) : (Vec3){0};
    }

    velocity = invert_spread(grid, velocity);
    pressure = sides[cell] == sides[cell + 1] ? velocity : invert_spread(grid, pressure);
    for (int k = grid->stencil.start[cell]; k < grid->stencil.start[cell + 1]; k++) {
        grid->pressure_weights[k] = tensor_apply(pressure, grid->velocity_weights[k]);
        grid->velocity_weights[k] = tensor_apply(velocity, grid->velocity_weights[k]);
    }
    for (Side *side = grid->sides + sides[cell]; side < grid->sides + sides[cell + 1]; side++) {
        side->velocity_weight = tensor_apply(velocity, side->velocity_weight);
        side->pressure_weight = tensor_apply(pressure, side->pressure_weight);
    }
}

VECTORISED void grid_measure(Grid *grid, const Geometry *geometry)
{
    memcpy(grid->centre, geometry->cell_centre, grid->cell_count * sizeof(Vec3));
    memcpy(grid->volume, geometry->cell_volume, grid->cell_count * sizeof(double));
    halo_update(grid->domain->cell_halo, grid->centre, 3);
    halo_update(grid->domain->cell_halo, grid->volume, 1);
    for (int cell = 0; cell < grid->local_cells; cell++) {
        grid->revolution[cell] = space_revolution(grid->space, grid->centre[cell]);
        grid->volume[cell] *= grid->revolution[cell];
    }
    for (int i = 0; i < grid->link_count; i++)
        measure_link(grid, geometry, &grid->links[i]);
    for (int i = 0; i < grid->side_count; i++)
        measure_side(grid, geometry, &grid->sides[i]);
    for (int cell = 0; cell < grid->cell_count; cell++)
        fit_cell(grid, cell);
}
