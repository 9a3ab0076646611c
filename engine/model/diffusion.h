/* The balance that heat and pore pressure share:
 *
 *     d/dt (capacity u + offset) - div(conductivity grad u) = source,
 *
 * with the physics' conditions on the surface, and conduction across contacts.
 */
#pragma once

#include "discretisation/backward.h"
#include "discretisation/reconstruction.h"
#include "model/contact_conduction.h"
#include "model/equation.h"

typedef struct {
    Physics physics;

    /* For the physics to fill, at the material points. */
    double *capacity, *conductivity, *source, *offset;

    double *value; /* u at the material points */
    Boundary *boundary;

    /* The rest is private. */
    double time; /* of the conditions */
    double *old_content, *older_content;
    double last_length;
    Backward rate;
    double gain[2]; /* in the last step, on this rank: storage less sources, and the sum of their sizes */
    Stiffness *stiffness;
    Lanes *prescribed, *inflow;     /* at the surface points */
    ContactConduction *contacts;    /* or NULL */
    Reconstruction *reconstruction; /* for the results */
} Diffusion;

/* Allocates the arrays. Its field and its total, the outward flow, are named among the kind's results. */
void diffusion_init(Diffusion *self, const PhysicsType *type, Model *model, const char *field,
                    const char *total);
/* Collective, once capacity and conductivity are filled. The content starts as capacity times the initial
 * value. */
bool diffusion_start(Diffusion *self, const Value *initial, ContactRules contacts, GError **error);

/* For the PhysicsType. */
void diffusion_free(Physics *physics);
bool diffusion_load(Physics *physics, double time, GError **error);
bool diffusion_solve(Physics *physics, const Step *step, GError **error);
bool diffusion_holds(Physics *physics);
void diffusion_accept(Physics *physics, const Step *step);
void diffusion_rewind(Physics *physics);
void diffusion_resume(Physics *physics);
bool diffusion_review(Physics *physics, GError **error);
void diffusion_prepare_results(Physics *physics);
void diffusion_release_results(Physics *physics);
void diffusion_sample(const Physics *physics, Place place, double *values, double *trust);
void diffusion_total(const Physics *physics, int side, double *values);

Budget diffusion_budget(const Physics *physics);

/* The members that a physics has no reason to replace. */
#define DIFFUSION_OPERATIONS                                                                            \
    .holds = diffusion_holds, .accept = diffusion_accept, .rewind = diffusion_rewind,                   \
    .resume = diffusion_resume, .advise = equation_advise, .review = diffusion_review,                  \
    .release_results = diffusion_release_results, .sample = diffusion_sample, .total = diffusion_total, \
    .budget = diffusion_budget, .describe_effort = equation_describe_effort
