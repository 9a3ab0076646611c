#include "physics/fluid/motion.h"

#include "base/parallel.h"
#include "base/position_text.h"
#include "physics/fluid/motion_solver.h"

#include <glib/gi18n-lib.h>

struct MeshMotion {
    FvMesh *fv;
    const Domain *domain;
    const FlowBoundary *boundary;
    const Wetted *wetted;
    MotionSolver *solver;
    Mesh now, old, halfway; /* they share all but their points with the domain's mesh */
    Domain moved;           /* likewise, all but its mesh and geometry */
    Vec3 *prescribed, *displacement;
    Vec3 *slopes; /* for each point of each owned cell */
};

/* What the sides that meet at a point add up to. */
typedef struct {
    Tensor normals; /* n n */
    double count, carried;
    double groups, squared_groups; /* to tell whether all have one condition */
} PointConstraint;

/* Whether the side's displacement is given, by the case or by a solid. */
static bool is_prescribed(const MeshMotion *self, int side)
{
    return self->boundary[side].motion || (self->wetted->displacement && self->wetted->sides[side]);
}

/* A point slides along flat faces and straight edges, but not across the border between two conditions. */
static Tensor freedom_at(const PointConstraint *constraint, int dimension)
{
    Tensor freedom = tensor_spherical(1.0);
    int held = 0;

    for (int pass = 0; pass < dimension; pass++) {
        const Tensor left = tensor_push(freedom, constraint->normals);
        int axis = 0;

        for (int i = 1; i < dimension; i++)
            axis = left.at[i][i] > left.at[axis][axis] ? i : axis;
        if (left.at[axis][axis] <= 1e-12 * constraint->count)
            break;

        const Vec3 normal = vec_unit(tensor_row(left, axis));
        freedom = tensor_add_scaled(freedom, -1.0, tensor_outer(normal, normal));
        held++;
    }

    const bool border =
        constraint->count * constraint->squared_groups > constraint->groups * constraint->groups;
    return constraint->carried > 0.0 || held == dimension || (held == 1 && border) ? (Tensor){0} : freedom;
}

static MotionSolver *make_solver(const MeshMotion *self, const Fluid *fluid)
{
    const Domain *domain = self->domain;
    const Adjacency *corners = &domain->mesh->face_points;
    g_autofree PointConstraint *constraints = g_new0(PointConstraint, domain->size.used_points + 1);
    g_autofree Tensor *freedom = g_new0(Tensor, domain->size.used_points + 1);

    for (int i = 0; i < self->fv->side_count; i++) {
        const BoundaryFace *side = &self->fv->sides[i];
        const double group = fluid->boundary[i].condition ? fluid->boundary[i].group : -1.0;

        for (int k = corners->start[side->face]; k < corners->start[side->face + 1]; k++) {
            PointConstraint *constraint = &constraints[corners->item[k]];

            constraint->normals =
                tensor_add_scaled(constraint->normals, 1.0, tensor_outer(side->normal, side->normal));
            constraint->count++;
            constraint->carried += is_prescribed(self, i);
            constraint->groups += group;
            constraint->squared_groups += group * group;
        }
    }
    halo_collect(domain->point_halo, constraints, sizeof(PointConstraint) / sizeof(double));
    halo_update(domain->point_halo, constraints, sizeof(PointConstraint) / sizeof(double));
    for (int point = 0; point < domain->size.used_points; point++)
        freedom[point] = freedom_at(&constraints[point], self->fv->dimension);
    return motion_solver_new(domain, freedom, fluid->direct);
}

static Mesh with_own_points(const Mesh *mesh)
{
    Mesh copy = *mesh;

    copy.points = g_memdup2(mesh->points, mesh->point_count * sizeof(Vec3));
    return copy;
}

