/* Mises plasticity with isotropic hardening: the yield stress is a curve in ep, plus a modulus times ep. */
#pragma once

#include "physics/solid/laws/law.h"

typedef struct {
    Elastic elastic;
    const Value *curve; /* NULL where the yield stress is one number */
    Vec3 position;
    double initial_yield, modulus;
} Hardening;

extern const Key hardening_keys[];

/* The history is ep and a symmetric tensor. */
int hardening_read(Properties *properties, void *constants);

/* The radial return: the growth of ep for which  trial - 3 mu growth = yield stress(ep + growth).  Zero
 * where the trial von Mises stress is within the yield stress. */
double hardening_return(const Hardening *self, double trial, double mu, double ep);
