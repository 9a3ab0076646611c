#include "model/stability.h"

#include "solvers/eigen/negative_curvature.h"

/* Smooth, with no symmetry, and the same on any partition. */
static void fill_ripple(const Space *space, int components, double *values)
{
    const DomainSize *size = &space->domain->size;
    const double scale = 1.0 / vec_norm(vec_sub(size->highest, size->lowest));

    for (int node = 0; node < space->nodes->owned; node++) {
        const Vec3 r = vec_scale(scale, vec_sub(space->nodes->position[node], size->lowest));

        for (int i = 0; i < components; i++)
            *values++ = sin(1.0 + i + 5.0 * r.at[i] + 7.0 * r.at[(i + 1) % 3] + 11.0 * r.at[(i + 2) % 3]);
    }
}

static void weigh_by_volume(void *context, const double *values, double *load)
{
    const Equation *equation = context;
    const Nodes *nodes = equation->physics->model->space->nodes;
    const gsize components = equation->balance.tangent.components;

    memset(load, 0, equation->size * sizeof(double));
    for (gsize i = 0; i < nodes->owned * components; i++)
        load[i] = fabs(nodes->volume[i / components]) * values[i];
}

static void apply_tangent(void *context, const double *x, double *force)
{
    const Equation *equation = context;

    system_apply(&equation->balance.tangent_system, x, force);
}

static bool respond(void *context, double *load, double share, double *x, GError **error)
{
    return equation_respond(context, load, share, x, error);
}

bool stability_search(Equation *equation, double *direction, double *stiffness, GError **error)
{
    const Pencil pencil = {equation->size, equation, apply_tangent, weigh_by_volume, respond};

    if (equation_dot(equation, direction, direction) == 0.0)
        fill_ripple(equation->physics->model->space, equation->balance.tangent.components, direction);
    return negative_curvature_find(&pencil, direction, stiffness, error);
}
