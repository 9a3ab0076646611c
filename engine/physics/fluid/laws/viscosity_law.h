/* The law of a generalised Newtonian fluid: tau = 2 mu D, where mu follows from the shear rate sqrt(2 D : D).
 */
#pragma once

#include "case/case.h"

#include <glib/gi18n-lib.h>

enum {
    VISCOSITY_KEY_LIMIT = 6
};

typedef struct {
    KeyGroup keys; /* constant numbers; its variant is the law's name */
    bool constant; /* the shear rate has no effect, and need not be found */
    /* Pa s, from the values of the keys in their order. Finite and positive, also at rest. */
    double (*viscosity)(const double *values, double shear_rate);
} ViscosityLaw;

/* A law with the values of one material. */
typedef struct {
    const ViscosityLaw *law;
    double values[VISCOSITY_KEY_LIMIT];
} Rheology;

void viscosity_laws_declare_keys(Schema *schema);

/* NULL if the material is no fluid. */
const ViscosityLaw *viscosity_law_of(const Section *material);
/* The first that is one, or NULL. */
const Section *fluid_material(const Case *problem);
/* Of a material that is one. */
Rheology rheology_of(const Section *material);

static inline double rheology_viscosity(const Rheology *self, double shear_rate)
{
    return self->law->viscosity(self->values, shear_rate);
}
