/* The data of a flow. Pressures and forces are divided by the density, and fluxes are volumes per second.
 * Functions that take a Fluid are collective, unless they are about one cell or face. */
#pragma once

#include "discretisation/backward.h"
#include "model/physics.h"
#include "model/section_condition.h"
#include "physics/fluid/criteria.h"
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
    double viscosity, eddy_viscosity; /* kinematic */
    double convection_rate;           /* 1/s: the diagonal of convection, over the volume */
    double rate;                      /* the same with diffusion */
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
} CellImbalance;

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
    Chamber *chambers; /* for each body */
    /* m/s: of the fastest side; or if all are at rest, of a fall through the pressure and the height. */
    double reference_speed;
    double speed_bound; /* the two together */

    TimeLevel now, old, older; /* the last two hold no halo, and are laid out for checkpoints */
    double last_length;        /* of a step; zero before the first */
    double solved_length;      /* of the step that has been solved but not accepted, or zero */
    bool started, warned, warned_of_inlet, warned_of_opening, warned_of_mach;
    bool mesh_inverted, diverged; /* why the last solve failed */
    Backward rate;                /* zero in a steady problem */
    double *mesh_flux;            /* for each face */
    double *older_volume, *old_volume;

    CellDerived *derived;
    CellImbalance *imbalance;
    Vec3 *term; /* scratch: one term of the momentum balance */

    Algorithm algorithm;
    bool direct;
    FvMatrix *coupled, *momentum, *pressure; /* made when first needed */
    Anderson *anderson;
    double *inverse_diagonal; /* rAU, s: u' = -rAU grad p' */
    double *assembled_rate;   /* now + rate, when the systems were assembled */
    double pressure_unit;     /* m/s: scales the pressure's rows and columns in the coupled system */
    int fresh_iterations, excess_iterations; /* of steps since then, as an FvMatrix counts them */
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

static inline double cell_viscosity(const Fluid *self, int cell)
{
    return self->derived[cell].viscosity + self->derived[cell].eddy_viscosity;
}

static inline double fluid_face_viscosity(const Fluid *self, const InternalFace *face)
{
    const CellDerived *owner = &self->derived[face->owner];
    const CellDerived *neighbour = &self->derived[face->neighbour];

    return face_interpolate(face, owner->viscosity, neighbour->viscosity) +
           face_interpolate(face, owner->eddy_viscosity, neighbour->eddy_viscosity);
}

/* The part of the viscosity that is the same everywhere, so that its stress nu grad u^T has no divergence. */
static inline double uniform_viscosity(const Fluid *self)
{
    return self->rheology.law->constant ? self->viscosity : 0.0;
}

static inline double varying_viscosity(const Fluid *self, int cell)
{
    return self->derived[cell].viscosity - uniform_viscosity(self) + self->derived[cell].eddy_viscosity;
}

static inline Condition *fluid_condition(const Fluid *self, int index)
{
    return &g_array_index(self->conditions, Condition, index);
}

static inline Vec3 face_pressure_gradient(const Fluid *self, const InternalFace *face)
{
    return face_interpolate_vector(face, self->derived[face->owner].grad_p,
                                   self->derived[face->neighbour].grad_p);
}

/* s: the volume over the unrelaxed diagonal of momentum, at the face. */
static inline double rhie_chow_coefficient(const Fluid *self, const InternalFace *face)
{
    return 1.0 / (self->rate.now + face_interpolate(face, self->derived[face->owner].rate,
                                                    self->derived[face->neighbour].rate));
}

/* The interpolated gradient of the velocity, applied to a vector. */
static inline Vec3 face_change(const Fluid *self, const InternalFace *face, Vec3 offset)
{
    return face_interpolate_vector(face, tensor_apply(self->derived[face->owner].grad_u, offset),
                                   tensor_apply(self->derived[face->neighbour].grad_u, offset));
}

static inline Vec3 face_velocity(const Fluid *self, const InternalFace *face)
{
    return vec_add(
        face_interpolate_vector(face, self->now.cells[face->owner].u, self->now.cells[face->neighbour].u),
        face_change(self, face, face->skew));
}

/* sqrt(2 D : D), 1/s. */
static inline double cell_shear_rate(const Fluid *self, int cell)
{
    Tensor rate = tensor_symmetric(self->derived[cell].grad_u);

    if (self->fv->space->axisymmetric)
        rate.at[2][2] = self->now.cells[cell].u.x / self->fv->centre[cell].x;
    return G_SQRT2 * tensor_norm(rate);
}
