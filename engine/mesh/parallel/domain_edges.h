/* The edges of one rank's share of a mesh, made by those who need them. */
#pragma once

#include "mesh/core/edges.h"
#include "mesh/parallel/domain.h"

/* An edge belongs to the lowest rank that owns one of its cells. Owned edges come first, then the other edges
 * of owned cells, then those that only halo cells have. Each runs from the lower Domain.point_id to the
 * higher. */
typedef struct {
    Edges *edges;
    int owned;
    int used;  /* with the other edges of owned cells */
    int total; /* in the whole mesh */
    /* Up to used: */
    int *id; /* the number that edges_new() gives the edge in the whole mesh */
    Origin *origin;
    Halo *halo;
} DomainEdges;

/* Collective. */
DomainEdges *domain_edges_new(const Domain *domain);
void domain_edges_free(DomainEdges *edges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DomainEdges, domain_edges_free)
