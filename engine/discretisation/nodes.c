#include "discretisation/nodes.h"

void nodes_free(Nodes *self)
{
    halo_free(self->halo);
    adjacency_clear(&self->of_cell);
    g_free(self->position);
    g_free(self->cell);
    g_free(self->volume);
    g_free(self);
}

void nodes_spread(const Nodes *self, int components, const double *u, Lanes *field)
{
    lanes_unpack(u, components, self->owned, field);
    halo_update(self->halo, field, LANE_COUNT);
}
