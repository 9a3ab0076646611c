#include "physics/couplings/fluid_solid/interface.h"

#include "mesh/search/distance.h"
#include "model/registry.h"
#include "physics/couplings/fluid_solid/boundary_search.h"
#include "physics/couplings/fluid_solid/wet_faces.h"

#include <glib/gi18n-lib.h>

Interface *interface_new(void)
{
    Interface *self = g_new0(Interface, 1);

    self->points = g_array_new(FALSE, FALSE, sizeof(Vec3));
    self->faces = g_array_new(FALSE, FALSE, sizeof(GlobalFace));
    self->corners = g_array_new(FALSE, FALSE, sizeof(InterfaceCorner));
    self->donors = g_array_new(FALSE, FALSE, sizeof(PointDonor));
    self->overlaps = g_array_new(FALSE, FALSE, sizeof(FaceOverlap));
    return self;
}

void interface_free(Interface *self)
{
    g_array_unref(self->points);
    g_array_unref(self->faces);
    g_array_unref(self->corners);
    g_array_unref(self->donors);
    g_array_unref(self->overlaps);
    g_free(self);
}

static GlobalFace global_face(const BoundarySearch *surface, int face)
{
    return (GlobalFace){surface->mesh->owner[face], surface->geometry->face_centre[face]};
}

/* The place on the solid that is nearest to a point of the fluid, of those seen so far. */
typedef struct {
    Vec3 place;
    double distance;
    const SearchFace *face;
} PointProjection;

typedef struct {
    Interface *interface;
    const BoundarySearch *fluid, *solid;
    bool revolved;
    int *numbers;                 /* for each point of the fluid: among the interface's, counted from 1 */
    PointProjection *projections; /* for each point of the interface */
    GPtrArray *found;
} Mapper;

static void add_corners(const Mapper *self, int face)
{
    const Mesh *mesh = self->fluid->mesh;
    Interface *interface = self->interface;

    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++) {
        const int point = adjacency_row(&mesh->face_points, face)[k];

        if (!self->numbers[point])
            self->numbers[point] = (int)g_array_append_val(interface->points, mesh->points[point])->len;
        g_array_append_vals(interface->corners,
                            &(InterfaceCorner){(int)interface->faces->len, k, self->numbers[point] - 1}, 1);
    }
}

static void project_corners(const Mapper *self, int face, const SearchFace *onto)
{
    const Mesh *mesh = self->fluid->mesh;

    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++) {
        const int point = adjacency_row(&mesh->face_points, face)[k];
        const Vec3 place =
            face_nearest_point(self->solid->mesh, self->solid->geometry, onto->face, mesh->points[point]);
        PointProjection *projection = &self->projections[self->numbers[point] - 1];

        if (!projection->face || vec_distance(place, mesh->points[point]) < projection->distance)
            *projection = (PointProjection){place, vec_distance(place, mesh->points[point]), onto};
    }
}

/* The weights of a face add up to one, so no force is lost where the two surfaces differ. */
static void map_face(const Mapper *self, const SearchFace *wet)
{
    const double sliver = 1e-9; /* of the face */
    const double area = vec_norm(self->fluid->geometry->face_area[wet->face]) *
                        (self->revolved ? self->fluid->geometry->face_centre[wet->face].x : 1.0);
    const GlobalFace name = global_face(self->fluid, wet->face);
    GArray *overlaps = self->interface->overlaps;
    const guint first = overlaps->len;
    double total = 0.0;

    add_corners(self, wet->face);
    boundary_search_find(self->solid, wet->box, self->found);
    for (guint i = 0; i < self->found->len; i++) {
        const SearchFace *other = self->found->pdata[i];
        const CommonArea overlap =
            other->wet ? boundary_search_overlap(self->fluid, wet, self->solid, other, self->revolved)
                       : (CommonArea){0};

        if (!(overlap.area > sliver * area))
            continue;

        const FaceOverlap entry = {(int)self->interface->faces->len, global_face(self->solid, other->face),
                                   overlap.area, overlap.centre};
        g_array_append_val(overlaps, entry);
        total += overlap.area;
        project_corners(self, wet->face, other);
    }
    for (guint i = first; i < overlaps->len; i++)
        g_array_index(overlaps, FaceOverlap, i).weight /= total;
    g_array_append_val(self->interface->faces, name);
}

/* Dry faces count too: where the interface ends at a support, the point must keep to that. */
static void find_donors(const Mapper *self, int point)
{
    const PointProjection *projection = &self->projections[point];

    if (!projection->face)
        return;

    const double touching = 1e-6 * vec_norm(box_extent(projection->face->box));
    boundary_search_find(self->solid, (Box){projection->place, projection->place}, self->found);
    for (guint i = 0; i < self->found->len; i++) {
        const int face = ((const SearchFace *)self->found->pdata[i])->face;
        const Vec3 nearest =
            face_nearest_point(self->solid->mesh, self->solid->geometry, face, projection->place);

        if (vec_distance(nearest, projection->place) <= touching)
            g_array_append_vals(self->interface->donors, &(PointDonor){point, global_face(self->solid, face)},
                                1);
    }
}

static void map_surfaces(Interface *self, const BoundarySearch *fluid, const BoundarySearch *solid,
                         bool revolved)
{
    g_autofree int *numbers = g_new0(int, fluid->mesh->point_count + 1);
    g_autofree PointProjection *projections = g_new0(PointProjection, fluid->mesh->point_count + 1);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    const Mapper mapper = {self, fluid, solid, revolved, numbers, projections, found};

    for (const SearchFace *face = fluid->faces; face < fluid->faces + fluid->count; face++)
        if (face->wet)
            map_face(&mapper, face);
    for (int point = 0; point < (int)self->points->len; point++)
        find_donors(&mapper, point);
}

Interface *interface_find(const Case *problem, const Mesh *fluid_mesh, const Mesh *solid_mesh,
                          Problems *problems)
{
    g_autoptr(Interface) self = interface_new();

    g_autoptr(BoundarySearch) fluid = boundary_search_new(fluid_mesh);
    g_autoptr(BoundarySearch) solid = boundary_search_new(solid_mesh);
    if (!wet_faces_mark(problem, fluid, solid, problems))
        return NULL;
    map_surfaces(self, fluid, solid, case_is_axisymmetric(problem));
    return g_steal_pointer(&self);
}
