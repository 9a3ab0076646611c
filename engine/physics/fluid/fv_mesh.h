/* The mesh as the flow equations read it, in its present shape. Internal faces and sides are numbered as the
 * classic scheme numbers its material points: the owned cells, then the internal faces, then the sides. */
#pragma once

#include "discretisation/space.h"

/* A face between two cells, one of them at least owned. */
typedef struct {
    int mesh_face, owner, neighbour;
    bool aligned;       /* neither cell is a triangle, tetrahedron, wedge or pyramid */
    double weight;      /* of the owner, in the interpolation */
    double conductance; /* area over normal distance, m */
    Vec3 area;          /* out of the owner; that of a whole revolution where axisymmetric */
    Vec3 plane_area;
    Vec3 delta; /* from the owner's centre to the neighbour's */
    Vec3 skew;  /* from the point of interpolation to the face's centre */
} InternalFace;

typedef enum {
    SIDE_WALL,
    SIDE_INLET, /* any prescribed velocity that is not a wall's */
    SIDE_OPEN,
    SIDE_SLIP,
} SideKind;

/* A boundary face of an owned cell. */
typedef struct {
    int face, cell;
    SideKind kind;
    double size, depth; /* the area, and the distance of its plane from the cell's centre */
    Vec3 normal, plane_area;
    Vec3 offset, tangential_offset;        /* from the cell's centre to its own; the part along the face */
    Vec3 velocity_weight, pressure_weight; /* in the cell's gradients */
} BoundaryFace;

typedef struct {
    const Space *space;
    const Domain *domain;
    int dimension;
    int cell_count, internal_count, side_count; /* the cells are those owned */
    int local_cells;                            /* with the halo */
    InternalFace *internal_faces;
    BoundaryFace *sides;
    Vec3 *centre;
    double *volume, *revolution;

    Adjacency stencil; /* for each owned cell, the other cells in its gradients */
    Vec3 *velocity_weights, *pressure_weights;
} FvMesh;

/* The caller sets the kinds of the sides, and then calls fv_mesh_measure(). */
FvMesh *fv_mesh_new(const Space *space);
void fv_mesh_free(FvMesh *fv);

/* Collective. The geometry need be right only for the owned cells and their faces. */
void fv_mesh_measure(FvMesh *fv, const Geometry *geometry);

/* A triangle, tetrahedron, wedge or pyramid. */
static inline bool fv_mesh_is_simplicial(const FvMesh *fv, int cell)
{
    return adjacency_size(&fv->domain->mesh->cell_faces, cell) < 2 * fv->dimension;
}

static inline double fv_mesh_cell_size(const FvMesh *fv, int cell)
{
    const double measure = fv->volume[cell] / fv->revolution[cell];

    return fv->dimension == 2 ? sqrt(measure) : cbrt(measure);
}

static inline bool side_holds_velocity(const BoundaryFace *side)
{
    return side->kind == SIDE_WALL || side->kind == SIDE_INLET;
}

static inline Vec3 side_centre(const FvMesh *fv, const BoundaryFace *side)
{
    return vec_add(fv->centre[side->cell], side->offset);
}

static inline double side_conductance(const BoundaryFace *side)
{
    return side->size / side->depth;
}

static inline Vec3 side_tangential(const BoundaryFace *side, Vec3 vector)
{
    return vec_add_scaled(vector, -vec_dot(vector, side->normal), side->normal);
}

static inline double face_interpolate(const InternalFace *face, double at_owner, double at_neighbour)
{
    return at_neighbour + face->weight * (at_owner - at_neighbour);
}

static inline Vec3 face_interpolate_vector(const InternalFace *face, Vec3 at_owner, Vec3 at_neighbour)
{
    return vec_add_scaled(at_neighbour, face->weight, vec_sub(at_owner, at_neighbour));
}

/* The part of an internal face's convection that diffusion cannot keep bounded: 1 - 2 / Peclet, or none. */
static inline double face_upwinding(const InternalFace *face, double flux, double diffusivity)
{
    const double limit = 2.0 * diffusivity * face->conductance;

    return fabs(flux) > limit ? 1.0 - limit / fabs(flux) : 0.0;
}
