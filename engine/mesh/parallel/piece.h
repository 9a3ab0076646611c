/* Cuts one rank's cells and their halo out of a whole mesh. */
#pragma once

#include "mesh/parallel/domain.h"
#include "mesh/parallel/partition.h"

/* Fills the domain's members up to point_origin, except for the sizes of the whole. The mesh is not yet
 * connected. Faces keep their direction, and their order within each cell, on every rank. */
void piece_cut(const Mesh *whole, const CellTag *tags, const Partition *partition, int rank, Domain *domain);
