/* The fluid's life cycle, and its steps through time. */
#include "base/parallel.h"
#include "discretisation/finite_volume/flow_points.h"
#include "physics/fluid/keys.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/state.h"
#include "physics/fluid/stepping.h"
#include "physics/fluid/turbulence/turbulence.h"

#include <glib/gi18n-lib.h>

/* One record for each of the classic scheme's material points. */
static TimeLevel stored_level(Fluid *self, const char *name)
{
    FlowCell *records = g_new0(FlowCell, self->fv->space->point_count + 1);

    physics_store(&self->physics, name, STORED_AT_POINTS, MAP_BY_FACES, STATE_WIDTH, (double *)records);
    return (TimeLevel){records, (FlowFace *)(records + self->fv->cell_count)};
}

void fluid_copy_level(const Fluid *self, TimeLevel to, TimeLevel from)
{
    memcpy(to.cells, from.cells, self->fv->cell_count * sizeof(FlowCell));
    memcpy(to.faces, from.faces, fluid_face_count(self) * sizeof(FlowFace));
}

static void allocate(Fluid *self)
{
    const int cells = self->fv->local_cells + 1;
    const int faces = fluid_face_count(self) + 1;

    self->now = (TimeLevel){g_new0(FlowCell, cells), g_new0(FlowFace, faces)};
    self->old = stored_level(self, section_text(self->section, "turbulence"));
    self->older = stored_level(self, "older");
    physics_store(&self->physics, "last-step", STORED_ONCE, MAP_COPIED, 1, &self->last_length);
    self->boundary = g_new0(FlowBoundary, self->fv->side_count + 1);
    self->gravity = g_new0(Vec3, cells);
    self->mesh_flux = g_new0(double, faces);
    self->old_volume = g_new0(double, cells);
    self->older_volume = g_new0(double, cells);
    self->derived = g_new0(CellDerived, cells);
    self->imbalance = g_new0(Imbalance, cells);
    self->term = g_new0(Vec3, cells);
    self->inverse_diagonal = g_new0(double, cells);
    self->assembled_rate = g_new0(double, cells);
}

static void fluid_free(Physics *physics)
{
    Fluid *self = (Fluid *)physics;
    gpointer arrays[] = {self->now.cells,        self->now.faces,    self->old.cells,      self->older.cells,
                         self->boundary,         self->gravity,      self->mesh_flux,      self->old_volume,
                         self->derived,          self->older_volume, self->imbalance,      self->term,
                         self->inverse_diagonal, self->closed,       self->assembled_rate, self->pinned_cell,
                         self->chambers};

    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_free(arrays[i]);
    g_clear_pointer(&self->conditions, g_array_unref);
    g_free(self->first_condition);
    g_clear_pointer(&self->coupled, fv_matrix_free);
    g_clear_pointer(&self->momentum, fv_matrix_free);
    g_clear_pointer(&self->pressure, fv_matrix_free);
    g_clear_pointer(&self->anderson, anderson_free);
    g_clear_pointer(&self->motion, motion_free);
    g_clear_pointer(&self->turbulence, turbulence_free);
    fv_mesh_free(self->fv);
    g_free(self);
}

static bool read_initial_velocity(Fluid *self, GError **error)
{
    const Value *initial = section_value(self->section, "initial-velocity");
    bool ok = true;

    for (int cell = 0; ok && initial && cell < self->fv->cell_count; cell++)
        ok = value_evaluate(initial, self->fv->centre[cell], 0.0, &self->now.cells[cell].u, error);
    return parallel_agree(ok, error);
}

static Physics *fluid_create(Model *model, GError **error)
{
    const Section *material = fluid_material(model->problem);
    Fluid *self = g_new0(Fluid, 1);

    physics_init(&self->physics, &fluid_physics, model);
    self->section = case_section(model->problem, "fluid");
    self->density = section_number(material, "density");
    self->rheology = rheology_of(material);
    self->viscosity = rheology_viscosity(&self->rheology, 0.0) / self->density;
    self->fv = fv_mesh_new(model->space);
    allocate(self);
    iteration_choose(self);

    const bool classified = flow_boundary_classify(self, error);
    fv_mesh_measure(self->fv, model->domain->geometry);
    if (!classified || !read_initial_velocity(self, error)) {
        physics_free(&self->physics);
        return NULL;
    }
    chambers_find(self);
    self->motion = motion_new(self);
    model->moved = self->motion ? motion_domain(self->motion) : NULL;
    self->turbulence = turbulence_new(self);
    output_declare(self);
    return &self->physics;
}

/* On a moving mesh the other conditions wait until it has moved. */
static bool fluid_load(Physics *physics, double time, GError **error)
{
    Fluid *self = (Fluid *)physics;

    self->time = time;
    return self->motion ? motion_load(self->motion, time, error) : flow_boundary_load(self, error);
}

/* The present shape of the mesh becomes the old one; the older follows from what the faces swept. */
static void keep_shape(Fluid *self)
{
    const FvMesh *fv = self->fv;

    memcpy(self->old_volume, fv->volume, fv->local_cells * sizeof(double));
    memcpy(self->older_volume, fv->volume, fv->local_cells * sizeof(double));
    if (!self->motion)
        return;
    motion_accept(self->motion);
    for (int i = 0; i < fv->internal_count; i++) {
        self->older_volume[fv->internal_faces[i].owner] -= self->old.faces[i].swept;
        self->older_volume[fv->internal_faces[i].neighbour] += self->old.faces[i].swept;
    }
    for (int i = 0; i < fv->side_count; i++)
        self->older_volume[fv->sides[i].cell] -= self->old.faces[fv->internal_count + i].swept;
}

