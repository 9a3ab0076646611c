/* The stabilisation does not yield with the material. Past the collapse load it would carry the excess,
 * at an absurd displacement, and Newton's method would converge. So the work that a change of load does
 * on the change of displacement is split into the stabilisation's share and the material's. */
#include "physics/solid/collapse.h"

#include "base/parallel.h"
#include "physics/solid/solid_private.h"

/* Of the stabilisation's work. Loads that do less are not what drives the increment: supports or heat are. */
#define LOAD_DRIVEN 0.5
/* Of the elastic stiffness. A body that keeps more has no mechanism yet. */
#define GIVES_WAY 0.02
/* Of the change of load. Where the stabilisation takes more, the stiffness that is left is mostly its own. */
#define MOSTLY_STABILISATION 0.75
/* Of the elastic stiffness. A material with more does harden, if only a little. */
#define NO_HARDENING 1e-4
/* Of the whole load: the most that the stabilisation may carry, and so the error of a limit load. */
#define LARGEST_EXCESS 0.005
/* Times the load. A larger change is an unloading, whose end is no measure of an excess. */
#define UNLOADING 2.0
/* The root mean square of an increment's strain. A mechanism that strains evenly has no jumps for the
 * stabilisation to resist, and runs on until rounding hides the excess load, at a million or more. */
#define RUNAWAY_STRAIN 100.0

static void add_stabilisation_work(const Solid *self, const double *change, CollapseWorks *works)
{
    const Equation *equation = self->physics.equation;
    g_autofree double *force = g_new0(double, equation->size + 1);
    Form form = equation->balance.tangent;

    form.in_cells = form.on_surface = (TermSum){0};
    form.mortar = NULL;
    space_apply(self->physics.model->space, &form, change, force, NULL);
    for (int i = 0; i < equation->size; i++)
        works->of_stabilisation += change[i] * force[i];
}

static void add_work(CollapseWorks *works, const Step *step, Vec3 before, Vec3 after, double size,
                     Lanes displacement)
{
    const double of_whole_change = size * vec_dot(vec_sub(after, before), lanes_to_vec(displacement));

    works->of_change += (step->to - step->from) * of_whole_change;
    works->of_load += size * vec_dot(before, lanes_to_vec(displacement)) + step->to * of_whole_change;
}

static void add_cell_works(const Solid *self, const Step *step, int cell, Reconstruction *change,
                           CollapseWorks *works)
{
    const Space *space = self->space;
    const Jet central = reconstruction_jet(change, cell, space->domain->geometry->cell_centre[cell]);
    const Tensor strain = tensor_symmetric(lanes_to_tensor(central.gradient));

    for (int point = cell * space->points_per_cell; point < (cell + 1) * space->points_per_cell; point++) {
        works->of_unit_strain += space->point_volume[point] * self->materials->stiffness[cell].shear;
        works->if_elastic += space->point_volume[point] * self->materials->stiffness[cell].shear *
                             tensor_contract(strain, strain);
        if (self->now.gravity)
            add_work(works, step, self->before.gravity[point], self->after.gravity[point],
                     self->materials->density[point] * space->point_volume[point], central.value);
    }
    for (int q = space->surface_start[space->sides.faces.start[cell]];
         q < space->surface_start[space->sides.faces.start[cell + 1]]; q++) {
        const Vec3 normal = vec_unit(space->surface[q].area);

        add_work(works, step, surface_traction(self->before.traction[q], normal),
                 surface_traction(self->after.traction[q], normal), space_surface_area(space, q),
                 reconstruction_at(change, cell, space->surface[q].position));
    }
}

static CollapseWorks measure_works(const Solid *self, const Step *step)
{
    const Equation *equation = self->physics.equation;
    const int cells = self->space->domain->size.owned_cells;
    g_autofree double *change = g_new0(double, equation->size + 1);
    CollapseWorks works = {0};

    for (int i = 0; i < equation->size; i++)
        change[i] = equation->u[i] - equation->accepted[i];

    g_autoptr(Reconstruction) field = reconstruction_new(self->space, self->space->dimension, change);
    for (int cell = 0; cell < cells; cell++)
        add_cell_works(self, step, cell, field, &works);
    add_stabilisation_work(self, change, &works);
    parallel_sum_each((double *)&works, sizeof works / sizeof(double));
    return works;
}

bool collapse_is_reached(CollapseWorks works)
{
    const bool gives_way = works.of_change > LOAD_DRIVEN * works.of_stabilisation &&
                           works.of_change < GIVES_WAY * works.if_elastic;
    const bool has_no_stiffness = works.of_stabilisation > MOSTLY_STABILISATION * works.of_change &&
                                  works.of_change - works.of_stabilisation < NO_HARDENING * works.if_elastic;
    /* A shorter increment shows whether the limit lies within this one. */
    const bool may_overshoot = works.of_stabilisation > LARGEST_EXCESS * fabs(works.of_load) &&
                               works.of_change < UNLOADING * fabs(works.of_load);
    const bool runs_away = works.if_elastic > RUNAWAY_STRAIN * RUNAWAY_STRAIN * works.of_unit_strain;

    return gives_way && (has_no_stiffness || may_overshoot || runs_away);
}

bool solid_check_carried(const Solid *self, const Step *step, GError **error)
{
    if (!self->space->type->stabilised || !collapse_is_reached(measure_works(self, step)))
        return true;
    g_set_error_literal(error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED,
                        _("the material flows with no rise in load, so the body collapses"));
    return false;
}
