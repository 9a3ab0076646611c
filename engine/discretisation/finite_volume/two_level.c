#include "discretisation/finite_volume/two_level.h"

#include "base/stopwatch.h"
#include "discretisation/finite_volume/laplacian.h"
#include "discretisation/finite_volume/vertex_solver.h"

typedef struct {
    Space *space;
    const Form *form;
    Laplacian *laplacian; /* small, and kept for its diagonal */
    VertexSolver *vertices;
} TwoLevel;

static void *two_level_new(Space *space, const Form *form)
{
    return g_memdup2(&(TwoLevel){space, form}, sizeof(TwoLevel));
}

static void two_level_release(void *context)
{
    g_clear_pointer(&((TwoLevel *)context)->vertices, vertex_solver_free);
}

static void two_level_free(void *context)
{
    TwoLevel *self = context;

    two_level_release(self);
    g_clear_pointer(&self->laplacian, laplacian_free);
    g_free(self);
}

static void two_level_prepare(void *context, bool singular, bool low_memory)
{
    TwoLevel *self = context;

    g_clear_pointer(&self->laplacian, laplacian_free);
    two_level_release(self);
    self->laplacian = laplacian_new(self->space, self->form);
    self->vertices = vertex_solver_new(self->space, self->form, singular, low_memory);
}

static void two_level_apply(void *context, const double *residual, double *correction)
{
    const TwoLevel *self = context;
    const int nodes = self->space->nodes->owned;
    Lanes *lanes = finite_volume(self->space)->residual;
    Lanes *sum = finite_volume(self->space)->field;

    lanes_unpack(residual, self->form->components, nodes, lanes);
    memcpy(sum, lanes, nodes * sizeof(Lanes));

    double time = stopwatch_now();
    laplacian_solve(self->laplacian, sum);
    time = stopwatch_lap(KERNEL_SMOOTHER, time, 0.0);
    vertex_solver_add(self->vertices, lanes, sum);
    stopwatch_lap(KERNEL_MULTIGRID, time, 0.0);
    lanes_pack(sum, self->form->components, nodes, correction);
}

static bool two_level_is_multigrid(const void *context)
{
    const TwoLevel *self = context;

    return self->vertices && vertex_solver_is_multigrid(self->vertices);
}

static double two_level_terms_squared(void *context, const double *u)
{
    TwoLevel *self = context;

    if (!self->laplacian)
        self->laplacian = laplacian_new(self->space, self->form);
    return laplacian_terms_squared(self->laplacian, u);
}

const PreconditionerType two_level_preconditioner = {
    .create = two_level_new,
    .free = two_level_free,
    .prepare = two_level_prepare,
    .release = two_level_release,
    .apply = two_level_apply,
    .is_multigrid = two_level_is_multigrid,
    .terms_squared = two_level_terms_squared,
};