static bool move_mesh(Fluid *self, GError **error)
{
    self->mesh_inverted = !motion_move(self->motion, self->now.faces, error);
    if (self->mesh_inverted)
        return false;
    for (int face = 0; face < fluid_face_count(self); face++)
        self->mesh_flux[face] =
            self->rate.now * self->now.faces[face].swept - self->rate.older * self->old.faces[face].swept;
    if (self->turbulence)
        turbulence_measure(self);
    return true;
}

/* The flow at time zero, or the first guess of a steady one: the initial velocity, made to fit the boundary.
 * How fast a mesh moves is not yet known, so a closed body on one is left as it is. */
static bool start(Fluid *self, GError **error)
{
    const double end = self->time;
    bool project = true;

    for (int body = 0; self->motion && body < self->fv->domain->size.body_count; body++)
        project = project && !self->closed[body];
    if (!fluid_load(&self->physics, self->physics.model->transient ? 0.0 : end, error) ||
        (self->motion && !(move_mesh(self, error) && (!project || flow_boundary_load(self, error)))))
        return false;

    flow_boundary_guess_pressure(self);
    if (self->turbulence)
        turbulence_start(self);
    if (project && !segregated_project(self))
        return iteration_singular(error);
    if (!project) {
        balance_derive(self);
        balance_fluxes(self, false);
    }
    fluid_copy_level(self, self->old, self->now);
    keep_shape(self);
    self->started = true;
    regime_warn(self);
    return fluid_load(&self->physics, end, error);
}

void fluid_begin_step(Fluid *self, double length)
{
    const Section *time = case_section_or_defaults(self->physics.model->problem, "time");
    const double ahead = self->last_length > 0.0 ? length / self->last_length : 0.0;
    /* PISO would not correct an overshoot; and the pressure of a sudden start has no trend. */
    const double pressure_ahead = self->algorithm == ALGORITHM_PISO || self->steps < 2 ? 0.0 : ahead;

    self->rate = backward_difference(
        length, g_str_equal(section_text(time, "scheme"), "euler") ? 0.0 : self->last_length);
    fluid_copy_level(self, self->now, self->old);
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        FlowCell *state = &self->now.cells[cell];

        state->u = vec_add_scaled(state->u, ahead, vec_sub(state->u, self->older.cells[cell].u));
        state->p += pressure_ahead * (state->p - self->older.cells[cell].p);
    }
    for (int face = 0; face < fluid_face_count(self); face++)
        self->now.faces[face].flux += ahead * (self->old.faces[face].flux - self->older.faces[face].flux);
}

void fluid_end_step(Fluid *self, double length)
{
    fluid_copy_level(self, self->older, self->old);
    fluid_copy_level(self, self->old, self->now);
    self->last_length = length;
}

/* A step that is solved again starts from its last solution. */
static bool fluid_solve(Physics *physics, const Step *step, GError **error)
{
    Fluid *self = (Fluid *)physics;
    const double length = step_length(step);

    if (!self->started && !start(self, error))
        return false;
    if (physics->model->transient && length != self->solved_length)
        fluid_begin_step(self, length);
    self->solved_length = 0.0;
    if (self->motion && !(move_mesh(self, error) && flow_boundary_load(self, error)))
        return false;
    if (!iteration_solve(self, 0.0, error))
        return false;
    self->solved_length = length;
    return true;
}

static void fluid_accept(Physics *physics, const Step *step)
{
    Fluid *self = (Fluid *)physics;

    fluid_end_step(self, step_length(step));
    keep_shape(self);
    self->solved_length = 0.0;
    self->steps++;
}

static void fluid_rewind(Physics *physics)
{
    Fluid *self = (Fluid *)physics;

    fluid_copy_level(self, self->now, self->old);
    self->solved_length = 0.0;
}

bool fluid_mesh_is_inverted(const Physics *physics)
{
    return ((const Fluid *)physics)->mesh_inverted;
}

static void fluid_resume(Physics *physics)
{
    Fluid *self = (Fluid *)physics;
    g_autoptr(GError) unused = NULL; /* the mesh has had this shape before */

    if (self->motion)
        move_mesh(self, &unused);
    else if (self->turbulence)
        turbulence_measure(self);
    fluid_copy_level(self, self->now, self->old);
    keep_shape(self);
    self->started = true;
    self->longest_step = 2.0 * self->last_length;
}

static const SpaceType *fluid_required_space(const Case *problem G_GNUC_UNUSED)
{
    return &flow_points;
}

const PhysicsType fluid_physics = {
    .name = "fluid",
    .kind = &fluid_kind,
    .required_space = fluid_required_space,
    .create = fluid_create,
    .free = fluid_free,
    .load = fluid_load,
    .solve = fluid_solve,
    .accept = fluid_accept,
    .rewind = fluid_rewind,
    .resume = fluid_resume,
    .step_policy = fluid_step_policy,
    .longest_part = fluid_longest_part,
    .may_retry = fluid_may_retry,
    .advise = fluid_advise,
    .review = fluid_review,
    .sample = output_sample,
    .total = output_total,
    .describe_effort = iteration_describe_effort,
};
