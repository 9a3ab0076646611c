#include "driver/gauss_seidel.h"

#include "base/error.h"
#include "driver/step_control.h"

/* Fields that still disagree after so many rounds are better served by a shorter part. */
static const int most_rounds = 30;

typedef struct {
    Physics physics;
    int count;
    Physics *members[PHYSICS_LIMIT];
    Physics *culprit; /* of the last failure */
} GaussSeidel;

static Physics *leader(const Physics *physics)
{
    const GaussSeidel *self = (const GaussSeidel *)physics;

    return self->members[self->count - 1];
}

/* In the instant before the first step, only what responds at once has anything to do. */
static bool takes_part(Physics *member, const Step *step)
{
    return step->end > step->start || step_policy_of(member).responds_at_once;
}

static bool load(Physics *physics, double time, GError **error)
{
    const GaussSeidel *self = (const GaussSeidel *)physics;

    for (int i = 0; i < self->count; i++)
        if (!self->members[i]->type->load(self->members[i], time, error))
            return false;
    return true;
}

/* The last has just been solved with the others' fields. */
static bool others_hold(const GaussSeidel *self, const Step *step)
{
    for (int i = 0; i < self->count - 1; i++)
        if (takes_part(self->members[i], step) && !self->members[i]->type->holds(self->members[i]))
            return false;
    return true;
}

static bool solve(Physics *physics, const Step *step, GError **error)
{
    GaussSeidel *self = (GaussSeidel *)physics;

    for (int round = 0; round < most_rounds; round++) {
        for (int i = 0; i < self->count; i++) {
            self->culprit = self->members[i];
            if (takes_part(self->culprit, step) && !self->culprit->type->solve(self->culprit, step, error))
                return false;
        }
        if (others_hold(self, step))
            return true;
    }
    g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                _("it does not agree with [%s] after %d rounds"), self->members[0]->type->name, most_rounds);
    return false;
}

static void accept_all(Physics *physics, const Step *step)
{
    const GaussSeidel *self = (const GaussSeidel *)physics;

    for (int i = 0; i < self->count; i++)
        if (takes_part(self->members[i], step))
            self->members[i]->type->accept(self->members[i], step);
}

static void rewind_all(Physics *physics)
{
    const GaussSeidel *self = (const GaussSeidel *)physics;

    for (int i = 0; i < self->count; i++)
        self->members[i]->type->rewind(self->members[i]);
}

static StepPolicy step_policy(Physics *physics)
{
    return step_policy_of(leader(physics));
}

static double longest_part(const Physics *physics)
{
    const Physics *last = leader(physics);

    return last->type->longest_part ? last->type->longest_part(last) : INFINITY;
}

static bool may_retry(Physics *physics)
{
    Physics *last = leader(physics);

    return !last->type->may_retry || last->type->may_retry(last);
}

static char *advise(Physics *physics, const Step *step, const char **name)
{
    Physics *culprit = ((const GaussSeidel *)physics)->culprit;

    *name = culprit->type->name;
    return culprit->type->advise(culprit, step, name);
}

static bool review(Physics *physics, GError **error)
{
    GaussSeidel *self = (GaussSeidel *)physics;

    for (int i = 0; i < self->count; i++) {
        self->culprit = self->members[i];
        if (self->culprit->type->review && !self->culprit->type->review(self->culprit, error))
            return false;
    }
    return true;
}

static void free_self(Physics *physics)
{
    g_free(physics);
}

static const PhysicsType gauss_seidel_type = {
    .name = "gauss-seidel",
    .free = free_self,
    .load = load,
    .solve = solve,
    .accept = accept_all,
    .rewind = rewind_all,
    .step_policy = step_policy,
    .longest_part = longest_part,
    .may_retry = may_retry,
    .advise = advise,
    .review = review,
};

Physics *gauss_seidel_new(Physics *const *members, int count)
{
    GaussSeidel *self = g_new0(GaussSeidel, 1);

    physics_init(&self->physics, &gauss_seidel_type, members[0]->model);
    memcpy(self->members, members, count * sizeof *members);
    self->count = count;
    self->culprit = members[0];
    return &self->physics;
}
