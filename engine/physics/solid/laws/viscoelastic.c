/* Generalised Maxwell solid. The volume is elastic, and the shear modulus relaxes as a Prony series:
 *
 *     sigma = Hooke(epsilon) + sum of h_i,     dh_i/dt + h_i / tau_i = 2 mu_i d dev(epsilon)/dt
 *
 * The update is exact for a strain that changes linearly over the step (Taylor, Pister and Goudreau 1970). */
#include "physics/solid/laws/elastic.h"

enum {
    TERM_LIMIT = LAW_STATE_LIMIT / 6 - 1
};

typedef struct {
    Elastic instant, long_term;
    int count;
    double mu[TERM_LIMIT], time[TERM_LIMIT];
} Viscoelastic;

static const Key keys[] = {
    ELASTIC_KEYS,
    {.name = "maxwell-moduli",
     .label = N_("Maxwell moduli"),
     .help =
         N_("Prony series: the Young's modulus of each Maxwell branch; youngs-modulus is the long-term one."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_LIST,
     .dimension = DIMENSION_PRESSURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    {.name = "relaxation-times",
     .label = N_("Relaxation times"),
     .help = N_("Prony series: the relaxation time of each Maxwell branch."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_LIST,
     .dimension = DIMENSION_TIME,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static void check(const Case *problem, const Section *section, Problems *problems)
{
    const int moduli = section_list_length(section, "maxwell-moduli");
    const int times = section_list_length(section, "relaxation-times");

    if (!case_section(problem, "time"))
        problems_warning(
            problems, section, "relaxation-times",
            _("creep and relaxation take time, but the case has no [time] section, so the loads act "
              "for 1 s; add [time], or use law = linear-elastic"));
    if (moduli > 0 && times > 0 && moduli != times)
        problems_error(problems, section, "relaxation-times", _("has %d entries, but maxwell-moduli has %d"),
                       times, moduli);
    else if (moduli > TERM_LIMIT)
        problems_error(problems, section, "maxwell-moduli", _("has more than the limit of %d entries"),
                       TERM_LIMIT);
}

/* The history is dev(epsilon), then each h_i. */
static int read_constants(Properties *properties, void *constants)
{
    Viscoelastic *self = constants;
    const double nu = property(properties, "poissons-ratio");

    elastic_read(properties, &self->long_term);
    self->instant = self->long_term;
    self->count = section_list_length(properties->section, "maxwell-moduli");
    for (int i = 0; i < self->count; i++) {
        self->mu[i] = value_constant(section_list_value(properties->section, "maxwell-moduli", i)).x /
                      (2.0 * (1.0 + nu));
        self->time[i] = value_constant(section_list_value(properties->section, "relaxation-times", i)).x;
        self->instant.mu += self->mu[i];
    }
    return 6 * (self->count + 1);
}

static Tensor stress(const void *constants, const LawPoint *point)
{
    const Viscoelastic *self = constants;
    double relaxing[6] = {0};

    tensor_to_six(tensor_deviator(point->deformation), point->state);
    for (int i = 0; i < self->count; i++) {
        const double x = point->time_step / self->time[i];
        const double lost = -expm1(-x);
        const double modulus = 2.0 * self->mu[i] * (x > 0.0 ? lost / x : 1.0);
        double *h = point->state + 6 * (i + 1);

        for (int k = 0; k < 6; k++) {
            h[k] = (1.0 - lost) * h[k] + modulus * (point->state[k] - point->old_state[k]);
            relaxing[k] += h[k];
        }
    }
    return tensor_add_scaled(hooke(&self->long_term, point->deformation), 1.0, tensor_from_six(relaxing));
}

const Law viscoelastic_law = {
    .keys = LAW_KEYS("viscoelastic", N_("Viscoelastic"), keys, check),
    .flags = LAW_LINEAR | LAW_VISCOUS,
    .constants_size = sizeof(Viscoelastic),
    .read = read_constants,
    .stress = stress,
};
