/* Systems of several fields and global unknowns, solved as equations on the unit square. The first field is
 * held at x = 0 and the rest of the boundary is natural, so the solutions depend on x alone. */
#include "base/parallel.h"
#include "discretisation/spaces.h"
#include "driver/schema.h"
#include "mesh_support.h"
#include "model/equation.h"

typedef struct {
    Model model;
    Physics physics;
    Stiffness *stiffness;
    unsigned char *flags;
    Projector *held;
    Lanes *zero;
    bool *at_end; /* for each side: x = 1 */
    Form laplacian;
    double last_global; /* of the last residual */
    double slope;       /* of the spring, when it was linearised */
} Square;

static void ignore_residual(void *context G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                            double residual G_GNUC_UNUSED)
{
}

static void free_equation(Physics *physics)
{
    equation_free(physics->equation);
}

static void diffuse(const void *context G_GNUC_UNUSED, Batch batch, Jet *jets)
{
    for (int q = 0; q < batch.count; q++)
        jets[q].value = (Lanes){0};
}

static Square *square_new(const Case *problem, const char *scheme, int cells, SideFlags at_end)
{
    static const PhysicsType type = {.name = "square", .free = free_equation};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(Mesh) whole = grid_mesh(SHAPE_QUADRILATERAL, cells, 0.1, random);
    g_autofree int *zones = g_new0(int, whole->cell_count);
    Domain *domain = domain_distribute(whole, zones);
    Space *space = space_new(space_type_named(scheme), domain, false);
    Square *self = g_new0(Square, 1);

    self->model =
        (Model){.problem = problem, .domain = domain, .space = space, .listener = {ignore_residual}};
    physics_init(&self->physics, &type, &self->model);
    self->stiffness = g_new(Stiffness, domain->size.facing_cells);
    self->flags = g_new0(unsigned char, space->sides.owned);
    self->at_end = g_new0(bool, space->sides.owned);
    self->held = g_new0(Projector, space_surface_count(space));
    self->zero = g_new0(Lanes, space_surface_count(space));
    for (int cell = 0; cell < domain->size.facing_cells; cell++)
        self->stiffness[cell] = (Stiffness){1.0, 1.0};
    for (int side = 0; side < space->sides.owned; side++) {
        const double x = space_side_centre(space, side).x;

        self->at_end[side] = x > 1.0 - 1e-9;
        self->flags[side] = x < 1e-9 ? SIDE_HELD : self->at_end[side] ? at_end : 0;
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++)
            self->held[q].column[0][0] = self->flags[side] & SIDE_HELD ? 1.0 : 0.0;
    }
    self->laplacian = (Form){1, self->stiffness, self->flags, self->held, self->zero};
    term_sum_add(&self->laplacian.in_cells, diffuse, NULL);
    return self;
}

static void square_free(Square *self)
{
    physics_free(&self->physics);
    space_free(self->model.space);
    domain_free(self->model.domain);
    g_free(self->stiffness);
    g_free(self->flags);
    g_free(self->at_end);
    g_free(self->held);
    g_free(self->zero);
    g_free(self);
}

static Equation *solve(Square *self, Balance balance)
{
    g_autoptr(GError) error = NULL;

    balance.residual = balance.tangent = self->laplacian;
    balance.symmetric = true;

    Equation *equation = self->physics.equation = equation_new(&self->physics, &balance);
    equation->tolerance = 1e-10;
    equation_solve(equation, &error);
    g_assert_no_error(error);
    return equation;
}

/* The largest at the nodes. */
static double field_error(const Equation *equation, int field, double (*exact)(double x))
{
    const Nodes *nodes = equation->physics->model->space->nodes;
    const double *u = equation->u + system_offset(&equation->balance.residual_system, field);
    double largest = 0.0;

    for (int node = 0; node < nodes->owned; node++)
        largest = fmax(largest, fabs(u[node] - exact(nodes->position[node].x)));
    return parallel_max(largest);
}

static void assert_global(const Equation *equation, int global, double exact)
{
    double globals[2];

    system_get_globals(&equation->balance.residual_system, equation->u, globals);
    g_assert_cmpfloat_with_epsilon(globals[global], exact, 1e-8);
}

