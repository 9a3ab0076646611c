#include "physics/solid/contact/active_set.h"

#include "physics/solid/contact/contacts_private.h"

/* The edge of a contact moves by a few faces in each iteration, and the residual jumps whenever it does. */
enum {
    MOST_ITERATIONS = 40,
    MOST_RISES = 12,
};

/* Norms this close are taken for the same state: the rest of the body still settles a little. */
#define SAME_NORM 0.03

/* Faces that stick and slip, or yield and unload, can take turns for ever. */
bool active_set_cycles(const double norms[LONGEST_CYCLE + 2])
{
    for (int back = 2; back <= LONGEST_CYCLE; back++)
        if (fabs(norms[back] / norms[0] - 1.0) < SAME_NORM &&
            fabs(norms[back + 1] / norms[1] - 1.0) < SAME_NORM &&
            fabs(norms[1] / norms[0] - 1.0) > 2.0 * SAME_NORM)
            return true;
    return false;
}

/* A penalty that has yet to push a body out swells the loads, and with them the error that would pass. A
 * residual far above them is the penalty's, and a hundredth of the loads may be left of it. */
static void discount_penalty(void *context, NewtonStep *step)
{
    const double loosest = 1e-3, left_of_load = 1e-2;
    ActiveSet *self = context;

    if (!(step->size.load > 0.0))
        return;
    self->contacts->solid->equation->load = self->least_load = MIN(self->least_load, step->size.load);

    const double ratio = step->size.norm / self->least_load;
    step->reduction = MIN(loosest, ratio > 1.0 ? left_of_load / ratio : ratio);
}

/* Half a step breaks a cycle. */
static bool limit_step(void *context, NewtonStep *step, GError **error G_GNUC_UNUSED)
{
    ActiveSet *self = context;

    memmove(self->norms + 1, self->norms, sizeof self->norms - sizeof(double));
    self->norms[0] = step->size.norm;
    if (!self->softens && active_set_cycles(self->norms))
        step->share = MIN(step->share, 0.5);

    const double longest = contacts_longest_step(self->contacts, self->contacts->solid->equation->correction);
    step->share = MIN(step->share, longest);
    return true;
}

static Revision revise(void *context)
{
    return contacts_revise(((ActiveSet *)context)->contacts);
}

void active_set_join(ActiveSet *self, Contacts *contacts, NewtonPolicy *policy)
{
    *self = (ActiveSet){contacts, .least_load = INFINITY};
    for (int i = 0; i < contacts->count; i++)
        self->softens |= contacts->surfaces[i]->type == &crack_type;
    if (self->softens)
        policy->line_search = line_search_descent;
    policy->most_iterations = MAX(policy->most_iterations, MOST_ITERATIONS);
    policy->most_rises = MAX(policy->most_rises, MOST_RISES);
    newton_policy_add(policy, (NewtonHooks){self, discount_penalty, limit_step, revise});
}
