/* A discretisation in space. Laws, loads and solvers are written against this interface alone. */
#pragma once

#include "discretisation/finite_volume/nodes.h"
#include "discretisation/form.h"
#include "discretisation/polynomial.h"

typedef struct Space Space;

/* From the mesh's points to the owned nodes. */
typedef struct {
    Adjacency points;
    float *weights;
} Interpolation;

/* Bytes, fitted to the peaks of large runs on hexahedra and tetrahedra; a plane mesh takes about half. A
 * direct solver is not counted, since it is used only where it fits. */
typedef struct {
    double cell, face;
    double tangent; /* more for each cell, where a physics stores its tangents */
} Footprint;

typedef struct {
    const char *name;
    Footprint footprint;
    bool symmetric; /* a symmetric law gives a symmetric operator */
    /* Fills in the scheme's members from points_per_cell on. */
    void (*set_up)(Space *space);
    void (*free_data)(void *data);
    /* Optional: gives back the scratch memory of apply, which takes it again when it is next called. */
    void (*rest)(void *data);
    /* The residual at the owned nodes, from u at all nodes. Unless NULL, side_force gets for each owned side
     * the load plus the reaction. */
    void (*apply)(Space *space, const Form *form, const Lanes *u, Lanes *residual, Lanes *side_force);
    /* The field in the owned cells from first up to last, about their centres. */
    void (*reconstruct)(const Space *space, const Lanes *u, int first, int last, Polynomial *polynomials);
} SpaceType;

struct Space {
    const SpaceType *type;
    const Domain *domain;
    int dimension;
    bool axisymmetric; /* about y: volumes and areas are those of a whole revolution */
    Sides sides;
    Nodes *nodes;
    Lanes *field, *residual; /* scratch, for all nodes */

    /* Material points. Each owned cell has a group of them, which integrate its sources; any others follow.
     */
    int points_per_cell;
    int point_count;
    Vec3 *point_position;
    double *point_volume; /* for the groups */
    int *point_cell;      /* an owned cell that has the point's material */
    Adjacency samples;    /* for each owned cell, its points */

    /* Surface points, where loads and prescribed values are given; areas point outward. */
    int *surface_start; /* for each owned side; interfaces have none */
    FacePoint *surface;
    int *surface_cell;

    Adjacency stencil; /* for each owned cell, the other nodes that its reconstruction reads */
    /* Or NULL. For each node, the conductance of the jumps that it makes in other cells' reconstructions. */
    double *influence;
    Interpolation interpolation; /* made by the first preconditioner that needs it */
    void *data;
};

extern const SpaceType quadratic_space, classic_space, flow_points;

Space *space_new(const SpaceType *type, const Domain *domain, bool axisymmetric);
void space_free(Space *space);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Space, space_free)

/* These take and give the components of the owned nodes end to end, and are collective. */
void space_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force);
void space_reconstruct(Space *space, int components, const double *u, Polynomial *polynomials);

/* The linear fit, in an owned cell, to a quantity of width doubles that is known at the material points. With
 * a group of one, the value at the nearest of the cell's points. */
void space_recover(const Space *space, int cell, Vec3 position, const double *at_points, int width,
                   double *result);

/* The values at the owned nodes of a field that is known at the material points. */
void space_fit_nodes(const Space *space, const double *at_points, int width, double *at_nodes);

/* Gives back scratch memory, which the next space_apply() takes again. */
static inline void space_rest(const Space *space)
{
    if (space->type->rest)
        space->type->rest(space->data);
}

/* Whether memory counts for more than iterations. */
static inline bool space_is_low_memory(const Space *space)
{
    return !space->type->symmetric && space->domain->size.total_cells > 50000;
}

static inline int space_side_face(const Space *space, int side)
{
    return space->sides.faces.item[side];
}

static inline Vec3 space_side_centre(const Space *space, int side)
{
    return space->domain->geometry->face_centre[space_side_face(space, side)];
}

static inline Batch space_side_points(const Space *space, int side)
{
    return (Batch){space->surface_start[side], space->surface_start[side + 1] - space->surface_start[side]};
}

/* What a plane area or volume at this position is multiplied by. */
static inline double space_revolution(const Space *space, Vec3 position)
{
    return space->axisymmetric ? 2.0 * G_PI * position.x : 1.0;
}

/* The true area of a surface point, m^2. */
static inline double space_surface_area(const Space *space, int point)
{
    return vec_norm(space->surface[point].area) * space_revolution(space, space->surface[point].position);
}

static inline int space_surface_count(const Space *space)
{
    return space->surface_start[space->sides.owned];
}

/* From the cell's centre to the plane of one of its faces, m. */
double space_depth(const Space *space, int cell, int face);

/* Area over distance, m: between the centres on either side of a face, or from one cell's to the face. */
double space_face_conductance(const Space *space, int face);
double space_side_conductance(const Space *space, int side);

/* For a type's set_up: the surface points are the face's rule, or its centre alone. */
void space_place_surface(Space *space, bool whole_rule);
void space_allocate_points(Space *space, int group, int count);