MeshMotion *motion_new(const Fluid *fluid)
{
    const Domain *domain = fluid->fv->domain;
    const Mesh *mesh = domain->mesh;
    bool moves = fluid->physics.model->wetted.displacement != NULL;

    for (int side = 0; side < fluid->fv->side_count; side++)
        moves = moves || fluid->boundary[side].motion;
    if (!parallel_any(moves))
        return NULL;

    MeshMotion *self = g_new(MeshMotion, 1);
    *self = (MeshMotion){fluid->fv,
                         domain,
                         fluid->boundary,
                         &fluid->physics.model->wetted,
                         .now = with_own_points(mesh),
                         .old = with_own_points(mesh),
                         .halfway = with_own_points(mesh),
                         .prescribed = g_new0(Vec3, domain->size.used_points + 1),
                         .displacement = g_new0(Vec3, domain->size.used_points + 1),
                         .slopes = g_new0(Vec3, mesh->cell_points.start[domain->size.owned_cells] + 1)};
    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        cell_corner_slopes(domain, cell, self->slopes + mesh->cell_points.start[cell]);
    self->moved = *domain;
    self->moved.mesh = &self->now;
    self->moved.geometry = geometry_new(mesh);
    self->solver = make_solver(self, fluid);
    return self;
}

void motion_free(MeshMotion *self)
{
    motion_solver_free(self->solver);
    geometry_free(self->moved.geometry);
    g_free(self->now.points);
    g_free(self->old.points);
    g_free(self->halfway.points);
    g_free(self->prescribed);
    g_free(self->displacement);
    g_free(self->slopes);
    g_free(self);
}

/* Where two displacements meet, the point takes their mean. */
bool motion_load(MeshMotion *self, double time, GError **error)
{
    const Mesh *mesh = self->domain->mesh;
    const int points = self->domain->size.used_points;
    g_autofree double *counts = g_new0(double, points + 1);
    bool ok = true;

    memset(self->prescribed, 0, points * sizeof(Vec3));
    for (int side = 0; side < self->fv->side_count; side++) {
        const int face = self->fv->sides[side].face;

        for (int k = 0; ok && is_prescribed(self, side) && k < adjacency_size(&mesh->face_points, face);
             k++) {
            const int point = adjacency_row(&mesh->face_points, face)[k];
            ConditionEffect effect;

            if (self->boundary[side].motion)
                ok = condition_evaluate(self->boundary[side].motion, mesh->points[point],
                                        vec_unit(self->domain->geometry->face_area[face]), time, &effect,
                                        error);
            else
                effect.mesh_displacement = self->wetted->displacement[point];
            self->prescribed[point] = vec_add(self->prescribed[point], effect.mesh_displacement);
            counts[point]++;
        }
    }
    halo_collect(self->domain->point_halo, self->prescribed, 3);
    halo_collect(self->domain->point_halo, counts, 1);
    for (int point = 0; point < self->domain->size.owned_points; point++)
        self->prescribed[point] = vec_scale(1.0 / MAX(counts[point], 1.0), self->prescribed[point]);
    return parallel_agree(ok, error);
}

/* In a plane: the travel of the edge's middle, across the edge as it is halfway. */
static void sweep_edge(const MeshMotion *self, int face, FlowFace *state)
{
    const int *ends = adjacency_row(&self->now.face_points, face);
    const Vec3 *old = self->old.points;
    const Vec3 *now = self->now.points;
    const Vec3 along = vec_add(vec_sub(old[ends[1]], old[ends[0]]), vec_sub(now[ends[1]], now[ends[0]]));

    state->displacement =
        vec_scale(0.5, vec_add(vec_sub(now[ends[0]], old[ends[0]]), vec_sub(now[ends[1]], old[ends[1]])));
    state->swept = 0.5 * vec_cross(state->displacement, along).z;
}

/* The points travel in straight lines, so the rate of sweeping is a quadratic in time, and Simpson's rule
 * gives the volume exactly. Rules has room for three of the largest face. */
