/* A boundary condition, declared once: its keys, what it cannot share a face with, how the app offers and
 * draws it, and its effect at a point. The app links these, so a kernel is a pure function of its points. */
#pragma once

#include "case/case.h"

#include <glib/gi18n-lib.h>

enum {
    CONDITION_KEY_LIMIT = 4
};

typedef struct {
    Vec3 position;
    Vec3 normal;                     /* outward, of the undeformed surface */
    Vec3 value[CONDITION_KEY_LIMIT]; /* of the condition's keys, in their order; a number is in x */
} ConditionPoint;

typedef struct {
    int dimension;
    double area;                         /* of all the section's faces, m^2 */
    int components[CONDITION_KEY_LIMIT]; /* of each value, as it was written; 0 if it was not */
    int count;
    const ConditionPoint *points;
} ConditionBatch;

/* On a field u with flux q, of which a scalar is the x component:
 *
 *     direction . u = value               for each constraint,
 *     q . n = load - pressure n - stiffness u    in the directions that are left. */
typedef struct {
    int constraint_count;
    struct {
        Vec3 direction;
        double value;
    } constraints[3];
    Vec3 load;
    double pressure;  /* follows the surface as it deforms */
    Tensor stiffness; /* symmetric, and not negative */
    /* Of a flow, where u is the velocity. */
    double entry_loss; /* the dynamic pressures by which entering fluid falls short of that pressure */
    double turbulence_intensity, turbulence_length; /* of entering fluid; zero for the default */
    Vec3 mesh_displacement;
    Vec3 hydrostatic_offset; /* the pressure gains rho g times this */
} ConditionEffect;

static inline void condition_prescribe(ConditionEffect *effect, Vec3 direction, double value)
{
    effect->constraints[effect->constraint_count].direction = direction;
    effect->constraints[effect->constraint_count++].value = value;
}

/* The first four say which parts of the effect the kernel fills. */
typedef enum {
    CONDITION_PRESCRIBES = 1 << 0,
    CONDITION_LOADS = 1 << 1,
    CONDITION_PRESSES = 1 << 2,
    CONDITION_RESISTS = 1 << 3,
    CONDITION_SMOOTH_NORMAL =
        1 << 4,                  /* it gets the normal of the smooth surface, and not that of the facet */
    CONDITION_IS_TOTAL = 1 << 5, /* it is spread over the area, so there must be some */
    CONDITION_ONLY_3D = 1 << 6,
    /* Of a flow. */
    CONDITION_RELATIVE = 1 << 7, /* the velocity is relative to the moving face, and uniform over it */
    CONDITION_SETS_TURBULENCE = 1 << 8,
    CONDITION_MOVES_MESH = 1 << 9,
} ConditionFlags;

typedef enum {
    GLYPH_PLAIN, /* coloured faces */
    GLYPH_SUPPORT,
    GLYPH_SYMMETRY,
    GLYPH_SPRING,
    GLYPH_ARROW, /* along the first key's vector; a number points inward */
} Glyph;

/* A usual value, which the app offers as a choice of its own. */
typedef struct {
    const char *label, *help; /* marked with N_() */
    const char *section_name, *value;
} ConditionPreset;

typedef struct {
    const char *name;   /* the key that switches it on */
    const char *family; /* its heading in forms and the reference, marked with N_() */
    /* Ended by a key with no name. The first is its name, and has its label. NULL for symmetry, which
     * [boundary] declares for every physics. */
    const Key *keys;
    const char *const *conflicts; /* the keys that leave it no effect on the same face; NULL-ended, or NULL */
    ConditionFlags flags;
    Glyph glyph;
    ConditionPreset preset; /* optional */
    /* Optional, as in a KeyGroup. */
    void (*check)(const Case *problem_case, const Section *section, Problems *problems);
    /* Fills one effect for each point. They are zero on entry. */
    void (*kernel)(const ConditionBatch *batch, ConditionEffect *effects);
} ConditionType;

#define NAMES(...)        \
    (const char *const[]) \
    {                     \
        __VA_ARGS__, NULL \
    }
