#include "physics/solid/laws/elastic.h"

const Key elastic_keys[] = {ELASTIC_KEYS, {0}};

int elastic_read(Properties *properties, void *constants)
{
    const double E = property(properties, "youngs-modulus");
    const double nu = property(properties, "poissons-ratio");

    *(Elastic *)constants = (Elastic){.mu = E / (2.0 * (1.0 + nu)), .kappa = E / (3.0 * (1.0 - 2.0 * nu))};
    return 0;
}
