#include "physics/solid/laws/hardening.h"

#include "base/root.h"
#include "physics/solid/laws/elastic.h"

const Key hardening_keys[] = {
    ELASTIC_KEYS,
    {.name = "yield-stress",
     .label = N_("Yield stress"),
     .help =
         N_("Yield strength, or a hardening curve of true stress against the equivalent plastic strain ep."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE | KEY_VARIES_WITH_STRAIN,
     .dimension = DIMENSION_PRESSURE,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {.name = "hardening-modulus",
     .label = N_("Hardening modulus"),
     .help = N_("Linear isotropic hardening: the slope of yield stress against plastic strain, not the "
                "tangent modulus."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_PRESSURE,
     .fallback = "0",
     .minimum = {BOUND_INCLUDED, 0.0}},
    {0},
};

int hardening_read(Properties *properties, void *constants)
{
    Hardening *self = constants;
    const Value *yield = section_value(properties->section, "yield-stress");

    elastic_read(properties, &self->elastic);
    self->curve = value_varies_in_time(yield) ? yield : NULL;
    self->position = properties->position;
    self->initial_yield = property(properties, "yield-stress");
    self->modulus = property(properties, "hardening-modulus");
    return 7;
}

static double yield_stress(const Hardening *self, double ep)
{
    Vec3 curve = vec3(self->initial_yield, 0.0, 0.0);

    if (self->curve && ep > 0.0 && !value_evaluate(self->curve, self->position, ep, &curve, NULL))
        return NAN;
    return curve.x + self->modulus * ep;
}

typedef struct {
    const Hardening *hardening;
    double trial, mu, ep;
} Return;

static double reserve(double growth, void *context)
{
    const Return *self = context;

    return yield_stress(self->hardening, self->ep + growth) + 3.0 * self->mu * growth - self->trial;
}

double hardening_return(const Hardening *self, double trial, double mu, double ep)
{
    const double excess = trial - yield_stress(self, ep);
    const double slope = 3.0 * mu + self->modulus;

    if (excess <= 0.0)
        return 0.0;
    return self->curve
               ? find_root(reserve, &(Return){self, trial, mu, ep}, excess / slope, slope, trial / slope)
               : excess / slope;
}