/* -a'' + b' = 0 and -b'' - a' = 0, with a' = b and b' = 1 - a at the end, as the fluxes a' - b and b' + a
 * show. The first coupling is given as a flux, and the second as a source and a load. */
static void flux_from_second(const void *context G_GNUC_UNUSED, Batch batch, const SystemValues *values,
                             Jet *part)
{
    for (int q = 0; q < batch.count; q++)
        part[q].gradient[0] = -values->jets[1][q].value;
}

static void source_from_first(const void *context G_GNUC_UNUSED, Batch batch, const SystemValues *values,
                              Jet *part)
{
    for (int q = 0; q < batch.count; q++)
        part[q].value = -values->jets[0][q].gradient[0];
}

static void load_from_first(const void *context, Batch batch, const SystemValues *values, Jet *part)
{
    for (int q = 0; q < batch.count; q++)
        part[q].value[0] = *(const double *)context - values->jets[0][q].value[0];
}

static double versine(double x)
{
    return 1.0 - cos(x);
}

static double two_field_error(const Case *problem, const char *scheme, int cells)
{
    static const double inflows[2] = {1.0, 0.0};
    Square *self = square_new(problem, scheme, cells, SIDE_LOADED);
    System systems[2];

    for (int k = 0; k < 2; k++) {
        systems[k] = (System){2, .field[1] = {self->model.space, &self->laplacian}};
        system_add_coupling_term(&systems[k], (CouplingTerm){0, OVER_CELLS, 1 << 1, flux_from_second});
        system_add_coupling_term(&systems[k], (CouplingTerm){1, OVER_CELLS, 1 << 0, source_from_first});
        system_add_coupling_term(&systems[k],
                                 (CouplingTerm){1, OVER_SIDES, 1 << 0, load_from_first, &inflows[k]});
    }

    const Equation *equation =
        solve(self, (Balance){.residual_system = systems[0], .tangent_system = systems[1]});
    const double error = fmax(field_error(equation, 0, versine), field_error(equation, 1, sin));

    g_assert_cmpint(equation_linear_iterations(equation), <, 100);
    square_free(self);
    return error;
}

static void check_two_fields(const Case *problem, const char *scheme)
{
    const double coarse = two_field_error(problem, scheme, 8), fine = two_field_error(problem, scheme, 32);

    g_assert_cmpfloat(fine, <, 1.0 / (32 * 32));
    g_assert_cmpfloat(fine, <, coarse / 8.0); /* 16 at second order */
}

/* A load g_0 on the end and a source g_1 give u = (g_0 + g_1) x - g_1 x^2 / 2. The mean of u is to be 2 on
 * the end, and that of x u' is to be 1/2: so g_0 = -1 and g_1 = 6. */
static void global_load(const void *context G_GNUC_UNUSED, Batch batch, const SystemValues *values, Jet *part)
{
    for (int q = 0; q < batch.count; q++)
        part[q].value[0] = values->globals[0];
}

static void global_source(const void *context G_GNUC_UNUSED, Batch batch, const SystemValues *values,
                          Jet *part)
{
    for (int q = 0; q < batch.count; q++)
        part[q].value[0] = -values->globals[1];
}

static void excess_value(const void *context, Batch batch, const SystemValues *values, double *integrand)
{
    for (int q = 0; q < batch.count; q++)
        integrand[q] = values->jets[0][q].value[0] - *(const double *)context;
}

static void slope_moment(const void *context, Batch batch, const SystemValues *values, double *integrand)
{
    const Space *space = context;

    for (int q = 0; q < batch.count; q++)
        integrand[q] = space->point_position[batch.first + q].x * values->jets[0][q].gradient[0][0];
}

static void ask_for_moment(const void *context G_GNUC_UNUSED, const double *globals G_GNUC_UNUSED,
                           const Lanes *side_force G_GNUC_UNUSED, double *rows)
{
    rows[1] -= 0.5;
}

static double parabola(double x)
{
    return 5.0 * x - 3.0 * x * x;
}

