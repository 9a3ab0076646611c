#include "physics/fluid/fluid.h"

#include "base/parallel.h"
#include "discretisation/finite_volume/flow_points.h"
#include "physics/fluid/adoption.h"
#include "physics/fluid/boundary.h"
#include "physics/fluid/chambers.h"
#include "physics/fluid/closed_bodies.h"
#include "physics/fluid/continuity.h"
#include "physics/fluid/derived.h"
#include "physics/fluid/forces.h"
#include "physics/fluid/iteration.h"
#include "physics/fluid/keys.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/output.h"
#include "physics/fluid/pressure_level.h"
#include "physics/fluid/regime.h"
#include "physics/fluid/segregated.h"
#include "physics/fluid/side_kinds.h"
#include "physics/fluid/stepping.h"
#include "physics/fluid/time_levels.h"
#include "physics/fluid/turbulence/turbulence.h"
#include "physics/fluid/validity.h"

/* One record for each of the classic scheme's material points. */
static TimeLevel stored_level(Fluid *self, const char *name)
{
    FlowCell *records = g_new0(FlowCell, self->fv->space->point_count + 1);

    physics_store(&self->physics, name, STORED_AT_POINTS, MAP_BY_FACES, STATE_WIDTH, (double *)records);
    return (TimeLevel){records, (FlowFace *)(records + self->fv->cell_count)};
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
    self->imbalance = g_new0(CellImbalance, cells);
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

    const bool classified = side_kinds_find(self, error);
    fv_mesh_measure(self->fv, model->domain->geometry);
    if (!classified || !read_initial_velocity(self, error)) {
        physics_free(&self->physics);
        return NULL;
    }
    closed_bodies_find(self);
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

/* The flow at time zero, or the first guess of a steady one: the initial velocity, made to fit the boundary.
 * How fast a mesh moves is not yet known, so a closed body on one is left as it is. */
static bool start(Fluid *self, GError **error)
{
    const double end = self->time;
    bool project = true;

    for (int body = 0; self->motion && body < self->fv->domain->size.body_count; body++)
        project = project && !self->closed[body];
    if (!fluid_load(&self->physics, self->physics.model->transient ? 0.0 : end, error) ||
        (self->motion &&
         !(time_levels_move_mesh(self, error) && (!project || flow_boundary_load(self, error)))))
        return false;

    pressure_level_guess(self);
    if (self->turbulence)
        turbulence_start(self);
    if (project && !segregated_project(self))
        return iteration_singular(error);
    if (!project) {
        derived_update(self);
        continuity_fluxes(self, false);
    }
    time_level_copy(self, self->old, self->now);
    time_levels_keep_shape(self);
    self->started = true;
    regime_warn(self);
    return fluid_load(&self->physics, end, error);
}

/* A step that is solved again starts from its last solution. */
static bool fluid_solve(Physics *physics, const Step *step, GError **error)
{
    Fluid *self = (Fluid *)physics;
    const double length = step_length(step);

    if (!self->started && !start(self, error))
        return false;
    if (physics->model->transient && length != self->solved_length)
        time_levels_begin_step(self, length);
    self->solved_length = 0.0;
    if (self->motion && !(time_levels_move_mesh(self, error) && flow_boundary_load(self, error)))
        return false;
    if (!iteration_solve(self, 0.0, error))
        return false;
    self->solved_length = length;
    return true;
}

static void fluid_accept(Physics *physics, const Step *step)
{
    Fluid *self = (Fluid *)physics;

    time_levels_end_step(self, step_length(step));
    time_levels_keep_shape(self);
    self->solved_length = 0.0;
    self->steps++;
}

static void fluid_rewind(Physics *physics)
{
    Fluid *self = (Fluid *)physics;

    time_level_copy(self, self->now, self->old);
    self->solved_length = 0.0;
}

void fluid_set_tolerance(Physics *physics, double tolerance)
{
    ((Fluid *)physics)->tolerance = tolerance;
}

double fluid_first_residual(const Physics *physics)
{
    return ((const Fluid *)physics)->first_residual;
}

Vec3 fluid_side_force(const Physics *physics, int side)
{
    return side_total_force((const Fluid *)physics, side);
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
        time_levels_move_mesh(self, &unused);
    else if (self->turbulence)
        turbulence_measure(self);
    time_level_copy(self, self->now, self->old);
    time_levels_keep_shape(self);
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
    .adopt = fluid_adopt,
    .step_policy = fluid_step_policy,
    .longest_part = fluid_longest_part,
    .may_retry = fluid_may_retry,
    .advise = fluid_advise,
    .review = fluid_review,
    .sample = output_sample,
    .total = output_total,
    .budget = flow_budget,
    .describe_effort = iteration_describe_effort,
};
