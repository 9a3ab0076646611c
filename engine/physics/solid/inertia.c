#include "physics/solid/inertia.h"

#include "base/parallel.h"
#include "discretisation/backward.h"

/* The first step takes the acceleration as constant, since the one at time zero is not known. */
static PointMotion start(const PointMotion *old, Vec3 change, double h)
{
    const Vec3 acceleration = vec_scale(2.0 / (h * h), vec_add_scaled(change, -h, old->velocity));

    return (PointMotion){.velocity = vec_add_scaled(old->velocity, h, acceleration),
                         .acceleration = acceleration};
}

/* The memory holds the last changes of displacement and velocity. */
static PointMotion step_backward(const PointMotion *old, Vec3 change, Backward rate)
{
    const Vec3 velocity = vec_add_scaled(vec_scale(rate.now, change), -rate.older, old->memory[0]);

    return (PointMotion){.velocity = velocity,
                         .acceleration = vec_add_scaled(vec_scale(rate.now, vec_sub(velocity, old->velocity)),
                                                        -rate.older, old->memory[1])};
}

/* Chung and Hulbert's generalised-alpha method, with the balance at the end of the step (Arnold and Bruls
 * 2007). The memory holds Newmark's acceleration. Motion that the step cannot resolve loses a fifth each
 * step; with twenty steps to a period, a swing loses less than 1e-3 in each period. */
static PointMotion step_generalised_alpha(const PointMotion *old, Vec3 change, double h)
{
    const double radius = 0.8;
    const double alpha_m = (2.0 * radius - 1.0) / (radius + 1.0);
    const double alpha_f = radius / (radius + 1.0);
    const double gamma = 0.5 + alpha_f - alpha_m;
    const double beta = 0.25 * (gamma + 0.5) * (gamma + 0.5);
    PointMotion next = {0};

    for (int i = 0; i < 3; i++) {
        const double a_old = old->memory[0].at[i];
        const double a =
            (change.at[i] - h * old->velocity.at[i] - h * h * (0.5 - beta) * a_old) / (beta * h * h);

        next.memory[0].at[i] = a;
        next.velocity.at[i] = old->velocity.at[i] + h * ((1.0 - gamma) * a_old + gamma * a);
        next.acceleration.at[i] =
            ((1.0 - alpha_m) * a + alpha_m * a_old - alpha_f * old->acceleration.at[i]) / (1.0 - alpha_f);
    }
    return next;
}

static PointMotion advance(const Inertia *self, const PointMotion *old, Vec3 change, double h)
{
    PointMotion next;

    if (self->scheme == INERTIA_EULER)
        next = step_backward(old, change, backward_difference(h, 0.0));
    else if (self->last_length == 0.0)
        next = start(old, change, h);
    else if (self->scheme == INERTIA_BDF2)
        next = step_backward(old, change, backward_difference(h, self->last_length));
    else
        next = step_generalised_alpha(old, change, h);

    next.displacement = vec_add(old->displacement, change);
    if (self->scheme != INERTIA_GENERALISED_ALPHA) {
        next.memory[0] = change;
        next.memory[1] = vec_sub(next.velocity, old->velocity);
    } else if (self->last_length == 0.0) {
        next.memory[0] = next.acceleration;
    }
    return next;
}

static Vec3 resistance(const Inertia *self, const PointMotion *old, Vec3 change, double h)
{
    const PointMotion next = advance(self, old, change, h);

    return vec_add_scaled(next.acceleration, self->damping, next.velocity);
}

Inertia *inertia_new(Physics *physics, const double *density, GError **error)
{
    const Model *model = physics->model;
    const Section *solid = case_section(model->problem, "solid");
    const char *scheme = section_text(case_section(model->problem, "time"), "scheme");
    Inertia *self = g_new0(Inertia, 1);

    self->scheme = INERTIA_GENERALISED_ALPHA;
    /* The generalised-alpha method gains energy at an impact that the step does not resolve. */
    for (int i = 0; i < case_count(model->problem, "contact"); i++)
        if (!section_boolean(case_nth(model->problem, "contact", i), "bonded"))
            self->scheme = INERTIA_BDF2;
    if (g_str_equal(scheme, "euler"))
        self->scheme = INERTIA_EULER;
    if (g_str_equal(scheme, "bdf2"))
        self->scheme = INERTIA_BDF2;
    self->density = density;
    self->damping = section_number(solid, "damping");
    self->count = model->space->point_count;
    self->motion = g_new0(PointMotion, self->count + 1);
    self->bias = g_new0(Vec3, self->count + 1);
    self->displacement = g_new0(Vec3, self->count + 1);
    if (!parallel_agree(model_evaluate(model, section_value(solid, "initial-velocity"), 0.0, 3,
                                       (double *)self->bias, error),
                        error)) {
        inertia_free(self);
        return NULL;
    }
    for (int point = 0; point < self->count; point++)
        self->motion[point].velocity = self->bias[point];
    physics_store(physics, self->scheme == INERTIA_GENERALISED_ALPHA ? "motion-alpha" : "motion-backward",
                  STORED_AT_POINTS, MAP_INTERPOLATED, sizeof(PointMotion) / sizeof(double),
                  (double *)self->motion);
    physics_store(physics, "last-step", STORED_ONCE, MAP_COPIED, 1, &self->last_length);
    return self;
}

void inertia_free(Inertia *self)
{
    g_free(self->motion);
    g_free(self->bias);
    g_free(self->displacement);
    g_free(self);
}

static void inertia_term(const void *context, Batch batch, Jet *jets)
{
    const Inertia *self = context;

    for (int q = 0, point = batch.first; q < batch.count; q++, point++) {
        const Vec3 displacement = self->displacement[point] = lanes_to_vec(jets[q].value);
        const Vec3 change = vec_sub(displacement, self->motion[point].displacement);

        jets[q] = (Jet){self->density[point] *
                        lanes_from_vec(vec_add_scaled(self->bias[point], self->factor, change))};
    }
}

VECTORISED static void inertia_tangent(const void *context, Batch batch, Jet *jets)
{
    const Inertia *self = context;

    for (int q = 0; q < batch.count; q++) {
        jets[q].value *= self->density[batch.first + q] * self->factor;
        for (int j = 0; j < 3; j++)
            jets[q].gradient[j] = (Lanes){0};
    }
}

void inertia_add_terms(const Inertia *self, Balance *balance)
{
    term_sum_add(&balance->residual.in_cells, inertia_term, self);
    term_sum_add(&balance->tangent.in_cells, inertia_tangent, self);
}

void inertia_begin(Inertia *self, double length)
{
    self->factor = resistance(self, &(PointMotion){0}, vec_axis(0), length).x;
    for (int point = 0; point < self->count; point++)
        self->bias[point] = resistance(self, &self->motion[point], (Vec3){0}, length);
}

void inertia_accept(Inertia *self, double length)
{
    for (int point = 0; point < self->count; point++) {
        PointMotion *motion = &self->motion[point];

        *motion = advance(self, motion, vec_sub(self->displacement[point], motion->displacement), length);
    }
    self->last_length = length;
}
