/* Whether a solution lies within small-strain theory, by the terms that the theory leaves out.
 *
 * Green's strain is epsilon + e, with e = H^T H / 2. To the lowest order, e changes the stiffness of the body
 * along its displacement u, u . K u, by two works: that of the stress, the integral of 2 sigma : e, and twice
 * that of what the supports leave of e, the least integral of (e + epsilon(v)) : C : (e + epsilon(v)) over
 * all v (Koiter 1945). The second is nothing for a cantilever, which is free to shorten, and large for a
 * strip between two clamps. */
#include "base/parallel.h"
#include "physics/solid/solid_private.h"

/* Errors up to this are what small-strain theory is used with. */
static const double tolerated_error = 0.1;
/* The errors grow as the square of the displacement, so they are looked at again when it has grown by this.
 */
static const double notable_growth = 1.1;

/* Integrals over a cell. */
typedef struct {
    double stiffness, gradient; /* of epsilon : C : epsilon, and of 2 mu H : H */
    double stress_work, stretch_work;
    double work, strain; /* of |sigma : epsilon|, and of that times |epsilon| */
} Integrals;

typedef struct {
    const Solid *solid;
    Integrals *cells;
    Jet *stretch; /* e at the material points, or NULL */
} Audit;

static double jet_dot(const Jet *a, const Jet *b)
{
    double sum = lanes_dot(a->value, b->value);

    for (int j = 0; j < 3; j++)
        sum += lanes_dot(a->gradient[j], b->gradient[j]);
    return sum;
}

/* The integrals count the points of the cells, and not those that a space may have beside them. */
static double weight_of(const Space *space, int point)
{
    return point < space->points_per_cell * space->domain->size.owned_cells ? space->point_volume[point]
                                                                            : 0.0;
}

/* Adds u . K u for a batch, and leaves the tangent's response in the jets. */
static void add_stiffness(const Audit *self, Batch batch, Jet *jets, gsize member)
{
    const Space *space = self->solid->space;
    Jet given[batch.count];

    memcpy(given, jets, sizeof given);
    term_sum_apply(&self->solid->physics.equation->balance.tangent.in_cells, batch, jets);
    for (int q = 0; q < batch.count; q++)
        G_STRUCT_MEMBER(double, &self->cells[space->point_cell[batch.first + q]], member) +=
            weight_of(space, batch.first + q) * jet_dot(&given[q], &jets[q]);
}

/* At the solution. In a body of revolution the hoop strain is u_x / x. */
static void measure_term(const void *context, Batch batch, Jet *jets)
{
    const Audit *self = context;
    const Solid *solid = self->solid;
    Jet stretches[batch.count];

    for (int q = 0, point = batch.first; q < batch.count; q++, point++) {
        const double radius = solid->space->axisymmetric ? solid->space->point_position[point].x : 0.0;
        const double weight = weight_of(solid->space, point);
        const Tensor stress = tensor_from_six(solid->results + (gsize)point * RESULT_WIDTH);
        Integrals *sums = &self->cells[solid->space->point_cell[point]];
        Tensor H = lanes_to_tensor(jets[q].gradient);

        H.at[2][2] += radius > 0.0 ? jets[q].value[0] / radius : 0.0;

        const Tensor e = tensor_scale(0.5, tensor_product(tensor_transpose(H), H));
        const double work = weight * fabs(tensor_contract(stress, H));
        stretches[q] = (Jet){{radius * e.at[2][2]}};
        lanes_from_tensor(e, stretches[q].gradient);
        sums->gradient +=
            weight * 2.0 * materials_elastic(solid->materials, point)->mu * tensor_contract(H, H);
        sums->stress_work += weight * 2.0 * tensor_contract(stress, e);
        sums->work += work;
        sums->strain += work * tensor_norm(tensor_symmetric(H));
    }
    if (self->stretch)
        memcpy(self->stretch + batch.first, stretches, sizeof stretches);
    add_stiffness(self, batch, stretches, offsetof(Integrals, stretch_work));
    add_stiffness(self, batch, jets, offsetof(Integrals, stiffness));
}

/* At a displacement v, on top of e. */
static void stretched_term(const void *context, Batch batch, Jet *jets)
{
    const Audit *self = context;

    for (int q = 0; q < batch.count; q++) {
        jets[q].value += self->stretch[batch.first + q].value;
        for (int j = 0; j < 3; j++)
            jets[q].gradient[j] += self->stretch[batch.first + q].gradient[j];
    }
    add_stiffness(self, batch, jets, offsetof(Integrals, stretch_work));
}

