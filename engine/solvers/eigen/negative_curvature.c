/* Inverse iteration. Each z is made conjugate to those before it, as in the method of Lanczos (1950), which
 * uncovers a negative mode behind a softer positive one. */
#include "solvers/eigen/negative_curvature.h"

#include "base/parallel.h"

enum {
    SEARCH_DEPTH = 3 /* solves: enough to see past two softer modes */
};

/* The sign of z . K z is exact for any z, so the solves need only point the right way. */
#define SOLVE_TOLERANCE 1e-2
/* Of the stiffness that z had before it was made conjugate. Less than this may be rounding error. */
#define LEAST_NEW_STIFFNESS 1e-6

static void subtract(int size, double *from, double amount, const double *term)
{
    for (int i = 0; i < size; i++)
        from[i] -= amount * term[i];
}

bool negative_curvature_find(const Pencil *pencil, double *direction, double *stiffness, GError **error)
{
    const int size = pencil->size;
    g_autofree double *shapes = g_new0(double, (gsize)size *SEARCH_DEPTH + 1);
    g_autofree double *forces = g_new0(double, (gsize)size *SEARCH_DEPTH + 1);
    double stiffnesses[SEARCH_DEPTH];

    *stiffness = 0.0;
    for (gsize k = 0; k < SEARCH_DEPTH; k++) {
        double *z = shapes + k * size;
        double *force = forces + k * size;

        pencil->weight(pencil->context, k > 0 ? z - size : direction, force);
        if (!pencil->solve(pencil->context, force, SOLVE_TOLERANCE, z, error))
            return false;
        pencil->stiffness(pencil->context, z, force);

        const double whole = fabs(parallel_dot(z, force, size));
        for (gsize j = 0; j < k; j++) {
            const double overlap = parallel_dot(z, forces + j * size, size) / stiffnesses[j];

            subtract(size, z, overlap, shapes + j * size);
            subtract(size, force, overlap, forces + j * size);
        }
        stiffnesses[k] = parallel_dot(z, force, size);
        if (!(fabs(stiffnesses[k]) > LEAST_NEW_STIFFNESS * whole))
            break;
        if (stiffnesses[k] < 0.0) {
            const double squared = parallel_dot(z, z, size);
            const double scale = 1.0 / sqrt(squared);

            for (int i = 0; i < size; i++)
                direction[i] = scale * z[i];
            *stiffness = stiffnesses[k] / squared;
            break;
        }
    }
    return true;
}
