#include "physics/fluid/validity.h"

#include "base/parallel.h"

/* The density changes by half its square, 4.5%. */
static const double highest_mach = 0.3;
/* Of the differences in pressure that drive the whole flow. */
static const double tolerated_head = 0.1;

static void watch_mach(Fluid *self)
{
    const double sound = section_number(fluid_material(self->physics.model->problem), "speed-of-sound");
    double speed = 0.0;

    if (self->warned_of_mach || sound == 0.0)
        return;
    for (int cell = 0; cell < self->fv->cell_count; cell++)
        speed = MAX(speed, vec_norm(self->now.cells[cell].u));
    speed = parallel_max(speed);
    self->warned_of_mach = speed > highest_mach * sound;
    if (self->warned_of_mach)
        model_warn(self->physics.model,
                   _("the flow reaches Mach %.2f, and is solved as incompressible, which holds up to about "
                     "Mach 0.3"),
                   speed / sound);
}

/* The least value, and the greatest negated, so that one reduction serves. */
typedef struct {
    double least, negated;
} Range;

static void widen(Range *range, double value)
{
    *range = (Range){MIN(range->least, value), MIN(range->negated, -value)};
}

static double width_of(Range range)
{
    return -range.negated - range.least;
}

/* Only p / rho - g . x drives a flow. Where that varies over an opening because p does not, gravity draws
 * fluid in at its top and out at its foot. */
static void watch_openings(Fluid *self)
{
    const Model *model = self->physics.model;
    const FvMesh *fv = self->fv;
    const int groups = case_count(model->problem, "boundary");

    if (self->warned_of_opening || !section_has(self->section, "gravity"))
        return;

    g_autofree Range *ranges = g_new0(Range, 2 * groups + 1); /* p and g . x by section, then the drive */
    Range *drive = &ranges[2 * (gsize)groups];
    for (int i = 0; i <= 2 * groups; i++)
        ranges[i] = (Range){INFINITY, INFINITY};
    for (int cell = 0; cell < fv->cell_count; cell++)
        widen(drive, self->now.cells[cell].p - vec_dot(self->gravity[cell], fv->centre[cell]));
    for (int i = 0; i < fv->side_count; i++) {
        Range *own = &ranges[2 * (gsize)self->boundary[i].group];

        if (fv->sides[i].kind != SIDE_OPEN)
            continue;
        widen(own, self->boundary[i].pressure);
        widen(own + 1, vec_dot(self->gravity[fv->sides[i].cell], side_centre(fv, &fv->sides[i])));
    }
    parallel_min_each((double *)ranges, 2 * (2 * groups + 1));
    for (int group = 0; group < groups; group++) {
        const double head = width_of(ranges[2 * group + 1]);

        if (!(head > tolerated_head * width_of(*drive) && head > 1e-9 * fabs(drive->least) &&
              width_of(ranges[2 * (gsize)group]) < 0.5 * head))
            continue;
        self->warned_of_opening = true;
        model_warn(model,
                   _("[boundary %s]: its pressure is even, but the hydrostatic pressure differs by %.3g Pa "
                     "over its height, "
                     "which stirs the fluid; give it a hydrostatic-level, or leave gravity out"),
                   section_name(case_nth(model->problem, "boundary", group)), self->density * head);
    }
}

void flow_watch_validity(Fluid *self)
{
    watch_mach(self);
    watch_openings(self);
}

/* The fluxes of moving walls count too. A closed flow has only rounding errors, so it is judged by what it
 * moves through a cross-section. A chamber's volume is held by its coupling, to the tolerance of that. */
Budget flow_budget(const Physics *physics)
{
    const Fluid *self = (const Fluid *)physics;
    const FvMesh *fv = self->fv;
    double sums[2] = {0.0, 0.0};

    for (int i = 0; i < fv->side_count; i++) {
        const double flux = self->now.faces[fv->internal_count + i].flux;

        sums[0] +=
            self->chambers && self->chambers[fv->domain->cell[fv->sides[i].cell].body].exists ? 0.0 : flux;
        sums[1] += fabs(flux);
    }
    for (int cell = 0; cell < fv->cell_count; cell++)
        sums[1] += MAX(vec_norm(self->now.cells[cell].u), 1e-3 * self->reference_speed) * fv->volume[cell] /
                   domain_length(fv->domain);
    parallel_sum_each(sums, 2);
    return (Budget){"flow-rate", N_("Flow rate"), fabs(sums[0]), sums[1]};
}
