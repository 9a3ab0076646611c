/* What the parts of the flow solver share. Pressures and forces are divided by the density, and fluxes are
 * volumes per second. Functions are collective unless they are about one side. */
#pragma once

#include "discretisation/backward.h"
#include "model/section_condition.h"
#include "physics/fluid/fluid.h"
#include "physics/fluid/fv_matrix.h"
#include "physics/fluid/laws/viscosity_law.h"
#include "solvers/acceleration/anderson.h"

typedef struct {
    Vec3 u;
    double p;
    double turbulence[2]; /* k, and omega or epsilon */
} FlowCell;

typedef struct {
    double flux;
    double rhie_chow;  /* the flux less that of the interpolated velocity */
    double swept;      /* the volume, in the step that ended here */
    Vec3 displacement; /* of the centre, in that step */
} FlowFace;

enum {
    STATE_WIDTH = sizeof(FlowCell) / sizeof(double)
};
G_STATIC_ASSERT(sizeof(FlowCell) == sizeof(FlowFace));

/* The flow at one time. The faces are the internal faces, then the sides. */
typedef struct {
    FlowCell *cells;
    FlowFace *faces;
} TimeLevel;

/* What follows from the state of a cell and its stencil. */
typedef struct {
    Tensor grad_u;
    Vec3 grad_p;
    double eddy_viscosity;
    double convection_rate; /* 1/s: the diagonal of convection, over the volume */
    double rate;            /* the same with diffusion */
} CellDerived;

/* What is prescribed on a side. */
typedef struct {
    const Condition *condition; /* that sets its velocity or its pressure; NULL for a plain wall */
    const Condition *motion;    /* that moves it, or NULL */
    int group;                  /* the place in the case of the first one's section */
    Vec3 velocity;
    Vec3 normal_velocity_gradient; /* the gradient, along the side, of a prescribed velocity's normal part */
    double flux, pressure;
    double turbulence_intensity, turbulence_length; /* of entering fluid; zero for the default */
    double entry_loss;     /* dynamic pressures that entering fluid loses on an open side, by its condition */
    double backflow_loss;  /* the same, or more where the side is part of an outlet */
    double wall_viscosity; /* from the law of the wall */
    Vec3 wall_slip;        /* what is left on the wall of that law's tangent at the cell's centre */
} FlowBoundary;

typedef struct {
    Vec3 momentum;
    double mass;
} Imbalance;

typedef enum {
    ALGORITHM_COUPLED,
    ALGORITHM_SIMPLE,
    ALGORITHM_PISO,
    ALGORITHM_PIMPLE,
} Algorithm;

/* A body of fluid, as chambers.h has it. */
typedef struct {
    bool exists; /* the body is a chamber */
    double first_volume;
    double excess; /* of its volume over that of its fluid, in the last solve */
    double pressure;
} Chamber;

typedef struct MeshMotion MeshMotion;
typedef struct Turbulence Turbulence;

typedef struct {
    Physics physics;
    const Section *section;
    FvMesh *fv;
    MeshMotion *motion;     /* or NULL */
    Turbulence *turbulence; /* or NULL */
    Rheology rheology;
    double density;
    double viscosity; /* kinematic, at rest */
    double tolerance, first_residual;
    double longest_step; /* that the next part may be, s; zero for any */

    double time;
    GArray *conditions;     /* Condition, in the order of the sections */
    int *first_condition;   /* for each [boundary] section */
    FlowBoundary *boundary; /* for each side */
    Vec3 *gravity;
    int *pinned_cell; /* for each body: an owned cell if it is closed and that cell is here, else -1 */
    bool *closed;
    Chamber *chambers;      /* for each body */
    double reference_speed; /* m/s: of the fastest side; or if all are at rest, of a fall through the pressure
                     and height */
    double speed_bound;     /* the two together */

    TimeLevel now, old, older; /* the last two hold no halo, and are laid out for checkpoints */
    double last_length;        /* of a step; zero before the first */
    double solved_length;      /* of the step that has been solved but not accepted, or zero */
    bool started, warned, warned_of_inlet;
    bool mesh_inverted,
        diverged;      /* why the last solve failed: the mesh turned inside out, or the flow blew up */
    Backward rate;     /* zero in a steady problem */
    double *mesh_flux; /* for each face */
    double *older_volume, *old_volume;

    CellDerived *derived;
    Imbalance *imbalance;
    Vec3 *term; /* scratch: one term of the momentum balance */

    Algorithm algorithm;
    bool direct;
    FvMatrix *coupled, *momentum, *pressure; /* made when first needed */
    Anderson *anderson;
    double *inverse_diagonal; /* s: how a cell's velocity answers a gradient of the pressure correction */
    double *assembled_rate;   /* now + rate, when the systems were assembled */
    double pressure_unit;     /* m/s: scales the pressure's rows and columns in the coupled system */
    int fresh_iterations, excess_iterations; /* of steps since then, as a FvMatrix counts them */
    int steps, outer_iterations;
} Fluid;

static inline int fluid_face_count(const Fluid *self)
{
    return self->fv->internal_count + self->fv->side_count;
}

