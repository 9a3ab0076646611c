/* The mesh as the flow equations read it, in its present shape. Links and sides are numbered as the classic
 * scheme numbers its material points: the owned cells, then the links, then the sides. */
#pragma once

#include "discretisation/space.h"

/* A face between two cells, one of them at least owned. */
typedef struct {
    int face, owner, neighbour;
    bool in_line;       /* neither cell is a triangle, tetrahedron, wedge or pyramid */
    double share;       /* of the owner, in the interpolation */
    double conductance; /* area over normal distance, m */
    Vec3 area;          /* out of the owner; that of a whole revolution where axisymmetric */
    Vec3 plane_area;
    Vec3 delta; /* from the owner's centre to the neighbour's */
    Vec3 skew;  /* from the point of interpolation to the face's centre */
} Link;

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
    Vec3 offset, lateral;                  /* from the cell's centre to its own; the part along the face */
    Vec3 velocity_weight, pressure_weight; /* in the cell's gradients */
} Side;

typedef struct {
    const Space *space;
    const Domain *domain;
    int dimension;
    int cell_count, link_count, side_count; /* the cells are those owned */
    int local_cells;                        /* with the halo */
    Link *links;
    Side *sides;
    Vec3 *centre;
    double *volume, *revolution;

    Adjacency stencil; /* for each owned cell, the other cells in its gradients */
    Vec3 *velocity_weights, *pressure_weights;
} Grid;

/* The caller sets the kinds of the sides, and then calls grid_measure(). */
Grid *grid_new(const Space *space);
void grid_free(Grid *grid);

/* Collective. The geometry need be right only for the owned cells and their faces. */
void grid_measure(Grid *grid, const Geometry *geometry);

/* A triangle, tetrahedron, wedge or pyramid. */
static inline bool grid_has_few_faces(const Grid *grid, int cell)
{
    return adjacency_size(&grid->domain->mesh->cell_faces, cell) < 2 * grid->dimension;
}

static inline bool side_holds_velocity(const Side *side)
{
    return side->kind == SIDE_WALL || side->kind == SIDE_INLET;
}

static inline Vec3 side_centre(const Grid *grid, const Side *side)
{
    return vec_add(grid->centre[side->cell], side->offset);
}

static inline double side_conductance(const Side *side)
{
    return side->size / side->depth;
}

static inline Vec3 side_tangential(const Side *side, Vec3 vector)
{
    return vec_add_scaled(vector, -vec_dot(vector, side->normal), side->normal);
}

static inline double link_mix(const Link *link, double at_owner, double at_neighbour)
{
    return at_neighbour + link->share * (at_owner - at_neighbour);
}

static inline Vec3 link_mix_vectors(const Link *link, Vec3 at_owner, Vec3 at_neighbour)
{
    return vec_add_scaled(at_neighbour, link->share, vec_sub(at_owner, at_neighbour));
}

/* The part of a link's convection that diffusion cannot keep bounded: 1 - 2 / Peclet, or none. */
static inline double link_upwinding(const Link *link, double flux, double diffusivity)
{
    const double bearable = 2.0 * diffusivity * link->conductance;

    return fabs(flux) > bearable ? 1.0 - bearable / fabs(flux) : 0.0;
}
