/* The quadratic Lagrange basis on a simplex of dimension d, in barycentric coordinates L:
 *
 *     N_i = L_i (2 L_i - 1) at corner i,      N_ij = 4 L_i L_j on edge ij.
 *
 * The corners come first, then the edges in the order of CellShapeFacts. */
#pragma once

#include "base/tensor.h"

enum {
    ELEMENT_NODE_LIMIT = 10,
    ELEMENT_POINT_LIMIT = 4,
};

typedef struct {
    double at[4];
} Barycentric;

static const int lagrange_edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};

static inline int lagrange_node_count(int d)
{
    return (d + 1) * (d + 2) / 2;
}

static inline void lagrange_values(int d, const Barycentric *L, double *values)
{
    for (int i = 0; i <= d; i++)
        values[i] = L->at[i] * (2.0 * L->at[i] - 1.0);
    for (int k = 0; k < d * (d + 1) / 2; k++)
        values[d + 1 + k] = 4.0 * L->at[lagrange_edges[k][0]] * L->at[lagrange_edges[k][1]];
}

/* From the gradients of L. */
static inline void lagrange_gradients(int d, const Barycentric *L, const Vec3 *slopes, Vec3 *gradients)
{
    for (int i = 0; i <= d; i++)
        gradients[i] = vec_scale(4.0 * L->at[i] - 1.0, slopes[i]);
    for (int k = 0; k < d * (d + 1) / 2; k++) {
        const int i = lagrange_edges[k][0], j = lagrange_edges[k][1];

        gradients[d + 1 + k] =
            vec_add_scaled(vec_scale(4.0 * L->at[j], slopes[i]), 4.0 * L->at[i], slopes[j]);
    }
}

/* The rule of degree 2 with d + 1 points of equal weight (Hammer, Marlowe and Stroud 1956). Point q has this
 * coordinate for every corner but q. */
static inline double cell_rule_offset(int d)
{
    return d == 3 ? 0.13819660112501052 : 1.0 / 6.0;
}

static inline Barycentric cell_rule_point(int d, int q)
{
    Barycentric L = {0};

    for (int i = 0; i <= d; i++)
        L.at[i] = i == q ? 1.0 - d * cell_rule_offset(d) : cell_rule_offset(d);
    return L;
}

/* The function, linear in L, that is 1 at point q of that rule and 0 at the others. */
static inline double cell_rule_basis(int d, int q, const Barycentric *L)
{
    return (L->at[q] - cell_rule_offset(d)) / (1.0 - (d + 1) * cell_rule_offset(d));
}
