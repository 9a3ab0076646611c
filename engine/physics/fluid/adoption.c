#include "physics/fluid/adoption.h"

#include "discretisation/transfer/cell_interpolation.h"
#include "discretisation/transfer/overlay.h"
#include "mesh/search/distance.h"
#include "physics/fluid/boundary.h"
#include "physics/fluid/continuity.h"
#include "physics/fluid/derived.h"
#include "physics/fluid/iteration.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/segregated.h"
#include "physics/fluid/time_levels.h"
#include "physics/fluid/turbulence/turbulence.h"

/* What a cell takes from the old mesh. */
typedef struct {
    FlowCell levels[2]; /* old and older */
    Vec3 displacement;  /* of the mesh, in the last step */
} CellRecord;

/* What a face takes, if the old mesh has the very same face. */
typedef struct {
    double kept; /* 0 if it has not */
    Vec3 area;
    double flux[2], rhie_chow[2];
} FaceRecord;

enum {
    CELL_WIDTH = sizeof(CellRecord) / sizeof(double),
    FACE_WIDTH = sizeof(FaceRecord) / sizeof(double),
};

/* A domain with all its points, the halo's too, where they now are. */
typedef struct {
    Domain domain;
    Mesh mesh;
} Shape;

static Shape *shape_new(const Fluid *fluid)
{
    const Domain *domain = fluid->motion ? motion_domain(fluid->motion) : fluid->fv->domain;
    g_autoptr(Halo) halo =
        halo_new(domain->size.owned_points, domain->mesh->point_count, domain->point_origin);
    Shape *self = g_new(Shape, 1);

    *self = (Shape){*domain, *domain->mesh};
    self->mesh.points = g_memdup2(domain->mesh->points, domain->mesh->point_count * sizeof(Vec3));
    halo_update(halo, self->mesh.points, 3);
    self->domain.mesh = &self->mesh;
    self->domain.geometry = geometry_new(&self->mesh);
    return self;
}

