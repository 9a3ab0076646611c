/* A material law: a pure function from the deformation of one material point to its stress. The solver
 * differentiates it for the tangent, and adds thermal strain, plane stress and mean dilatation. */
#pragma once

#include "base/tensor.h"
#include "physics/solid/laws/properties.h"

#include <glib/gi18n-lib.h>

/* A law's constants begin with these, its moduli at small strain and short times; Pa. */
typedef struct {
    double mu, kappa;
} Elastic;

typedef struct {
    Tensor deformation; /* the small strain, or F for a finite-strain law; thermal strain is taken out */
    double time_step;   /* s; infinite in a steady problem */
    bool may_yield;     /* false asks for the elastic response */
    /* History starts as zeros. In a plastic law its first entry is the equivalent plastic strain. */
    const double *old_state;
    double *state; /* holds a copy of old_state on entry */
} LawPoint;

typedef enum {
    LAW_FINITE_STRAIN = 1 << 0,
    LAW_LINEAR = 1 << 1, /* stress is linear in strain and history */
    LAW_PLASTIC = 1 << 2,
    LAW_VISCOUS = 1 << 3,
    LAW_ANISOTROPIC = 1 << 4,
    LAW_UNSYMMETRIC = 1 << 5, /* its tangent */
    LAW_FRICTIONAL = 1 << 6,  /* its strength depends on the pressure */
} LawFlags;

enum {
    LAW_STATE_LIMIT = 128
};

typedef struct {
    KeyGroup keys; /* made by LAW_KEYS */
    LawFlags flags;
    const char *counterpart; /* the nearest law for the other kind of kinematics */
    gsize constants_size;
    /* Fills the constants, and returns how many doubles of history a point has. */
    int (*read)(Properties *properties, void *constants);
    /* The Cauchy stress; for a finite-strain law the Kirchhoff stress, J times that. */
    Tensor (*stress)(const void *constants, const LawPoint *point);
} Law;

#define LAW_KEYS(law_name, law_title, law_keys, law_check)                                   \
    {                                                                                        \
        .section = "material", .title = (law_title), .keys = (law_keys), .physics = "solid", \
        .selector = "law", .variant = (law_name), .check = (law_check)                       \
    }

/* Every law, NULL-ended; and the one that a section names, or NULL. */
const Law *const *law_list(void);
const Law *law_of_material(const Section *material);
