#include "discretisation/space.h"

#include "discretisation/mortar/mortar.h"

Space *space_new(const SpaceType *type, const Domain *domain, bool axisymmetric)
{
    Space *space = g_new0(Space, 1);

    space->type = type;
    space->domain = domain;
    space->dimension = domain->mesh->dimension;
    space->axisymmetric = axisymmetric;
    space->sides = sides_find(domain);
    space->type->set_up(space);
    return space;
}

void space_free(Space *space)
{
    if (!space)
        return;
    space->type->free_data(space->data);
    nodes_free(space->nodes);
    sides_clear(&space->sides);
    g_free(space->surface_cell);
    adjacency_clear(&space->samples);
    g_free(space->point_position);
    g_free(space->point_volume);
    g_free(space->point_cell);
    g_free(space->surface_start);
    g_free(space->surface);
    g_free(space);
}

void space_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force)
{
    if (side_force)
        memset(side_force, 0, space->sides.owned * sizeof(Lanes));
    space->type->apply(space, form, u, residual, side_force);
    if (form->mortar)
        mortar_apply(form->mortar, form->components, u, residual, side_force);
}

/* A node takes the mean of what its cells give it. */
void space_fit_nodes(const Space *space, const double *at_points, int width, double *at_nodes)
{
    const Nodes *nodes = space->nodes;
    const gsize stride = width + 1; /* the last counts the cells */
    g_autofree double *sums = g_new0(double, stride * nodes->count + 1);
    g_autofree double *value = g_new0(double, stride);

    value[width] = 1.0;
    for (int cell = 0; cell < nodes->of_cell.count; cell++) {
        for (int k = nodes->of_cell.start[cell]; k < nodes->of_cell.start[cell + 1]; k++) {
            const int node = nodes->of_cell.item[k];

            space_recover(space, cell, nodes->position[node], at_points, width, value);
            for (gsize i = 0; i < stride; i++)
                sums[node * stride + i] += value[i];
        }
    }
    halo_collect(nodes->halo, sums, (int)stride);
    for (int node = 0; node < nodes->owned; node++)
        for (int i = 0; i < width; i++)
            *at_nodes++ = sums[node * stride + i] / sums[node * stride + width];
}
