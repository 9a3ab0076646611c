#include "model/stability.h"

enum {
    SEARCH_DEPTH = 3
};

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

static void weigh_by_volume(const Space *space, gsize components, const double *values, double *load)
{
    memset(load, 0, space->nodes->owned * components * sizeof(double));
    for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
        const gsize first = cell_node(space->nodes, cell) * components;

        for (gsize i = first; i < first + components; i++)
            load[i] = space->domain->geometry->cell_volume[cell] * values[i];
    }
}

/* Inverse iteration. Each z is made conjugate to those before it, which uncovers a negative mode behind a
 * softer positive one. */
bool stability_search(Equation *equation, double *direction, double *stiffness, GError **error)
{
    const double roughly = 1e-2;
    const double noise = 1e-6; /* of the stiffness that z had before it was made conjugate */
    Space *space = equation->physics->model->space;
    const Form *tangent = &equation->balance.tangent;
    const gsize size = equation->size;
    g_autofree double *shapes = g_new0(double, SEARCH_DEPTH *size + 1);
    g_autofree double *forces = g_new0(double, SEARCH_DEPTH *size + 1);
    double stiffnesses[SEARCH_DEPTH];

    *stiffness = 0.0;
    if (equation_dot(equation, direction, direction) == 0.0)
        fill_ripple(space, tangent->components, direction);
    for (int k = 0; k < SEARCH_DEPTH; k++) {
        double *z = shapes + k * size;
        double *force = forces + k * size;

        weigh_by_volume(space, tangent->components, k > 0 ? z - size : direction, force);
        if (!equation_respond(equation, force, roughly, z, error))
            return false;
        space_apply(space, tangent, z, force, NULL);

        const double whole = fabs(equation_dot(equation, z, force));
        for (int j = 0; j < k; j++) {
            const double overlap = equation_dot(equation, z, forces + j * size) / stiffnesses[j];

            equation_add_scaled(equation, z, -overlap, shapes + j * size);
            equation_add_scaled(equation, force, -overlap, forces + j * size);
        }
        stiffnesses[k] = equation_dot(equation, z, force);
        if (!(fabs(stiffnesses[k]) > noise * whole))
            break;
        if (stiffnesses[k] < 0.0) {
            const double squared = equation_dot(equation, z, z);

            memset(direction, 0, size * sizeof(double));
            equation_add_scaled(equation, direction, 1.0 / sqrt(squared), z);
            *stiffness = stiffnesses[k] / squared;
            break;
        }
    }
    return true;
}