/* Whether its condition gives the velocity itself, and not one relative to the moving face. */
static inline bool side_has_absolute_velocity(const Fluid *self, int index)
{
    const Condition *condition = self->boundary[index].condition;

    return condition && side_holds_velocity(&self->fv->sides[index]) &&
           !(condition->type->flags & CONDITION_RELATIVE);
}

/* Through a face, relative to the mesh. */
static inline double fluid_relative_flux(const Fluid *self, int face)
{
    return self->now.faces[face].flux - self->mesh_flux[face];
}

static inline double fluid_face_viscosity(const Fluid *self, const InternalFace *face)
{
    return self->viscosity + face_interpolate(face, self->derived[face->owner].eddy_viscosity,
                                              self->derived[face->neighbour].eddy_viscosity);
}

static inline Vec3 face_pressure_gradient(const Fluid *self, const InternalFace *face)
{
    return face_interpolate_vector(face, self->derived[face->owner].grad_p,
                                   self->derived[face->neighbour].grad_p);
}

/* s: how the flux through an internal face answers a kink in the pressure. */
static inline double rhie_chow_coefficient(const Fluid *self, const InternalFace *face)
{
    return 1.0 / (self->rate.now + face_interpolate(face, self->derived[face->owner].rate,
                                                    self->derived[face->neighbour].rate));
}

/* boundary.c */
bool flow_boundary_classify(Fluid *self, GError **error);
bool flow_boundary_load(Fluid *self, GError **error);
bool flow_boundary_velocity_at(const Fluid *self, int index, Vec3 position, Vec3 *u, GError **error);
void backflow_update_losses(Fluid *self);
/* Gives each closed body a mean pressure of zero, or that of its chamber. */
void flow_boundary_level_pressure(Fluid *self);
/* Hydrostatic, at the level that the open sides prescribe. */
void flow_boundary_guess_pressure(Fluid *self);

/* chambers.c */
void chambers_find(Fluid *self);
/* In time, lets the net flow out of each chamber leak through its wet walls, and takes it from net. */
void chambers_absorb_flux(Fluid *self, double *net);

/* balance.c */
/* Brings the halo, the gradients, the eddy viscosity and the rates into line with the cells' state. */
void balance_derive(Fluid *self);
/* The fluxes that the state gives. With keep, the flux stays and the Rhie-Chow term takes up the difference.
 */
void balance_fluxes(Fluid *self, bool keep);
/* Each fills in its part of the imbalance, and returns its relative size. */
double balance_mass(Fluid *self);
double balance_momentum(Fluid *self);
/* The kinetic energy that convection destroys, over that which viscosity does. */
double balance_false_dissipation(const Fluid *self);
Vec3 side_velocity(const Fluid *self, int index);
double side_pressure(const Fluid *self, int index);
double side_viscosity(const Fluid *self, int index);
/* What viscosity exerts on the fluid, for each unit of area, less the part nu grad u^T . n. */
Vec3 side_friction(const Fluid *self, int index);

/* jacobian.c */
typedef struct {
    double sweep, total, uniform; /* of each cell's two rates, and 1/s */
} Damping;

/* The compact, first-order derivative of the imbalance: of momentum alone if the system has no room for the
 * pressure. Damping adds to the diagonal. Sets the rAU as the consistent variant of SIMPLE has it. */
void jacobian_fill(Fluid *self, FvMatrix *matrix, Damping damping);

/* segregated.c */
/* Makes the starting velocity free of divergence, and the pressure that of the fluid at rest. */
bool segregated_project(Fluid *self);
bool segregated_assemble(Fluid *self);
/* One momentum predictor and its pressure correctors, from an imbalance that is up to date. */
void segregated_sweep(Fluid *self);

/* iteration.c */
void iteration_choose(Fluid *self);
/* Solves the balance from the present state: to the tolerance, or silently by a reduction that is not zero.
 */
bool iteration_solve(Fluid *self, double reduction, GError **error);
/* Not collective. Sets the error of a system that could not be factorised, and returns false. */
bool iteration_singular(GError **error);

/* fluid.c */
void fluid_copy_level(const Fluid *self, TimeLevel to, TimeLevel from);
/* Sets the backward difference and the first guess for a step from the old level, and makes it old. */
void fluid_begin_step(Fluid *self, double length);
void fluid_end_step(Fluid *self, double length);

/* regime.c */
void regime_warn(Fluid *self);
/* Fails if a disturbance to the steady flow grows. The flow is left as it was. */
bool regime_check_stability(Fluid *self, GError **error);

/* resolution.c. The first gives every warning; the second suits a flow that has not converged. */
void resolution_warn(Fluid *self);
void resolution_warn_of_inlet(Fluid *self);

/* output.c */
void output_declare(Fluid *self);
void output_sample(const Physics *physics, Place place, double *values, double *trust);
void output_total(const Physics *physics, int side, double *values);
double output_y_plus(const Fluid *self, int side);

/* iteration.c, for the PhysicsType */
void iteration_describe_effort(const Physics *physics, JsonObject *object);
