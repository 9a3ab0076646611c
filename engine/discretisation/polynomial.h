/* A quadratic in the offset r from a centre, for each component of a field. Each operation has its
 * transpose beside it, which adds to the weights of the coefficients. */
#pragma once

#include "base/lanes.h"

enum {
    TERM_1,
    TERM_X,
    TERM_Y,
    TERM_Z,
    TERM_XX,
    TERM_YY,
    TERM_ZZ,
    TERM_XY,
    TERM_YZ,
    TERM_XZ,
    TERM_COUNT,
};

typedef struct {
    Lanes at[TERM_COUNT];
} Polynomial;

enum {
    POLYNOMIAL_WIDTH = TERM_COUNT * LANE_COUNT /* doubles */
};

/* The terms after the constant that a polynomial has in d dimensions, and the i-th of them. */
static inline int varying_terms(int d)
{
    return d == 3 ? TERM_COUNT - 1 : 5;
}

static inline int varying_term(int d, int i)
{
    static const int in_plane[] = {TERM_X, TERM_Y, TERM_XX, TERM_YY, TERM_XY};

    return d == 3 ? TERM_X + i : in_plane[i];
}

/* Functions that take d leave the other terms alone, and do not read them. */
static inline Lanes polynomial_value_in(int d, const Polynomial *p, Vec3 r)
{
    const Lanes *c = p->at;
    const Lanes value = c[TERM_1] + r.x * (c[TERM_X] + r.x * c[TERM_XX] + r.y * c[TERM_XY]) +
                        r.y * (c[TERM_Y] + r.y * c[TERM_YY]);

    return d == 3 ? value + r.z * (c[TERM_Z] + r.z * c[TERM_ZZ] + r.x * c[TERM_XZ] + r.y * c[TERM_YZ])
                  : value;
}

static inline Lanes polynomial_value(const Polynomial *p, Vec3 r)
{
    return polynomial_value_in(3, p, r);
}

static inline void polynomial_value_transpose(int d, Polynomial *p, Vec3 r, Lanes weight)
{
    const Lanes x = r.x * weight;
    const Lanes y = r.y * weight;
    const Lanes z = r.z * weight;
    Lanes *c = p->at;

    c[TERM_1] += weight;
    c[TERM_X] += x;
    c[TERM_Y] += y;
    c[TERM_XX] += r.x * x;
    c[TERM_YY] += r.y * y;
    c[TERM_XY] += r.x * y;
    if (d == 2)
        return;
    c[TERM_Z] += z;
    c[TERM_ZZ] += r.z * z;
    c[TERM_YZ] += r.y * z;
    c[TERM_XZ] += r.z * x;
}

static inline void polynomial_gradient_in(int d, const Polynomial *p, Vec3 r, Lanes *gradient)
{
    const Lanes *c = p->at;

    gradient[0] = c[TERM_X] + 2.0 * r.x * c[TERM_XX] + r.y * c[TERM_XY];
    gradient[1] = c[TERM_Y] + 2.0 * r.y * c[TERM_YY] + r.x * c[TERM_XY];
    gradient[2] = (Lanes){0};
    if (d == 2)
        return;
    gradient[0] += r.z * c[TERM_XZ];
    gradient[1] += r.z * c[TERM_YZ];
    gradient[2] = c[TERM_Z] + 2.0 * r.z * c[TERM_ZZ] + r.y * c[TERM_YZ] + r.x * c[TERM_XZ];
}

static inline void polynomial_gradient(const Polynomial *p, Vec3 r, Lanes *gradient)
{
    polynomial_gradient_in(3, p, r, gradient);
}

static inline void polynomial_gradient_transpose(int d, Polynomial *p, Vec3 r, const Lanes *weights)
{
    Lanes *c = p->at;

    c[TERM_X] += weights[0];
    c[TERM_Y] += weights[1];
    c[TERM_XX] += 2.0 * r.x * weights[0];
    c[TERM_YY] += 2.0 * r.y * weights[1];
    c[TERM_XY] += r.y * weights[0] + r.x * weights[1];
    if (d == 2)
        return;
    c[TERM_Z] += weights[2];
    c[TERM_ZZ] += 2.0 * r.z * weights[2];
    c[TERM_YZ] += r.z * weights[1] + r.y * weights[2];
    c[TERM_XZ] += r.z * weights[0] + r.x * weights[2];
}

/* Adds sign times the same function, written about the point r. */
static inline void polynomial_add_recentred(int d, Polynomial *sum, double sign, const Polynomial *p, Vec3 r)
{
    Lanes slopes[3];

    polynomial_gradient_in(d, p, r, slopes);
    sum->at[TERM_1] += sign * polynomial_value_in(d, p, r);
    for (int i = 0; i < varying_terms(d); i++)
        sum->at[varying_term(d, i)] += sign * (i < d ? slopes[i] : p->at[varying_term(d, i)]);
}

static inline void polynomial_recentre_transpose(int d, Polynomial *p, Vec3 r, double sign,
                                                 const Polynomial *weights)
{
    const Lanes slopes[3] = {sign * weights->at[TERM_X], sign * weights->at[TERM_Y],
                             sign * weights->at[TERM_Z]};

    polynomial_value_transpose(d, p, r, sign * weights->at[TERM_1]);
    polynomial_gradient_transpose(d, p, r, slopes);
    for (int i = d; i < varying_terms(d); i++)
        p->at[varying_term(d, i)] += sign * weights->at[varying_term(d, i)];
}