static void shape_free(Shape *self)
{
    geometry_free(self->domain.geometry);
    g_free(self->mesh.points);
    g_free(self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shape, shape_free)

static int mesh_face_of(const FvMesh *fv, int face)
{
    return face < fv->internal_count ? fv->internal_faces[face].mesh_face
                                     : fv->sides[face - fv->internal_count].face;
}

bool fluid_retrace_motion(Physics *physics, double time, const double *lengths, WallPlacer place,
                          void *context, GError **error)
{
    Fluid *self = (Fluid *)physics;
    const char *scheme = section_text(case_section_or_defaults(physics->model->problem, "time"), "scheme");
    const int steps = !physics->model->transient ? 0 : lengths[1] > 0.0 ? 2 : 1;
    const double times[] = {time, time - lengths[0], time - lengths[0] - lengths[1]};

    if (steps > 0)
        self->rate = backward_difference(lengths[0], g_str_equal(scheme, "euler") ? 0.0 : lengths[1]);
    for (int ago = steps; ago >= 0; ago--) {
        if (place)
            place(context, ago);
        time_level_copy(self, self->old, self->now);
        if (!motion_load(self->motion, MAX(times[ago], 0.0), error) || !time_levels_move_mesh(self, error))
            return false;
        motion_accept(self->motion);
    }
    return true;
}

/* The case prescribes the motion at any time, so the step before the last is taken to be as long, if it fits.
 */
static bool retrace_prescribed_motion(Fluid *self, GError **error)
{
    const double length = self->last_length;
    const double lengths[] = {length, self->time > 1.5 * length ? MIN(length, self->time - length) : 0.0};

    return fluid_retrace_motion(&self->physics, self->time, lengths, NULL, NULL, error);
}

/* Of each owned cell, from what its faces have swept: V d = sum swept (x_f - x_P). */
static Vec3 *cell_displacements(const Fluid *self, const Shape *shape, const FlowFace *faces)
{
    const Geometry *geometry = shape->domain.geometry;
    Vec3 *displacements = g_new0(Vec3, self->fv->cell_count + 1);

    for (int i = 0; self->motion && i < fluid_face_count(self); i++) {
        const int face = mesh_face_of(self->fv, i);

        for (int end = 0; end < 2; end++) {
            const int cell = end ? shape->mesh.neighbour[face] : shape->mesh.owner[face];

            if (domain_owns(&shape->domain, cell))
                displacements[cell] = vec_add_scaled(
                    displacements[cell], (end ? -1.0 : 1.0) * faces[i].swept / self->fv->volume[cell],
                    vec_sub(geometry->face_centre[face], geometry->cell_centre[cell]));
        }
    }
    return displacements;
}

/* Linear; the turbulence is kept within the range of the cells around, and so positive. */
static CellRecord *interpolate_cells(const Fluid *old, const Shape *shape, const Location *location)
{
    g_autofree Vec3 *displacements = cell_displacements(old, shape, old->old.faces);
    g_autofree CellRecord *in_cells = g_new0(CellRecord, old->fv->cell_count + 1);
    CellRecord *at_hits = g_new0(CellRecord, location->hit_count + 1);

    for (int cell = 0; cell < old->fv->cell_count; cell++)
        in_cells[cell] = (CellRecord){{old->old.cells[cell], old->older.cells[cell]}, displacements[cell]};

    g_autoptr(CellInterpolation) field = cell_interpolation_new(&shape->domain, in_cells, CELL_WIDTH);
    for (int i = 0; i < location->hit_count; i++) {
        const Hit *hit = &location->hits[i];
        double *values = (double *)&at_hits[i];

        at_hits[i] = in_cells[hit->cell];
        cell_interpolation_add_change(
            field, hit->cell, vec_sub(hit->position, shape->domain.geometry->cell_centre[hit->cell]), values);
        for (int k = 0; k < 4; k++) {
            double *value = &at_hits[i].levels[k / 2].turbulence[k % 2];

            *value = cell_interpolation_clamp(field, hit->cell, (int)(value - values), *value);
        }
    }
    return at_hits;
}

static bool fetch_cells(const Fluid *old, const Shape *from, const Shape *to, const Overlay *overlay,
                        CellRecord *records, GError **error)
{
    const int count = to->domain.size.owned_cells;
    g_autofree int *cells = g_new0(int, count + 1);

    for (int cell = 0; cell < count; cell++)
        cells[cell] = cell;

    g_autoptr(Location) location =
        overlay_locate(overlay, to->domain.geometry->cell_centre, cells, count, error);
    if (!location)
        return false;

    g_autofree CellRecord *at_hits = interpolate_cells(old, from, location);
    location_fetch(location, at_hits, CELL_WIDTH, records);
    return true;
}

static const double coincidence =
    1e-6; /* of a face's size: more than rounding, and less than any remeshing */

static FaceRecord *find_kept_faces(const Fluid *old, const Shape *shape, const Location *location)
{
    const Geometry *geometry = shape->domain.geometry;
    g_autofree int *number = g_new0(int, shape->mesh.face_count + 1);
    FaceRecord *at_hits = g_new0(FaceRecord, location->hit_count + 1);

    for (int i = 0; i < fluid_face_count(old); i++)
        number[mesh_face_of(old->fv, i)] = i;
    for (int i = 0; i < location->hit_count; i++) {
        const Hit *hit = &location->hits[i];

        for (int k = 0; k < adjacency_size(&shape->mesh.cell_faces, hit->cell); k++) {
            const int face = adjacency_row(&shape->mesh.cell_faces, hit->cell)[k];
            const FlowFace *last = &old->old.faces[number[face]], *before = &old->older.faces[number[face]];

            if (vec_distance(geometry->face_centre[face], hit->position) <=
                coincidence * vec_distance(geometry->face_centre[face], geometry->cell_centre[hit->cell]))
                at_hits[i] = (FaceRecord){1.0,
                                          geometry->face_area[face],
                                          {last->flux, before->flux},
                                          {last->rhie_chow, before->rhie_chow}};
        }
    }
    return at_hits;
}

/* Afterwards kept is 1 or -1, as the two faces look the same way or not; or 0. */
static bool fetch_faces(const Fluid *self, const Fluid *old, const Shape *from, const Shape *to,
                        const Overlay *overlay, FaceRecord *records, GError **error)
{
    const int count = fluid_face_count(self);
    g_autofree Vec3 *centres = g_new0(Vec3, count + 1);
    g_autofree int *cells = g_new0(int, count + 1);

    for (int i = 0; i < count; i++) {
        const int face = mesh_face_of(self->fv, i);

        centres[i] = to->domain.geometry->face_centre[face];
        cells[i] =
            domain_owns(&to->domain, to->mesh.owner[face]) ? to->mesh.owner[face] : to->mesh.neighbour[face];
    }

    g_autoptr(Location) location = overlay_locate(overlay, centres, cells, count, error);
    if (!location)
        return false;

    g_autofree FaceRecord *at_hits = find_kept_faces(old, from, location);
    location_fetch(location, at_hits, FACE_WIDTH, records);
    for (int i = 0; i < count; i++) {
        const Vec3 area = to->domain.geometry->face_area[mesh_face_of(self->fv, i)];
        const double sense = copysign(1.0, vec_dot(area, records[i].area));

        records[i].kept *=
            vec_distance(area, vec_scale(sense, records[i].area)) <= coincidence * vec_norm(area) ? sense
                                                                                                  : 0.0;
    }
    return true;
}

/* Makes one level of the records the present one. A face that is new has the flux of the interpolated
 * velocity. */
static void set_level(Fluid *self, const CellRecord *cells, const FaceRecord *faces, int level)
{
    const FvMesh *fv = self->fv;

    for (int cell = 0; cell < fv->cell_count; cell++)
        self->now.cells[cell] = cells[cell].levels[level];
    derived_update(self);
    continuity_fluxes(self, false);
    for (int i = 0; i < fluid_face_count(self); i++) {
        FlowFace *face = &self->now.faces[i];

        if (i < fv->internal_count || fv->sides[i - fv->internal_count].kind == SIDE_OPEN)
            face->flux =
                faces[i].kept != 0.0 ? faces[i].kept * faces[i].flux[level] : face->flux - face->rhie_chow;
    }
}

/* The older level belongs where the new cells were a step ago, and the old ones were elsewhere. */
static void set_older_level(Fluid *self, const Shape *shape, const CellRecord *cells, const FaceRecord *faces)
{
    g_autofree Vec3 *displacements = cell_displacements(self, shape, self->now.faces);

    set_level(self, cells, faces, 1);
    time_level_copy(self, self->older, self->now);
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        self->older.cells[cell].u = vec_add(
            self->older.cells[cell].u,
            tensor_apply(self->derived[cell].grad_u, vec_sub(cells[cell].displacement, displacements[cell])));
}

/* Interpolated fluxes have a divergence, which the next step would remove with a pulse of pressure. So they
 * are projected (Chorin, 1968), and the term of Rhie and Chow keeps the change. That varies little in a step,
 * so the older level takes the same. */
static bool set_old_level(Fluid *self, const CellRecord *cells, const FaceRecord *faces)
{
    set_level(self, cells, faces, 0);
    for (int i = 0; i < fluid_face_count(self); i++)
        self->older.faces[i].flux -= self->now.faces[i].flux;
    if (!segregated_project_fluxes(self))
        return false;
    continuity_fluxes(self, true);
    for (int i = 0; i < fluid_face_count(self); i++) {
        self->older.faces[i].flux += self->now.faces[i].flux;
        self->older.faces[i].rhie_chow =
            self->now.faces[i].rhie_chow + faces[i].kept * (faces[i].rhie_chow[1] - faces[i].rhie_chow[0]);
    }
    time_level_copy(self, self->old, self->now);
    return true;
}

static bool map_levels(Fluid *self, const Fluid *old, GError **error)
{
    g_autoptr(Shape) from = shape_new(old);
    g_autoptr(Shape) to = shape_new(self);
    g_autoptr(Overlay) overlay = overlay_new(&from->domain, &to->domain, error);
    g_autofree CellRecord *cells = g_new0(CellRecord, self->fv->cell_count + 1);
    g_autofree FaceRecord *faces = g_new0(FaceRecord, fluid_face_count(self) + 1);

    if (!overlay || !fetch_cells(old, from, to, overlay, cells, error) ||
        !fetch_faces(self, old, from, to, overlay, faces, error))
        return false;
    set_older_level(self, to, cells, faces);
    return set_old_level(self, cells, faces) || iteration_singular(error);
}

bool fluid_adopt(Physics *physics, Physics *other, const Remap *remap G_GNUC_UNUSED,
                 double time G_GNUC_UNUSED, GError **error)
{
    Fluid *self = (Fluid *)physics;
    const Fluid *old = (const Fluid *)other;

    if (self->motion && !physics->model->wetted.displacement && !retrace_prescribed_motion(self, error))
        return false;
    if (self->motion && !flow_boundary_load(self, error))
        return false;
    if (self->turbulence)
        turbulence_measure(self);
    if (!map_levels(self, old, error))
        return false;
    time_levels_keep_shape(self);
    self->started = true;
    self->steps = old->steps;
    self->longest_step = old->longest_step;
    return true;
}
