#include "physics/fluid/fv_mesh.h"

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
static Adjacency find_stencils(const FvMesh *fv)
{
    const Domain *domain = fv->domain;
    const Mesh *mesh = domain->mesh;
    const int cells = domain->size.owned_cells;
    Adjacency point_cells = adjacency_transpose(&mesh->cell_points, mesh->point_count);
    GArray *items = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    g_autofree int *seen_by = g_new0(int, mesh->cell_count + 1); /* counted from 1 */
    int *start = g_new0(int, cells + 1);

    for (int cell = 0; cell < cells; cell++) {
        const bool wide = fv_mesh_is_simplicial(fv, cell);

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

FvMesh *fv_mesh_new(const Space *space)
{
    const Domain *domain = space->domain;
    const Mesh *mesh = domain->mesh;
    FvMesh *fv = g_new(FvMesh, 1);

    *fv = (FvMesh){space,
                   domain,
                   space->dimension,
                   .cell_count = domain->size.owned_cells,
                   .side_count = space->sides.owned,
                   .local_cells = mesh->cell_count,
                   .internal_faces = g_new0(InternalFace, mesh->face_count + 1),
                   .sides = g_new0(BoundaryFace, space->sides.owned + 1),
                   .centre = g_new0(Vec3, mesh->cell_count + 1),
                   .volume = g_new0(double, mesh->cell_count + 1),
                   .revolution = g_new0(double, mesh->cell_count + 1)};

    const Adjacency stencil = fv->stencil = find_stencils(fv);
    fv->velocity_weights = g_new0(Vec3, stencil.start[stencil.count] + 1);
    fv->pressure_weights = g_new0(Vec3, stencil.start[stencil.count] + 1);
    for (int face = 0; face < mesh->face_count; face++)
        if (!domain->face_ends_zone[face] &&
            (domain_owns(domain, mesh->owner[face]) || domain_owns(domain, mesh->neighbour[face])))
            fv->internal_faces[fv->internal_count++] =
                (InternalFace){face, mesh->owner[face], mesh->neighbour[face],
                               !fv_mesh_is_simplicial(fv, mesh->owner[face]) &&
                                   !fv_mesh_is_simplicial(fv, mesh->neighbour[face])};
    for (int side = 0; side < fv->side_count; side++)
        fv->sides[side] = (BoundaryFace){space_side_face(space, side), space->sides.cell[side]};
    return fv;
}

void fv_mesh_free(FvMesh *fv)
{
    adjacency_clear(&fv->stencil);
    g_free(fv->internal_faces);
    g_free(fv->sides);
    g_free(fv->centre);
    g_free(fv->volume);
    g_free(fv->revolution);
    g_free(fv->velocity_weights);
    g_free(fv->pressure_weights);
    g_free(fv);
}

/* The centre of a concave cell may lie in the plane of a face. */
static double depth_of(const FvMesh *fv, int cell, Vec3 offset, Vec3 plane_area)
{
    const double thickness = fv->volume[cell] / (fv->revolution[cell] * vec_norm(plane_area));

    return MAX(fabs(vec_dot(offset, vec_unit(plane_area))), 0.1 * MIN(thickness, vec_norm(offset)));
}

static void measure_internal_face(const FvMesh *fv, const Geometry *geometry, InternalFace *face)
{
    const Vec3 centre = geometry->face_centre[face->mesh_face];
    const Vec3 area = geometry->face_area[face->mesh_face];
    const Vec3 offset = vec_sub(centre, fv->centre[face->owner]);

    face->delta = vec_sub(fv->centre[face->neighbour], fv->centre[face->owner]);

    const double behind = depth_of(fv, face->owner, offset, area);
    const double ahead = depth_of(fv, face->neighbour, vec_sub(offset, face->delta), area);
    face->plane_area = area;
    face->area = vec_scale(space_revolution(fv->space, centre), area);
    face->weight = ahead / (behind + ahead);
    face->conductance = vec_norm(face->area) / (behind + ahead);
    face->skew = vec_add_scaled(offset, face->weight - 1.0, face->delta);
}

static void measure_side(const FvMesh *fv, const Geometry *geometry, BoundaryFace *side)
{
    const Vec3 centre = geometry->face_centre[side->face];

    side->plane_area = geometry->face_area[side->face];
    side->normal = vec_unit(side->plane_area);
    side->size = MAX(space_revolution(fv->space, centre), 0.0) * vec_norm(side->plane_area);
    side->offset = vec_sub(centre, fv->centre[side->cell]);
    side->tangential_offset = side_tangential(side, side->offset);
    side->depth = depth_of(fv, side->cell, side->offset, side->plane_area);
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
static Tensor invert_spread(const FvMesh *fv, Tensor spread)
{
    const double size = tensor_trace(spread);

    if (size == 0.0)
        return spread;
    if (fv->dimension == 2)
        spread.at[2][2] = size;
    if (tensor_det(spread) < 1e-12 * size * tensor_trace(tensor_cofactor(spread)) ||
        tensor_trace(tensor_cofactor(spread)) < 1e-12 * size * size)
        spread = tensor_add_spherical(spread, 1e-7 * size);
    return tensor_inverse(spread);
}

/* The pressure is fitted to the sides that prescribe it, and extrapolated to the others. Where the velocity
 * is not prescribed, its value is known at the foot of the normal from the cell's centre. */
static void fit_cell(FvMesh *fv, int cell)
{
    const int *sides = fv->space->sides.faces.start;
    Tensor velocity = {0};

    for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++)
        fv->velocity_weights[k] =
            add_to_fit(&velocity, vec_sub(fv->centre[fv->stencil.item[k]], fv->centre[cell]));

    Tensor pressure = velocity;
    for (BoundaryFace *side = fv->sides + sides[cell]; side < fv->sides + sides[cell + 1]; side++) {
        side->velocity_weight = add_to_fit(
            &velocity, side_holds_velocity(side) ? side->offset : vec_scale(side->depth, side->normal));
        side->pressure_weight = side->kind == SIDE_OPEN ? add_to_fit(&pressure, side->offset) : (Vec3){0};
    }

    velocity = invert_spread(fv, velocity);
    pressure = sides[cell] == sides[cell + 1] ? velocity : invert_spread(fv, pressure);
    for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++) {
        fv->pressure_weights[k] = tensor_apply(pressure, fv->velocity_weights[k]);
        fv->velocity_weights[k] = tensor_apply(velocity, fv->velocity_weights[k]);
    }
    for (BoundaryFace *side = fv->sides + sides[cell]; side < fv->sides + sides[cell + 1]; side++) {
        side->velocity_weight = tensor_apply(velocity, side->velocity_weight);
        side->pressure_weight = tensor_apply(pressure, side->pressure_weight);
    }
}

VECTORISED void fv_mesh_measure(FvMesh *fv, const Geometry *geometry)
{
    memcpy(fv->centre, geometry->cell_centre, fv->cell_count * sizeof(Vec3));
    memcpy(fv->volume, geometry->cell_volume, fv->cell_count * sizeof(double));
    halo_update(fv->domain->cell_halo, fv->centre, 3);
    halo_update(fv->domain->cell_halo, fv->volume, 1);
    for (int cell = 0; cell < fv->local_cells; cell++) {
        fv->revolution[cell] = space_revolution(fv->space, fv->centre[cell]);
        fv->volume[cell] *= fv->revolution[cell];
    }
    for (int i = 0; i < fv->internal_count; i++)
        measure_internal_face(fv, geometry, &fv->internal_faces[i]);
    for (int i = 0; i < fv->side_count; i++)
        measure_side(fv, geometry, &fv->sides[i]);
    for (int cell = 0; cell < fv->cell_count; cell++)
        fit_cell(fv, cell);
}
