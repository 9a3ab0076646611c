/* From the displacement gradient H at the material points of one cell to the stress P that the balance
 * needs: Cauchy's at small strain, the first Piola stress at finite strain. Laws see none of what is done
 * here: thermal strain, pore pressure, plane stress, mean dilatation and the tangent. */
#pragma once

#include "base/lanes.h"
#include "physics/solid/laws/law.h"

typedef enum {
    IDEALISATION_3D,
    IDEALISATION_PLANE_STRAIN,
    IDEALISATION_PLANE_STRESS,
    IDEALISATION_AXISYMMETRIC,
} Idealisation;

typedef struct {
    const void *constants;
    const double *old_state;
    double *state;
    double thermal_strain, pore_pressure;
    double share; /* of the cell's volume */
    Tensor H;     /* in plane stress its zz entry is a result */
} GroupPoint;

enum {
    GROUP_LIMIT = 4
};

typedef struct {
    const Law *law;
    int state_count;
    Idealisation idealisation;
    double time_step;
    bool may_yield;
    /* The part of its own dilatation that a point keeps; the rest is the cell's mean. This is B-bar
     * (Hughes 1980) at small strain, and F-bar with the mean J (Nagtegaal, Parks and Rice 1974) at finite
     * strain. */
    double keep;
    int count;
    GroupPoint point[GROUP_LIMIT];
} Group;

/* With mean dilatation P = flux + blended pressure x cof F; without, P = flux. */
typedef struct {
    Tensor flux;
    double pressure; /* a third of the Cauchy stress's trace */
} Response;

/* Updates each point's state. Where the body is turned inside out the stress is NaN. */
void group_stress(Group *group, Tensor *P);

/* The response to a unit of one input; lane 3 of the first column is that of the mean stress. */
typedef struct {
    Lanes column[3];
} TangentColumn;

int tangent_columns_per_point(Idealisation idealisation);

/* The consistent tangent at the H that group_stress() left, by differences of the law. States are unchanged.
 * Also gives each point's response, with the blended pressure. */
void group_tangent(const Group *group, TangentColumn *tangents, Response *responses);

/* The mean rise of the pressure with the mean dilatation. Only where keep is less than 1. */
double tangent_bulk_modulus(const Group *group, const TangentColumn *tangents);

/* Adds to one point's tangent what further stresses would: dP = dF S + pressure d(cof F). */
void tangent_add_turning(TangentColumn *tangent, Idealisation idealisation, Tensor F, Tensor S,
                         double pressure);

/* Turns the columns of each point's change of H into those of its change of P, in place. Only where keep is
 * less than 1 are shares read, and the changes of the blended pressure written to rises. */
void tangent_apply(const TangentColumn *tangents, Idealisation idealisation, double keep, int count,
                   const double *shares, TangentColumn *changes, double *rises);

/* Replaces each value with mean + keep (value - mean). */
static inline void blend_with_mean(double *values, const double *shares, int count, double keep)
{
    double mean = 0.0;

    for (int q = 0; q < count; q++)
        mean += shares[q] * values[q];
    for (int q = 0; q < count; q++)
        values[q] = mean + keep * (values[q] - mean);
}