static Integrals integrate(const Audit *self, PointKernel kernel, const double *u, const Lanes *prescribed,
                           double *forces)
{
    const Physics *physics = &self->solid->physics;
    const int cells = physics->model->domain->size.owned_cells;
    const int width = sizeof(Integrals) / sizeof(double);
    Form form = physics->equation->balance.tangent;
    Integrals sums = {0};

    form.in_cells = (TermSum){1, {{kernel, self}}};
    form.prescribed = prescribed;
    memset(self->cells, 0, cells * sizeof(Integrals));
    space_apply(physics->model->space, &form, u, forces, NULL);
    for (gsize i = 0; i < (gsize)cells * width; i++)
        ((double *)&sums)[i % width] += ((const double *)self->cells)[i];
    parallel_sum_each((double *)&sums, width);
    return sums;
}

/* The work of what the supports leave of e. It takes one more solve; zero if that fails. */
static double restrained_stretch_work(Audit *self, double unrestrained, double stiffness, double *forces)
{
    Equation *equation = self->solid->physics.equation;
    g_autofree Jet *stretch = self->stretch = g_new0(Jet, self->solid->space->point_count + 1);
    g_autofree double *v = g_new0(double, equation->size + 1);
    /* The solver's error must stay well under the tolerated work, which may be a tiny part of the whole. */
    const double share = CLAMP(1e-3 * sqrt(stiffness / unrestrained), 1e-8, 1e-3);
    g_autoptr(GError) error = NULL;

    integrate(self, measure_term, equation->u, self->solid->now.prescribed, forces);
    integrate(self, stretched_term, v, NULL, forces);
    for (int i = 0; i < equation->size; i++)
        forces[i] = -forces[i];
    return equation_respond(equation, forces, share, v, &error)
               ? integrate(self, stretched_term, v, NULL, forces).stretch_work
               : 0.0;
}

/* Returns whether it has warned. The tangent is the body's stiffness only where it is linear and at rest. */
static bool warn_of_error(Solid *solid)
{
    const Equation *equation = solid->physics.equation;
    const Model *model = solid->physics.model;
    g_autofree Integrals *cells = g_new(Integrals, model->domain->size.owned_cells + 1);
    g_autofree double *forces = g_new0(double, equation->size + 1);
    Audit audit = {solid, cells};
    const Integrals sums = integrate(&audit, measure_term, equation->u, solid->now.prescribed, forces);

    if (sums.strain > tolerated_error * sums.work) {
        model_warn(model,
                   _("the strains that carry the load are about %.0f%%, too large for small-strain theory; "
                     "check the loads "
                     "and their units, or use kinematics = total-lagrangian"),
                   100.0 * sums.strain / sums.work);
        return true;
    }
    if (solid->inertia || !(solid->materials->all & LAW_LINEAR) || !(sums.stiffness > 1e-10 * sums.gradient))
        return false;

    const double tolerated = tolerated_error * sums.stiffness;
    double change = sums.stress_work;
    if (2.0 * sums.stretch_work + fabs(change) > tolerated && !solid->contacts)
        change += 2.0 * restrained_stretch_work(&audit, sums.stretch_work, sums.stiffness, forces);
    if (fabs(change) > tolerated)
        model_warn(
            model,
            change > 0.0
                ? _("geometric nonlinearity matters: membrane forces would add %.0f%% to the stiffness at "
                    "this "
                    "deflection, so the result is too flexible; use kinematics = total-lagrangian")
                : _("geometric nonlinearity matters: compression would take %.0f%% of the stiffness at this "
                    "deflection, and the body may buckle; use kinematics = total-lagrangian"),
            100.0 * fabs(change) / sums.stiffness);
    return fabs(change) > tolerated;
}

void solid_watch_validity(Solid *self)
{
    const Equation *equation = self->physics.equation;

    if (self->finite || self->warned_of_rotation)
        return;

    const double size = sqrt(equation_dot(equation, equation->u, equation->u));
    if (size > notable_growth * self->audited_size) {
        self->audited_size = size;
        self->warned_of_rotation = warn_of_error(self);
    }
}
