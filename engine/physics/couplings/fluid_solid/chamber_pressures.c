#include "physics/couplings/fluid_solid/chamber_pressures.h"

#include "physics/couplings/fluid_solid/solid_response.h"
#include "physics/fluid/chambers.h"

/* So that a chamber counts as much as the same displacement of every point. */
static double chamber_weight(const Coupling *self)
{
    return sqrt(transfer_size(self->transfer));
}

static double *chamber_entries(const Coupling *self, double *vector)
{
    return vector + transfer_size(self->transfer);
}

static double *chamber_pressures(const Coupling *self)
{
    double *pressures = g_new0(double, self->chamber_count);

    for (int i = 0; i < self->chamber_count; i++)
        pressures[i] = chamber_entries(self, self->fluid_displacement)[i] /
                       (chamber_weight(self) * self->compliances[i]);
    return pressures;
}

void coupling_set_chamber_pressures(const Coupling *self)
{
    if (self->chamber_count == 0)
        return;

    g_autofree double *pressures = chamber_pressures(self);
    fluid_set_chamber_pressures(self->fluid, pressures);
}

static void find_shortfalls(const Coupling *self, double *shortfalls)
{
    transfer_displace(self->transfer, self->solid_displacement);
    fluid_chamber_shortfalls(self->fluid, shortfalls);
}

void coupling_update_chambers(const Coupling *self)
{
    double *answers = chamber_entries(self, self->solid_displacement);

    if (self->chamber_count > 0)
        find_shortfalls(self, answers);
    for (int i = 0; i < self->chamber_count; i++)
        answers[i] = chamber_entries(self, self->fluid_displacement)[i] + chamber_weight(self) * answers[i];
}

static void change_compliance(Coupling *self, int chamber, double compliance)
{
    const double ratio = compliance / self->compliances[chamber];

    chamber_entries(self, self->fluid_displacement)[chamber] *= ratio;
    for (int level = 0; level < COUPLING_LEVELS; level++)
        chamber_entries(self, self->old_displacements + (gsize)level * self->size)[chamber] *= ratio;
    self->compliances[chamber] = compliance;
}

/* The extra pressure grows until the walls give way by clearly more than the solid's error. */
static bool measure_compliance(Coupling *self, const Step *part, int chamber, GError **error)
{
    const int most_tries = 12;
    const double length = domain_length(self->solid_model->domain);
    g_autofree double *pressures = chamber_pressures(self);
    g_autofree double *before = g_new0(double, self->chamber_count);
    g_autofree double *after = g_new0(double, self->chamber_count);
    double noticeable = 1e-9 * length;
    double extra = MAX(1e-3 * fabs(pressures[chamber]), 1e-6 /* Pa; only where the search starts */);

    for (int i = 0; i < transfer_size(self->transfer); i++)
        noticeable = MAX(noticeable, 1e-5 * fabs(self->solid_displacement[i]));
    find_shortfalls(self, before);
    for (int tries = 0; tries < most_tries; tries++) {
        pressures[chamber] += extra;
        fluid_set_chamber_pressures(self->fluid, pressures);
        pressures[chamber] -= extra;
        if (!coupling_solve_solid(self, part, error))
            return false;
        find_shortfalls(self, after);
        if (fabs(before[chamber] - after[chamber]) > noticeable) {
            change_compliance(self, chamber, (before[chamber] - after[chamber]) / extra);
            break;
        }
        extra *= 30.0;
    }
    coupling_set_chamber_pressures(self);
    return coupling_solve_solid(self, part, error);
}

bool coupling_measure_chambers(Coupling *self, const Step *part, GError **error)
{
    for (int chamber = 0; chamber < self->chamber_count; chamber++)
        if (!measure_compliance(self, part, chamber, error))
            return false;
    return true;
}
