#include "discretisation/mortar/mortar.h"

#include "base/integers.h"

#include <float.h>

Mortar *mortar_new(const Traces *traces)
{
    Mortar *self = g_new(Mortar, 1);

    *self = (Mortar){
        .traces = traces,
        .segments = g_array_new(FALSE, FALSE, sizeof(MortarSegment)),
        .segment_start = integers_new(),
        .row_start = integers_new(),
        .row_nodes = integers_new(),
        .row_weights = g_array_new(FALSE, TRUE, sizeof(double)),
        .springs = g_array_new(FALSE, TRUE, sizeof(PenaltySpring)),
        .at_nodes = g_new0(Lanes, traces->node_count + 1),
        .slot = g_new(int, traces->node_count + 1),
    };
    for (int node = 0; node < traces->node_count; node++)
        self->slot[node] = -1;
    integers_add(self->segment_start, 0);
    integers_add(self->row_start, 0);
    return self;
}

void mortar_free(Mortar *self)
{
    g_array_unref(self->segments);
    g_array_unref(self->segment_start);
    g_array_unref(self->row_start);
    g_array_unref(self->row_nodes);
    g_array_unref(self->row_weights);
    g_array_unref(self->springs);
    g_free(self->at_nodes);
    g_free(self->slot);
    g_free(self);
}

void mortar_clear(Mortar *self)
{
    self->count = 0;
    g_array_set_size(self->segments, 0);
    g_array_set_size(self->segment_start, 1);
    g_array_set_size(self->row_start, 1);
    g_array_set_size(self->row_nodes, 0);
    g_array_set_size(self->row_weights, 0);
    g_array_set_size(self->springs, 0);
}

static void add_weight(Mortar *self, int node, double weight)
{
    if (self->slot[node] < 0) {
        self->slot[node] = (int)self->row_nodes->len;
        integers_add(self->row_nodes, node);
        g_array_set_size(self->row_weights, self->row_nodes->len);
    }
    g_array_index(self->row_weights, double, self->slot[node]) += weight;
}

static void add_piece(Mortar *self, const MortarSegment *piece)
{
    const Adjacency *stencil = &self->traces->stencil;
    double own = piece->moments[TERM_1];

    for (int k = stencil->start[piece->face] + 1; k < stencil->start[piece->face + 1]; k++) {
        double weight = 0.0;

        for (int term = 0; term < TERM_COUNT; term++)
            weight += piece->moments[term] * self->traces->weights[k][term];
        add_weight(self, stencil->item[k], weight);
        own -= weight;
    }
    add_weight(self, *adjacency_row(stencil, piece->face), own);
}

int mortar_add(Mortar *self, const MortarSegment *segments, int count)
{
    for (int i = 0; i < count; i++)
        add_piece(self, &segments[i]);
    for (guint k = integers_of(self->row_start)[self->count]; k < self->row_nodes->len; k++)
        self->slot[integers_of(self->row_nodes)[k]] = -1;
    g_array_append_vals(self->segments, segments, count);
    integers_add(self->segment_start, (int)self->segments->len);
    integers_add(self->row_start, (int)self->row_nodes->len);
    g_array_set_size(self->springs, self->count + 1);
    return self->count++;
}

void mortar_segment_add(MortarSegment *piece, const Traces *traces, Vec3 position, double weight)
{
    Polynomial terms = {0};

    polynomial_value_transpose(3, &terms, vec_sub(position, traces->faces[piece->face].cell_centre),
                               (Lanes){weight});
    for (int term = 0; term < TERM_COUNT; term++)
        piece->moments[term] += terms.at[term][0];
}

Lanes mortar_jump(const Mortar *self, int constraint, const Lanes *values)
{
    const int *start = integers_of(self->row_start);
    Lanes jump = {0};

    for (int k = start[constraint]; k < start[constraint + 1]; k++)
        jump += g_array_index(self->row_weights, double, k) * values[integers_of(self->row_nodes)[k]];
    return jump;
}

void mortar_spread(const Mortar *self, int constraint, Lanes force, Lanes *values)
{
    const int *start = integers_of(self->row_start);

    for (int k = start[constraint]; k < start[constraint + 1]; k++)
        values[integers_of(self->row_nodes)[k]] += g_array_index(self->row_weights, double, k) * force;
}

static void add_side_forces(const Mortar *self, int constraint, Lanes force, Lanes *side_force)
{
    int count = 0;
    const MortarSegment *segments = mortar_segments(self, constraint, &count);

    for (int i = 0; i < count; i++) {
        const TraceFace *face = &self->traces->faces[segments[i].face];

        if (face->rank == parallel_rank())
            side_force[face->side] -= segments[i].moments[TERM_1] * force;
    }
}

void mortar_apply(const MortarTerm *form, int components, const double *u, double *residual,
                  Lanes *side_force)
{
    const Mortar *self = form->mortar;
    g_autofree Lanes *values = g_new0(Lanes, self->count + 1);

    traces_gather(self->traces, components, u, self->at_nodes);
    for (int constraint = 0; constraint < self->count; constraint++) {
        values[constraint] = mortar_jump(self, constraint, self->at_nodes);
        if (!form->kernel)
            values[constraint] = lanes_from_vec(
                tensor_apply(mortar_spring(self, constraint)->tangent, lanes_to_vec(values[constraint])));
    }
    if (form->kernel)
        form->kernel(form->context, values);

    memset(self->at_nodes, 0, self->traces->node_count * sizeof(Lanes));
    for (int constraint = 0; constraint < self->count; constraint++) {
        mortar_spread(self, constraint, values[constraint], self->at_nodes);
        if (side_force)
            add_side_forces(self, constraint, values[constraint], side_force);
    }
    traces_scatter(self->traces, components, self->at_nodes, residual);
}

double mortar_round_off(const Mortar *self, int components, const double *u)
{
    double squared = 0.0;

    traces_gather(self->traces, components, u, self->at_nodes);
    for (int constraint = 0; constraint < self->count; constraint++) {
        const Lanes level =
            self->at_nodes[integers_of(self->row_nodes)[integers_of(self->row_start)[constraint]]];

        squared += pow(tensor_norm(mortar_spring(self, constraint)->tangent), 2.0) * lanes_dot(level, level);
    }
    return DBL_EPSILON * sqrt(squared);
}
