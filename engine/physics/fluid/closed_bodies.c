#include "physics/fluid/closed_bodies.h"

#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/chambers.h"

#include <glib/gi18n-lib.h>

/* The pinned cell is the body's first in the whole mesh. */
void closed_bodies_find(Fluid *self)
{
    const Domain *domain = self->fv->domain;
    const int bodies = domain->size.body_count;
    g_autofree double *first = g_new(double, bodies);

    self->closed = g_new0(bool, bodies);
    self->pinned_cell = g_new(int, bodies);
    for (int body = 0; body < bodies; body++)
        first[body] = INFINITY;
    for (const CellTag *tag = domain->cell; tag < domain->cell + domain->size.owned_cells; tag++)
        first[tag->body] = MIN(first[tag->body], tag->id);
    for (const BoundaryFace *side = self->fv->sides; side < self->fv->sides + self->fv->side_count; side++)
        if (side->kind == SIDE_OPEN)
            first[domain->cell[side->cell].body] = -1.0;
    parallel_min_each(first, bodies);
    for (int body = 0; body < bodies; body++) {
        self->closed[body] = first[body] >= 0.0;
        self->pinned_cell[body] = -1;
    }
    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        if (first[domain->cell[cell].body] == domain->cell[cell].id)
            self->pinned_cell[domain->cell[cell].body] = cell;
}

/* What quadrature and facets leave of a closed body's balance is spread over its moving sides. */
bool closed_bodies_balance(Fluid *self, GError **error)
{
    const FvMesh *fv = self->fv;
    const int bodies = fv->domain->size.body_count;
    g_autofree double *net = g_new0(double, 2 * (gsize)bodies);
    double *gross = net + bodies;

    for (int i = 0; i < fv->side_count; i++) {
        net[fv->domain->cell[fv->sides[i].cell].body] += self->boundary[i].flux;
        gross[fv->domain->cell[fv->sides[i].cell].body] +=
            MAX(fv->sides[i].size * vec_norm(self->boundary[i].velocity), fabs(self->boundary[i].flux));
    }
    parallel_sum_each(net, 2 * bodies);
    chambers_absorb_flux(self, net);
    for (int body = 0; body < bodies; body++) {
        if (self->closed[body] && !flow_fluxes_balance(net[body], gross[body])) {
            section_set_error(
                self->section, NULL, error,
                net[body] < 0.0 ? _("at t = %s s, %s m^3/s more flows in than out, and the fluid has no way "
                                    "out; give the outlet a pressure")
                                : _("at t = %s s, %s m^3/s more flows out than in, and the fluid has no way "
                                    "in; give the inlet a pressure"),
                text_of_number(self->time).text, text_of_number(fabs(net[body])).text);
            return false;
        }
    }
    for (int i = 0; i < fv->side_count; i++) {
        const int body = fv->domain->cell[fv->sides[i].cell].body;
        FlowBoundary *boundary = &self->boundary[i];

        if (self->closed[body] && gross[body] > 0.0)
            boundary->flux -= net[body] / gross[body] *
                              MAX(fv->sides[i].size * vec_norm(boundary->velocity), fabs(boundary->flux));
    }
    return true;
}
