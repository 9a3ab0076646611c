#include "discretisation/mortar/face_geometry.h"

#include "base/linear_fit.h"

FaceGeometry *face_geometry_new(const Traces *traces, bool finite)
{
    FaceGeometry *self = g_new(FaceGeometry, 1);

    *self = (FaceGeometry){traces,
                           traces->space->dimension,
                           finite,
                           face_curvatures_fit(traces),
                           g_new0(Polynomial, traces->face_count + 1),
                           g_new0(Vec3, traces->point_count + 1)};
    return self;
}

void face_geometry_free(FaceGeometry *self)
{
    g_free(self->curvatures);
    g_free(self->fields);
    g_free(self->moved);
    g_free(self);
}

/* A point takes the mean of what its faces give it, so that the surface has no cracks. */
static Vec3 *displace_points(const Traces *traces, const Lanes *displacements, Polynomial *fields)
{
    Vec3 *moved = g_new0(Vec3, traces->point_count + 1);
    g_autofree int *counts = g_new0(int, traces->point_count + 1);

    for (int face = 0; face < traces->face_count; face++) {
        const Polynomial field = traces_polynomial(traces, face, displacements);

        if (fields)
            fields[face] = field;
        for (int k = traces->corners.start[face]; k < traces->corners.start[face + 1]; k++) {
            const int point = traces->corners.item[k];
            const Vec3 r = vec_sub(traces->points[point], traces->faces[face].cell_centre);

            moved[point] = vec_add_scaled(moved[point], 1.0 / ++counts[point],
                                          vec_sub(lanes_to_vec(polynomial_value(&field, r)), moved[point]));
        }
    }
    return moved;
}

void face_geometry_place(FaceGeometry *self, const Lanes *displacements)
{
    g_free(self->moved);
    self->moved = displace_points(self->traces, displacements, self->fields);
}

Vec3 *face_geometry_motion(const FaceGeometry *self, const Lanes *displacements)
{
    Vec3 *motion = displace_points(self->traces, displacements, NULL);

    for (int point = 0; point < self->traces->point_count; point++)
        motion[point] = vec_sub(motion[point], self->moved[point]);
    return motion;
}

int face_geometry_facet_count(const FaceGeometry *self, int face)
{
    const int corners = self->traces->faces[face].corner_count;

    return corners > 3 ? corners : 1;
}

/* A face of more than three corners is a fan about their mean. */
Facet face_geometry_facet(const FaceGeometry *self, int face, int index)
{
    const int *corners = adjacency_row(&self->traces->corners, face);
    const int count = self->traces->faces[face].corner_count;
    Facet facet;

    for (int k = 0; k < 3; k++) {
        const int point = corners[(index + k) % count];

        facet.corner[k] = self->traces->points[point];
        facet.now[k] = self->moved[point];
    }
    for (int k = 0; count > 3 && k < count; k++) {
        facet.corner[2] = vec_add_scaled(facet.corner[2], 1.0 / (k + 1),
                                         vec_sub(self->traces->points[corners[k]], facet.corner[2]));
        facet.now[2] =
            vec_add_scaled(facet.now[2], 1.0 / (k + 1), vec_sub(self->moved[corners[k]], facet.now[2]));
    }
    for (int k = 0; k < 3; k++)
        facet.now[k] = vec_add(facet.now[k], facet.corner[k]);
    return facet;
}

Vec3 face_geometry_facet_area(const FaceGeometry *self, const Vec3 *corners)
{
    return vec_cross(vec_sub(corners[1], corners[0]),
                     self->dimension == 2 ? vec_axis(2) : vec_scale(0.5, vec_sub(corners[2], corners[0])));
}

Box face_geometry_box_now(const FaceGeometry *self, int face)
{
    const Traces *traces = self->traces;
    Box box = box_empty();

    for (int k = traces->corners.start[face]; k < traces->corners.start[face + 1]; k++)
        box_include(&box,
                    vec_add(traces->points[traces->corners.item[k]], self->moved[traces->corners.item[k]]));
    return box;
}