static void check_multipliers(const Case *problem)
{
    static const double means[2] = {2.0, 0.0};
    Square *self = square_new(problem, "quadratic", 8, SIDE_LOADED);
    System systems[2] = {{1, 2, .finish_rows = ask_for_moment}, {1, 2}};

    for (int k = 0; k < 2; k++) {
        system_add_coupling_term(&systems[k], (CouplingTerm){0, OVER_SIDES, 0, global_load});
        system_add_coupling_term(&systems[k], (CouplingTerm){0, OVER_CELLS, 0, global_source});
        system_add_global_term(&systems[k],
                               (GlobalTerm){0, OVER_SIDES, 1, excess_value, &means[k], self->at_end});
        system_add_global_term(&systems[k], (GlobalTerm){1, OVER_CELLS, 1, slope_moment, self->model.space});
    }

    const Equation *equation =
        solve(self, (Balance){.residual_system = systems[0], .tangent_system = systems[1]});
    assert_global(equation, 0, -1.0);
    assert_global(equation, 1, 6.0);
    g_assert_cmpfloat(field_error(equation, 0, parabola), <, 1e-8);
    square_free(self);
}

/* The end is rigid: its value g is an unknown, under a total load of 10 that it shares with a spring. From g
 * + g^3 = 10, g = 2. */
static void move_end(const void *context, const double *globals, Lanes *prescribed)
{
    const Square *self = context;
    const Space *space = self->model.space;

    for (int side = 0; side < space->sides.owned; side++)
        for (int q = space->surface_start[side]; self->at_end[side] && q < space->surface_start[side + 1];
             q++)
            prescribed[q][0] += globals[0];
}

static double end_reaction(const Square *self, const Lanes *side_force)
{
    double sum = 0.0;

    for (int side = 0; side < self->model.space->sides.owned; side++)
        sum += self->at_end[side] ? side_force[side][0] : 0.0;
    return parallel_sum(sum);
}

static void balance_end(const void *context, const double *globals, const Lanes *side_force, double *rows)
{
    ((Square *)context)->last_global = globals[0];
    rows[0] += end_reaction(context, side_force) + pow(globals[0], 3.0) - 10.0;
}

static void balance_end_tangent(const void *context, const double *globals, const Lanes *side_force,
                                double *rows)
{
    rows[0] += end_reaction(context, side_force) + ((const Square *)context)->slope * globals[0];
}

static void linearise_spring(void *context, bool at_rest G_GNUC_UNUSED)
{
    Square *self = context;

    self->slope = 3.0 * self->last_global * self->last_global;
}

static double twice(double x)
{
    return 2.0 * x;
}

/* What a checkpoint holds is enough to start again. */
static void check_restart(Square *self)
{
    Equation *equation = self->physics.equation;
    const System *system = &equation->balance.residual_system;
    const Stored *stored = &g_array_index(self->physics.stored, Stored, 1);

    equation_accept(equation);
    g_assert_cmpstr(stored->name, ==, "global-unknowns");
    g_assert_cmpfloat_with_epsilon(stored->values[0], 2.0, 1e-8);
    system_set_globals(system, (double[]){0.0}, equation->accepted);
    equation_restart(equation);
    g_assert_true(equation_holds(equation));
}

static void check_rigid_end(const Case *problem, const char *scheme)
{
    Square *self = square_new(problem, scheme, 8, SIDE_HELD);
    const Equation *equation = solve(
        self,
        (Balance){
            .residual_system = {1, 1, {{.prescribe = move_end}}, .finish_rows = balance_end, .context = self},
            .tangent_system =
                {1, 1, {{.prescribe = move_end}}, .finish_rows = balance_end_tangent, .context = self},
            .context = self,
            .linearise = linearise_spring,
        });

    assert_global(equation, 0, 2.0);
    g_assert_cmpfloat(field_error(equation, 0, twice), <, 1e-8);
    check_restart(self);
    square_free(self);
}

int main(void)
{
    static const char *const schemes[] = {"quadratic", "classic"};
    g_autoptr(Document) document = document_from_text("[mesh]\nsource = .\n");
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Case) problem = case_from_document(flexure_schema(), document, "case.flx", problems);

    parallel_start(NULL);
    g_assert_nonnull(problem);
    for (gsize i = 0; i < G_N_ELEMENTS(schemes); i++) {
        check_two_fields(problem, schemes[i]);
        check_rigid_end(problem, schemes[i]);
    }
    check_multipliers(problem);
    parallel_stop();
    return 0;
}
