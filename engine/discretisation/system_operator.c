/* With A the fields' rows and columns, and B, C and D those of the globals, the preconditioner is
 *
 *     | P  B |        S = D - C P^-1 B,
 *     | 0  S |
 *
 * where P has on its diagonal each space's own (Murphy, Golub and Wathen 2000; Benzi, Golub and Liesen 2005).
 * It leaves out the terms between fields, so iterations grow as those outweigh the fields' own. */
#include "discretisation/system_operator.h"

#include "discretisation/form_operator.h"
#include "solvers/acceleration/least_squares.h"

/* A column of S with a smaller share that is new is rounding error. */
#define DEPENDENT_COLUMN 1e-12

struct SystemOperator {
    const System *system;
    Form forms[SYSTEM_FIELD_LIMIT]; /* of the blocks, which are not augmented by pressures */
    FormOperator *fields[SYSTEM_FIELD_LIMIT];
    LinearOperator blocks[SYSTEM_FIELD_LIMIT];
    LeastSquares *schur; /* the columns of -S, each with (P^-1 B, -1) as its cause */
};

SystemOperator *system_operator_new(const System *system, bool symmetric)
{
    SystemOperator *self = g_new0(SystemOperator, 1);

    self->system = system;
    for (int k = 0; k < system->field_count; k++) {
        const SystemField *field = &system->field[k];

        self->forms[k] = *field->form;
        self->forms[k].mixed_pressure = NULL;
        self->fields[k] =
            form_operator_new(field->space, system_is_one_form(system) ? field->form : &self->forms[k],
                              symmetric, field->free_motions);
        self->blocks[k] = form_operator_linear(self->fields[k]);
    }
    if (system->global_count > 0)
        self->schur = least_squares_new((LeastSquaresSettings){system_size(system), system->global_count,
                                                               system->global_count, DEPENDENT_COLUMN});
    return self;
}

void system_operator_free(SystemOperator *self)
{
    for (int k = 0; k < self->system->field_count; k++)
        form_operator_free(self->fields[k]);
    g_clear_pointer(&self->schur, least_squares_free);
    g_free(self);
}

static void apply(void *context, bool augmented G_GNUC_UNUSED, const double *u, double *result)
{
    const SystemOperator *self = context;

    system_apply(self->system, u, result);
    system_balance_free_motions(self->system, result);
}

static void remove_null_space(void *context, double *correction)
{
    const SystemOperator *self = context;

    for (int k = 0; k < self->system->field_count; k++)
        if (self->blocks[k].remove_null_space)
            self->blocks[k].remove_null_space(self->blocks[k].context,
                                              correction + system_offset(self->system, k));
}

/* The globals of the correction become zero. */
static void precondition_fields(const SystemOperator *self, const double *residual, double *correction)
{
    const int first_global = system_offset(self->system, self->system->field_count);

    for (int k = 0; k < self->system->field_count; k++) {
        const int offset = system_offset(self->system, k);

        self->blocks[k].precondition(self->blocks[k].context, residual + offset, correction + offset);
    }
    memset(correction + first_global, 0, (system_size(self->system) - first_global) * sizeof(double));
}

static void add_schur_column(SystemOperator *self, int global)
{
    const System *system = self->system;
    g_autofree double *globals = g_new0(double, system->global_count);
    g_autofree double *cause = g_new0(double, system_size(system) + 1);
    g_autofree double *effect = g_new0(double, system_size(system) + 1);

    globals[global] = 1.0;
    system_set_globals(system, globals, cause);
    apply(self, false, cause, effect);
    precondition_fields(self, effect, cause);
    remove_null_space(self, cause);
    globals[global] = -1.0;
    system_set_globals(system, globals, cause);
    apply(self, false, cause, effect);
    system_get_globals(system, effect, globals);
    least_squares_append(self->schur, cause, globals);
}

static void precondition(void *context, const double *residual, double *correction)
{
    const SystemOperator *self = context;
    double rows[self->system->global_count + 1];

    precondition_fields(self, residual, correction);
    if (!self->schur)
        return;
    system_get_globals(self->system, residual, rows);
    for (int k = 0; k < self->system->global_count; k++)
        rows[k] = -rows[k];
    least_squares_cancel(self->schur, rows, correction, NULL);
}

static void prepare(void *context, bool low_memory)
{
    SystemOperator *self = context;

    for (int k = 0; k < self->system->field_count; k++)
        self->blocks[k].prepare(self->blocks[k].context, low_memory);
    if (self->schur)
        least_squares_reset(self->schur, 0);
    for (int global = 0; global < self->system->global_count; global++)
        add_schur_column(self, global);
}

static void release(void *context)
{
    const SystemOperator *self = context;

    for (int k = 0; k < self->system->field_count; k++)
        self->blocks[k].release(self->blocks[k].context);
}

static bool follow(void *context)
{
    const SystemOperator *self = context;
    bool usable = true;

    for (int k = 0; k < self->system->field_count; k++)
        usable &= !self->blocks[k].follow || self->blocks[k].follow(self->blocks[k].context);
    return usable;
}

LinearOperator system_operator_linear(SystemOperator *self)
{
    if (system_is_one_form(self->system))
        return self->blocks[0];
    return (LinearOperator){
        .size = system_size(self->system),
        .usual_iterations = self->blocks[0].usual_iterations,
        .matrix_bytes = INFINITY,
        .gain = 1.0,
        .context = self,
        .apply = apply,
        .remove_null_space = remove_null_space,
        .prepare = prepare,
        .release = release,
        .follow = follow,
        .precondition = precondition,
    };
}

double system_operator_round_off(SystemOperator *self, const double *u)
{
    double norm = 0.0;

    for (int k = 0; k < self->system->field_count; k++)
        norm = hypot(norm, form_operator_round_off(self->fields[k], u + system_offset(self->system, k)));
    return norm;
}

bool system_operator_is_multigrid(const SystemOperator *self)
{
    for (int k = 0; k < self->system->field_count; k++)
        if (form_operator_is_multigrid(self->fields[k]))
            return true;
    return false;
}
