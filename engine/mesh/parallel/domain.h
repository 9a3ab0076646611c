/* One rank's share of a mesh: its own cells, then two layers of the cells that touch them at a point. */
#pragma once

#include "base/halo.h"
#include "mesh/core/geometry.h"

#include <stdbool.h>

typedef struct {
    int id;   /* its number in the whole mesh */
    int zone; /* its material; fields have kinks between zones */
    int body;
} CellTag;

typedef struct {
    int owned_cells;
    int facing_cells; /* with those that share a face with an owned cell */
    int owned_points;
    int used_points; /* with the other points of owned cells */
    int total_cells, total_points;
    int body_count;
    Vec3 lowest, highest; /* the bounds of the whole mesh */
} DomainSize;

typedef struct {
    DomainSize size;
    Mesh *mesh; /* has every region and patch of the whole, though some may be empty here */
    CellTag *cell;
    int *point_id;        /* each point's number in the whole mesh */
    bool *face_ends_zone; /* on the boundary, or between two zones */
    Origin *cell_origin, *point_origin;

    Geometry *geometry;
    Halo *cell_halo;   /* all cells */
    Halo *facing_halo; /* up to facing_cells */
    Halo *point_halo;  /* up to used_points */
} Domain;

/* Collective. Only rank 0's arguments count; the caller may free them afterwards. */
Domain *domain_distribute(const Mesh *whole, const int *cell_zone);
void domain_free(Domain *domain);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Domain, domain_free)

static inline bool domain_owns(const Domain *domain, int cell)
{
    return cell >= 0 && cell < domain->size.owned_cells;
}

/* The diagonal of the bounds, m. */
static inline double domain_length(const Domain *domain)
{
    return vec_norm(vec_sub(domain->size.highest, domain->size.lowest));
}
