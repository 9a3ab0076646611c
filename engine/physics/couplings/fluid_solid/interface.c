#include "physics/couplings/fluid_solid/interface.h"

#include "mesh/search/distance.h"
#include "physics/couplings/fluid_solid/skin.h"
#include "physics/couplings/fluid_solid/wet_faces.h"

#include <glib/gi18n-lib.h>

Interface *interface_new(void)
{
    Interface *self = g_new0(Interface, 1);

    self->points = g_array_new(FALSE, FALSE, sizeof(Vec3));
    self->faces = g_array_new(FALSE, FALSE, sizeof(FaceName));
    self->corners = g_array_new(FALSE, FALSE, sizeof(Corner));
    self->anchors = g_array_new(FALSE, FALSE, sizeof(Anchor));
    self->shares = g_array_new(FALSE, FALSE, sizeof(Share));
    return self;
}

void interface_free(Interface *self)
{
    g_array_unref(self->points);
    g_array_unref(self->faces);
    g_array_unref(self->corners);
    g_array_unref(self->anchors);
    g_array_unref(self->shares);
    g_free(self);
}

static FaceName name_of(const BoundarySearch *skin, int face)
{
    return (FaceName){skin->mesh->owner[face], skin->geometry->face_centre[face]};
}

/* The place on the solid that is nearest to a point of the fluid, of those seen so far. */
typedef struct {
    Vec3 place;
    double distance;
    const BoundaryFace *face;
} Foot;

typedef struct {
    Interface *interface;
    const BoundarySearch *fluid, *solid;
    bool revolved;
    int *numbers; /* for each point of the fluid: among the interface's, counted from 1 */
    Foot *feet;   /* for each point of the interface */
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
                            &(Corner){(int)interface->faces->len, k, self->numbers[point] - 1}, 1);
    }
}

static void lower_feet(const Mapper *self, int face, const BoundaryFace *onto)
{
    const Mesh *mesh = self->fluid->mesh;

    for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++) {
        const int point = adjacency_row(&mesh->face_points, face)[k];
        const Vec3 place =
            face_nearest_point(self->solid->mesh, self->solid->geometry, onto->face, mesh->points[point]);
        Foot *foot = &self->feet[self->numbers[point] - 1];

        if (!foot->face || vec_distance(place, mesh->points[point]) < foot->distance)
            *foot = (Foot){place, vec_distance(place, mesh->points[point]), onto};
    }
}

/* The shares of a face add up to one, so no force is lost where the two surfaces differ. */
static void map_face(const Mapper *self, const BoundaryFace *wet)
{
    const double sliver = 1e-9; /* of the face */
    const double area = vec_norm(self->fluid->geometry->face_area[wet->face]) *
                        (self->revolved ? self->fluid->geometry->face_centre[wet->face].x : 1.0);
    const FaceName name = name_of(self->fluid, wet->face);
    GArray *shares = self->interface->shares;
    const guint first = shares->len;
    double total = 0.0;

    add_corners(self, wet->face);
    skin_search(self->solid, wet->box, self->found);
    for (guint i = 0; i < self->found->len; i++) {
        const BoundaryFace *other = self->found->pdata[i];
        const CommonArea overlap =
            other->wet ? skin_overlap(self->fluid, wet, self->solid, other, self->revolved) : (CommonArea){0};

        if (!(overlap.area > sliver * area))
            continue;

        const Share share = {(int)self->interface->faces->len, name_of(self->solid, other->face),
                             overlap.area, overlap.centre};
        g_array_append_val(shares, share);
        total += overlap.area;
        lower_feet(self, wet->face, other);
    }
    for (guint i = first; i < shares->len; i++)
        g_array_index(shares, Share, i).share /= total;
    g_array_append_val(self->interface->faces, name);
}

/* Dry faces count too: where the interface ends at a support, the point must keep to that. */
static void anchor_point(const Mapper *self, int point)
{
    const Foot *foot = &self->feet[point];

    if (!foot->face)
        return;

    const double touching = 1e-6 * vec_norm(box_extent(foot->face->box));
    skin_search(self->solid, (Box){foot->place, foot->place}, self->found);
    for (guint i = 0; i < self->found->len; i++) {
        const int face = ((const BoundaryFace *)self->found->pdata[i])->face;
        const Vec3 nearest = face_nearest_point(self->solid->mesh, self->solid->geometry, face, foot->place);

        if (vec_distance(nearest, foot->place) <= touching)
            g_array_append_vals(self->interface->anchors, &(Anchor){point, name_of(self->solid, face)}, 1);
    }
}

static void map_skins(Interface *self, const BoundarySearch *fluid, const BoundarySearch *solid,
                      bool revolved)
{
    g_autofree int *numbers = g_new0(int, fluid->mesh->point_count + 1);
    g_autofree Foot *feet = g_new0(Foot, fluid->mesh->point_count + 1);
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    const Mapper mapper = {self, fluid, solid, revolved, numbers, feet, found};

    for (const BoundaryFace *face = fluid->faces; face < fluid->faces + fluid->count; face++)
        if (face->wet)
            map_face(&mapper, face);
    for (int point = 0; point < (int)self->points->len; point++)
        anchor_point(&mapper, point);
}

Interface *interface_find(const Case *problem, const Mesh *fluid_mesh, const Mesh *solid_mesh,
                          Problems *problems)
{
    g_autoptr(Interface) self = interface_new();

    g_autoptr(BoundarySearch) fluid = skin_new(fluid_mesh);
    g_autoptr(BoundarySearch) solid = skin_new(solid_mesh);
    if (!wet_faces_mark(problem, fluid, solid, problems))
        return NULL;
    map_skins(self, fluid, solid,
              g_str_equal(section_text(case_section(problem, "fluid"), "plane"), "axisymmetric"));
    return g_steal_pointer(&self);
}
