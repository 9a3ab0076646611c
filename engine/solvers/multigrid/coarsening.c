#include "solvers/multigrid/coarsening.h"

#include "solvers/multigrid/clusters.h"

Coarsening *coarsening_new(const CoarseningType *type, const Smoother *fine, int components)
{
    const BlockMatrix *A = fine->matrix;
    Clusters clusters = clusters_find(A);
    Coarsening *self = g_new0(Coarsening, 1);

    self->type = type;
    self->halo = clusters.halo;
    self->matrix = (BlockMatrix){.block = components * (components + 1) / 2,
                                 .owned = clusters.owned,
                                 .halo = clusters.halo,
                                 .position = clusters.centre};
    type->build(self, fine, &clusters.members, components);
    adjacency_clear(&clusters.members);
    return self;
}

void coarsening_free(Coarsening *self)
{
    block_matrix_clear(&self->matrix);
    halo_free(self->halo);
    adjacency_clear(&self->support);
    g_free(self->weights);
    g_free(self);
}
