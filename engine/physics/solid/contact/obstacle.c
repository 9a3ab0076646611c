#include "physics/solid/contact/obstacle.h"

#include <glib/gi18n-lib.h>

static bool refuse(const Section *section, const char *key, const char *message, GError **error)
{
    section_set_error(section, key, error, "%s", message);
    return false;
}

static bool check_vector(const Section *section, const char *key, Vec3 vector, int dimension, GError **error)
{
    if (dimension == 3 && value_components(section_value(section, key)) == 2)
        return refuse(section, key, _("the mesh is 3-D, so three components are needed"), error);
    return dimension == 3 || vector.z == 0.0 ||
           refuse(section, key, _("the mesh is 2-D, so the z component must be zero"), error);
}

static bool read_vector(const Section *section, const char *key, int dimension, Vec3 *vector, GError **error)
{
    *vector = value_constant(section_value(section, key));
    return check_vector(section, key, *vector, dimension, error);
}

static bool make_unit(const Section *section, const char *key, Vec3 *vector, GError **error)
{
    *vector = vec_unit(*vector);
    return vec_norm(*vector) > 0.0 || refuse(section, key, _("is a direction, and cannot be zero"), error);
}

static bool read_shape(Obstacle *self, const Space *space, GError **error)
{
    const Section *section = self->section;
    const char *shape = section_text(section, "rigid");
    const int dimension = space->dimension;

    self->sense = 1.0;
    if (g_str_equal(shape, "plane"))
        return read_vector(section, "origin", dimension, &self->origin, error) &&
               read_vector(section, "normal", dimension, &self->normal, error) &&
               make_unit(section, "normal", &self->normal, error);

    self->radius = section_number(section, "radius");
    self->sense = section_boolean(section, "hollow") ? -1.0 : 1.0;
    if (!read_vector(section, "centre", dimension, &self->origin, error))
        return false;
    if (g_str_equal(shape, "sphere"))
        return dimension == 3 || (space->axisymmetric && self->origin.x == 0.0) ||
               refuse(
                   section, "rigid",
                   _("a sphere needs a 3-D mesh, or its centre on the axis of an axisymmetric one; any other "
                     "circle in 2-D is a cylinder"),
                   error);
    self->axis = value_constant(section_value(section, "axis"));
    if (dimension == 2 && hypot(self->axis.x, self->axis.y) > 0.0)
        return refuse(section, "axis", _("the mesh is 2-D, so the axis must be z"), error);
    return make_unit(section, "axis", &self->axis, error);
}

Obstacle *obstacle_new(const Section *section, const Space *space, GError **error)
{
    Obstacle *self = g_new(Obstacle, 1);

    *self =
        (Obstacle){section, space->dimension, .segments = g_array_new(FALSE, FALSE, sizeof(MortarSegment))};
    if (read_shape(self, space, error))
        return self;
    obstacle_free(self);
    return NULL;
}

void obstacle_free(Obstacle *self)
{
    g_array_unref(self->segments);
    g_free(self);
}

bool obstacle_load(Obstacle *self, double time, GError **error)
{
    const Value *displacement = section_value(self->section, "displacement");
    const Value *rotation = vec_norm(self->axis) > 0.0 ? section_value(self->section, "rotation") : NULL;
    Vec3 angle = {0};

    if (rotation && !value_evaluate(rotation, self->origin, time, &angle, error))
        return false;
    self->after.rotation = angle.x;
    return !displacement ||
           (value_evaluate(displacement, self->origin, time, &self->after.displacement, error) &&
            check_vector(self->section, "displacement", self->after.displacement, self->dimension, error));
}

void obstacle_blend(Obstacle *self, double fraction)
{
    self->now = (Pose){vec_add_scaled(vec_scale(1.0 - fraction, self->before.displacement), fraction,
                                      self->after.displacement),
                       (1.0 - fraction) * self->before.rotation + fraction * self->after.rotation};
}

double obstacle_distance(const Obstacle *self, Pose pose, Vec3 position, Vec3 *normal)
{
    const Vec3 r = vec_sub(vec_sub(position, self->origin), pose.displacement);
    const Vec3 radial = vec_add_scaled(r, -vec_dot(r, self->axis), self->axis);

    *normal = self->radius > 0.0 ? vec_scale(self->sense, vec_unit(radial)) : self->normal;
    return self->radius > 0.0 ? self->sense * (vec_norm(radial) - self->radius) : vec_dot(r, self->normal);
}

Overlap obstacle_overlap(const Obstacle *self, Pose pose, const FaceGeometry *face_geometry, int face)
{
    const double facing = 0.1; /* the least cosine between the face's normal and the way to the shape */
    const TraceFace *facts = &face_geometry->traces->faces[face];
    const FacetRule *rule = face_geometry_rule(face_geometry);
    Overlap overlap = {
        .position = facts->centre, .compliance = face_compliance(facts), .segments = self->segments};
    Vec3 displacement = {0}, outward;
    double gap = 0.0;

    for (int i = 0; i < face_geometry_facet_count(face_geometry, face); i++) {
        const Facet facet = face_geometry_facet(face_geometry, face, i);
        const double share = vec_norm(face_geometry_facet_area(face_geometry, facet.corner)) / rule->count;

        for (int q = 0; q < rule->count; q++) {
            const Vec3 position = facet_point(facet.corner, rule->coordinates[q]);
            const Vec3 now = face_geometry_position_now(face_geometry, face, position);
            const double area = share * space_revolution(face_geometry->traces->space, position);

            gap += area * (obstacle_distance(self, pose, now, &outward) -
                           face_geometry_height(face_geometry, face, position));
            displacement = vec_add_scaled(displacement, area, vec_sub(now, position));
            overlap.normal = vec_add_scaled(overlap.normal, -area, outward);
            overlap.area += area;
        }
    }
    overlap.normal = vec_unit(overlap.normal);
    if (!(vec_dot(overlap.normal, vec_unit(face_geometry_area_now(face_geometry, face))) > facing))
        return (Overlap){0};

    const MortarSegment segment = overlap_whole_face(face_geometry, face, -1.0);
    g_array_append_val(g_array_set_size(self->segments, 0), segment);
    overlap.lever = vec_scale(-self->sense * self->radius, vec_cross(self->axis, overlap.normal));
    overlap.offset =
        gap / overlap.area -
        vec_dot(overlap.normal, vec_add_scaled(pose.displacement, -1.0 / overlap.area, displacement));
    return overlap;
}