Vec3 face_geometry_area_now(const FaceGeometry *self, int face)
{
    Vec3 area = {0};

    for (int i = 0; i < face_geometry_facet_count(self, face); i++) {
        const Facet facet = face_geometry_facet(self, face, i);

        area = vec_add(area, face_geometry_facet_area(self, facet.now));
    }
    return area;
}

Vec3 face_geometry_position_now(const FaceGeometry *self, int face, Vec3 position)
{
    const Vec3 r = vec_sub(position, self->traces->faces[face].cell_centre);

    return vec_add(position, lanes_to_vec(polynomial_value(&self->fields[face], r)));
}

double face_geometry_extent(const FaceGeometry *self, int patch)
{
    const Traces *traces = self->traces;
    const int *start = traces->corners.start;
    Box box = box_empty();

    for (int k = start[traces->patch_start[patch]]; k < start[traces->patch_start[patch + 1]]; k++)
        box_include(&box, traces->points[traces->corners.item[k]]);
    return vec_norm(box_extent(box));
}

double face_geometry_height(const FaceGeometry *self, int face, Vec3 position)
{
    const FaceCurvature *fit = &self->curvatures[face];
    const Vec3 r = vec_sub(position, self->traces->faces[face].centre);
    const double height =
        fit->height + vec_dot(r, vec_add_scaled(fit->slope, -0.5, tensor_apply(fit->curvature, r)));

    /* On a circle that is (R^2 - rho^2) / 2 R, and R - rho is wanted. */
    return height * (1.0 + 0.5 * fit->steepest * height);
}

Vec3 face_geometry_normal(const FaceGeometry *self, int face, Vec3 position)
{
    const TraceFace *facts = &self->traces->faces[face];
    const FaceCurvature *fit = &self->curvatures[face];
    const Vec3 normal = vec_add(fit->normal, tensor_apply(fit->curvature, vec_sub(position, facts->centre)));
    Lanes gradient[3];

    if (!self->finite)
        return vec_unit(normal);
    polynomial_gradient(&self->fields[face], vec_sub(position, facts->cell_centre), gradient);
    return vec_unit(
        tensor_apply(tensor_cofactor(tensor_add_spherical(lanes_to_tensor(gradient), 1.0)), normal));
}

Vec3 face_geometry_edge(const FaceGeometry *self, int face)
{
    const Facet facet = face_geometry_facet(self, face, 0);
    const Vec3 *corners = self->finite ? facet.now : facet.corner;

    return vec_sub(corners[1], corners[0]);
}

double face_geometry_stretch(const FaceGeometry *self, int face)
{
    const TraceFace *facts = &self->traces->faces[face];
    const Space *space = self->traces->space;

    if (!self->finite || !(face_geometry_area(self, face) > 0.0))
        return 1.0;
    return vec_norm(face_geometry_area_now(self, face)) *
           space_revolution(space, face_geometry_position_now(self, face, facts->centre)) /
           face_geometry_area(self, face);
}

double face_geometry_area(const FaceGeometry *self, int face)
{
    const TraceFace *facts = &self->traces->faces[face];

    return vec_norm(facts->area) * space_revolution(self->traces->space, facts->centre);
}

double face_geometry_corner_weight(const FaceGeometry *self, int face, int corner, Vec3 position)
{
    const Traces *traces = self->traces;
    const int *corners = adjacency_row(&traces->corners, face);
    const LinearFit fit = linear_fit(traces->points, corners, traces->faces[face].corner_count,
                                     self->dimension, traces->faces[face].area);

    return linear_fit_weight(&fit, traces->points[corners[corner]], position);
}

const FacetRule *face_geometry_rule(const FaceGeometry *self)
{
    static const FacetRule edge = {2,
                                   {{.at = {0.78867513459481288, 0.21132486540518712}},
                                    {.at = {0.21132486540518712, 0.78867513459481288}}}};
    static const FacetRule triangle = {3,
                                       {{.at = {4.0 / 6.0, 1.0 / 6.0, 1.0 / 6.0}},
                                        {.at = {1.0 / 6.0, 4.0 / 6.0, 1.0 / 6.0}},
                                        {.at = {1.0 / 6.0, 1.0 / 6.0, 4.0 / 6.0}}}};

    return self->dimension == 2 ? &edge : &triangle;
}
