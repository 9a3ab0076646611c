#include "physics/couplings/fluid_solid/adoption.h"

#include "base/linear_fit.h"
#include "base/parallel.h"
#include "discretisation/transfer/overlay.h"
#include "mesh/search/distance.h"
#include "physics/couplings/fluid_solid/partitioned.h"
#include "physics/fluid/adoption.h"

#include <glib/gi18n-lib.h>

/* The corners of the fluid's wet sides on this rank. */
typedef struct {
    GArray *positions; /* Vec3 */
    GArray *faces;     /* int */
    GArray *entries;   /* int: where the point starts in the interface's vectors */
} WetCorners;

static WetCorners wet_corners_new(const Coupling *self)
{
    const Model *model = self->fluid_model;
    const Mesh *mesh = model->domain->mesh;
    const WetCorners corners = {g_array_new(FALSE, FALSE, sizeof(Vec3)),
                                g_array_new(FALSE, FALSE, sizeof(int)),
                                g_array_new(FALSE, FALSE, sizeof(int))};
    g_autofree double *numbers = g_new0(double, self->size + 1);

    /* A vector of its own indices shows which entry each point gets. */
    for (int i = 0; i < self->size; i++)
        numbers[i] = i;
    transfer_displace(self->transfer, numbers);
    for (int side = 0; side < model->space->sides.owned; side++) {
        const int face = space_side_face(model->space, side);

        for (int k = 0; model_side_is_wet(model, side) && k < adjacency_size(&mesh->face_points, face); k++) {
            const int point = adjacency_row(&mesh->face_points, face)[k];
            const int entry = (int)model->wetted.displacement[point].x;

            g_array_append_val(corners.positions, mesh->points[point]);
            g_array_append_val(corners.faces, face);
            g_array_append_val(corners.entries, entry);
        }
    }
    return corners;
}

static void wet_corners_clear(WetCorners *self)
{
    g_array_unref(self->positions);
    g_array_unref(self->faces);
    g_array_unref(self->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WetCorners, wet_corners_clear)

/* Of the fluid's wall: linear from the face's nearest corner, and so exact there. */
static Vec3 wall_displacement(const Model *model, const Hit *hit)
{
    const Mesh *mesh = model->domain->mesh;
    const int *corners = adjacency_row(&mesh->face_points, hit->face);
    const LinearFit fit = linear_fit(mesh->points, corners, adjacency_size(&mesh->face_points, hit->face),
                                     mesh->dimension, model->domain->geometry->face_area[hit->face]);
    int nearest = corners[0];

    for (int k = 1; k < fit.count; k++)
        if (vec_distance(mesh->points[corners[k]], hit->position) <
            vec_distance(mesh->points[nearest], hit->position))
            nearest = corners[k];

    Vec3 value = model->wetted.displacement[nearest];
    for (int k = 0; k < fit.count; k++)
        value = vec_add_scaled(value,
                               vec_dot(linear_fit_slope(&fit, mesh->points[corners[k]]),
                                       vec_sub(hit->position, mesh->points[nearest])),
                               model->wetted.displacement[corners[k]]);
    return value;
}

/* Adds a vector of the old interface to one of the new. A point takes the mean of what its faces find. */
static void add_mapped(const Coupling *self, const Coupling *old, const WetCorners *corners,
                       const Location *location, const double *from, double *to)
{
    const int size = transfer_size(self->transfer);
    g_autofree Vec3 *at_hits = g_new0(Vec3, location->hit_count + 1);
    g_autofree Vec3 *values = g_new0(Vec3, corners->faces->len + 1);
    g_autofree double *sums = g_new0(double, 2 * (gsize)size + 1);

    transfer_displace(old->transfer, from);
    for (int i = 0; i < location->hit_count; i++)
        at_hits[i] = wall_displacement(old->fluid_model, &location->hits[i]);
    transfer_displace(old->transfer, old->old_displacements);
    location_fetch(location, at_hits, 3, values);
    for (guint i = 0; i < corners->faces->len; i++) {
        for (int k = 0; k < self->fluid_model->space->dimension; k++) {
            sums[g_array_index(corners->entries, int, i) + k] += values[i].at[k];
            sums[size + g_array_index(corners->entries, int, i) + k]++;
        }
    }
    parallel_sum_each(sums, 2 * size);
    for (int i = 0; i < size; i++)
        to[i] += sums[i] / sums[size + i];
}

/* Only the way from each level to the solid's present displacement is interpolated. A wall that started off
 * the new solid's surface would jump there in the next step, against the whole added mass. */
static bool map_displacements(Coupling *self, Coupling *old, GError **error)
{
    g_auto(WetCorners) corners = wet_corners_new(self);
    g_autoptr(Overlay) overlay = overlay_new(old->fluid_model->domain, self->fluid_model->domain, error);
    g_autoptr(Location) location =
        overlay ? overlay_locate_on_faces(overlay, (const Vec3 *)corners.positions->data,
                                          (const int *)corners.faces->data, (int)corners.faces->len, error)
                : NULL;
    g_autofree double *way = g_new0(double, old->size + 1);

    if (!location)
        return false;
    transfer_read_displacement(old->transfer, old->solid, old->solid_displacement);
    transfer_read_displacement(self->transfer, self->solid, self->solid_displacement);
    for (gsize level = 0; level < COUPLING_LEVELS; level++) {
        double *displacement = self->old_displacements + level * self->size;

        for (int i = 0; i < transfer_size(old->transfer); i++)
            way[i] = old->old_displacements[level * old->size + i] - old->solid_displacement[i];
        memcpy(displacement, self->solid_displacement, transfer_size(self->transfer) * sizeof(double));
        add_mapped(self, old, &corners, location, way, displacement);
    }
    return true;
}

/* A chamber's entry is its pressure, times its compliance and the root of the vector's length. */
static void map_chamber(Coupling *self, const Coupling *old)
{
    const double scale = sqrt((double)transfer_size(self->transfer) / transfer_size(old->transfer));

    self->compliances[0] = old->compliances[0];
    for (gsize level = 1; level <= COUPLING_LEVELS; level++)
        self->old_displacements[level * self->size - 1] =
            scale * old->old_displacements[level * old->size - 1];
}

static void place_walls(void *context, int steps_ago)
{
    const Coupling *self = context;

    transfer_displace(self->transfer, self->old_displacements + (gsize)steps_ago * self->size);
}

bool coupling_adopt(Physics *physics, Physics *other, const Remap *remap G_GNUC_UNUSED, double time,
                    GError **error)
{
    Coupling *self = (Coupling *)physics;
    Coupling *old = (Coupling *)other;

    if (self->one_way)
        return true;
    if (self->chamber_count > 1 || self->chamber_count != old->chamber_count) {
        g_set_error_literal(
            error, FLEXURE_ERROR, FLEXURE_ERROR_FAILED,
            _("a fluid with several closed chambers cannot yet be carried over to another mesh"));
        return false;
    }
    if (self->chamber_count == 1)
        map_chamber(self, old);
    return map_displacements(self, old, error) &&
           fluid_retrace_motion(self->fluid, time, self->lengths, place_walls, self, error);
}
