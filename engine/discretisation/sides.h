/* A side is a face where a cell's zone ends, seen from that cell: one on the boundary, and two on an
 * interface between materials. Conditions and totals refer to sides, whatever the space. */
#pragma once

#include "mesh/parallel/domain.h"

typedef struct {
    int owned;       /* those of the owned cells come first */
    Adjacency faces; /* of each cell's sides; an index into item numbers the side */
    int *cell;
} Sides;

Sides sides_find(const Domain *domain);
void sides_clear(Sides *self);

/* The cell's side on a face, or -1. */
int sides_at(const Sides *self, int cell, int face);
