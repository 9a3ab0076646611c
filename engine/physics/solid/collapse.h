/* Whether a plastic body has passed its limit load. */
#pragma once

#include <stdbool.h>

/* On an increment's change of displacement, J. */
typedef struct {
    double of_load, of_change; /* of the whole load, and of its change */
    double of_stabilisation;
    double if_elastic;     /* of the stress that this strain would give in shear */
    double of_unit_strain; /* if_elastic, were the strain 1 everywhere */
} CollapseWorks;

bool collapse_is_reached(CollapseWorks works);