static void sweep_face(const MeshMotion *self, int face, FacePoint *rules, FlowFace *state)
{
    if (self->now.dimension == 2 && !self->fv->space->axisymmetric) {
        sweep_edge(self, face, state);
        return;
    }

    const int count = face_rule_size(&self->now, face);
    const Mesh *const shapes[] = {&self->old, &self->halfway, &self->now};

    for (int i = 0; i < 3; i++)
        face_rule(shapes[i], face, rules + i * count);
    state->swept = 0.0;
    state->displacement = (Vec3){0};
    for (int q = 0; q < count; q++) {
        const Vec3 displacement = vec_sub(rules[2 * count + q].position, rules[q].position);

        for (int i = 0; i < 3; i++)
            state->swept += (i == 1 ? 4.0 : 1.0) / 6.0 * vec_dot(displacement, rules[i * count + q].area) *
                            space_revolution(self->fv->space, rules[i * count + q].position);
        state->displacement = vec_add_scaled(state->displacement, 1.0 / count, displacement);
    }
}

static bool check_volumes(const MeshMotion *self, const Geometry *geometry, GError **error)
{
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        if (!(geometry->cell_volume[cell] > 0.0)) {
            g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                        _("the moving mesh would turn inside out at the cell that began at %s m"),
                        position_text(self->domain->geometry->cell_centre[cell]).text);
            return false;
        }
    }
    return true;
}

bool motion_move(MeshMotion *self, FlowFace *faces, GError **error)
{
    FvMesh *fv = self->fv;
    g_autofree FacePoint *rules = g_new0(FacePoint, 3 * (gsize)face_rule_largest(&self->now));

    motion_solver_solve(self->solver, self->prescribed, self->displacement);
    for (int point = 0; point < self->domain->size.used_points; point++) {
        self->now.points[point] = vec_add(self->domain->mesh->points[point], self->displacement[point]);
        self->halfway.points[point] =
            vec_scale(0.5, vec_add(self->old.points[point], self->now.points[point]));
    }

    geometry_free(self->moved.geometry);

    const Geometry *geometry = self->moved.geometry = geometry_new(&self->now);
    if (!parallel_agree(check_volumes(self, geometry, error), error))
        return false;
    fv_mesh_measure(fv, geometry);
    for (int i = 0; i < fv->internal_count; i++)
        sweep_face(self, fv->internal_faces[i].mesh_face, rules, &faces[i]);
    for (int i = 0; i < fv->side_count; i++) {
        FlowFace *state = &faces[fv->internal_count + i];

        sweep_face(self, fv->sides[i].face, rules, state);
        /* A wall stays where it is while the mesh slides along it. */
        if (!is_prescribed(self, i))
            state->displacement =
                vec_sub(state->displacement, side_tangential(&fv->sides[i], state->displacement));
    }
    return true;
}

void motion_accept(MeshMotion *self)
{
    memcpy(self->old.points, self->now.points, self->domain->size.used_points * sizeof(Vec3));
}

const Domain *motion_domain(const MeshMotion *self)
{
    return &self->moved;
}

/* Linear from the nearest corner, and so exact there. */
Vec3 motion_at(const MeshMotion *self, Place place)
{
    const Mesh *mesh = place.moved ? &self->now : self->domain->mesh;
    const int cell = place.cell;
    const Vec3 position = place.position;
    const Adjacency *corners = &mesh->cell_points;
    int nearest = corners->item[corners->start[cell]];
    Tensor gradient = {0};

    for (int k = corners->start[cell]; k < corners->start[cell + 1]; k++) {
        const int point = corners->item[k];

        gradient = tensor_add_scaled(gradient, 1.0, tensor_outer(self->displacement[point], self->slopes[k]));
        if (vec_norm(vec_sub(mesh->points[point], position)) <
            vec_norm(vec_sub(mesh->points[nearest], position)))
            nearest = point;
    }
    if (place.moved)
        gradient = tensor_product(gradient, tensor_inverse(tensor_add_spherical(gradient, 1.0)));
    return vec_add(self->displacement[nearest],
                   tensor_apply(gradient, vec_sub(position, mesh->points[nearest])));
}
