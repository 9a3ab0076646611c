/* The distances between cells and faces, which set the scale of penalties and preconditioners. */
#include "discretisation/space.h"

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
