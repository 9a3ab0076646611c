#include "discretisation/probe.h"

Jet probe_cell(const Space *space, const Form *form, int cell, Jet jet)
{
    const int first = cell * space->points_per_cell;
    Jet jets[space->points_per_cell];
    Jet integral = {0};

    for (int q = 0; q < space->points_per_cell; q++)
        jets[q] = jet;
    term_sum_apply(&form->in_cells, (Batch){first, space->points_per_cell}, jets);
    for (int q = 0; q < space->points_per_cell; q++) {
        integral.value += space->point_volume[first + q] * jets[q].value;
        for (int j = 0; j < 3; j++)
            integral.gradient[j] += space->point_volume[first + q] * jets[q].gradient[j];
    }
    return integral;
}

/* The stiffness of the surface terms on a side, against a uniform value. */
static Tensor surface_stiffness(const Space *space, const Form *form, int side)
{
    const Batch points = space_side_points(space, side);
    g_autofree Jet *jets = g_new(Jet, points.count + 1);
    Tensor stiffness = {0};

    for (int j = 0; j < form->components; j++) {
        for (int q = 0; q < points.count; q++)
            jets[q] = (Jet){lanes_from_vec(vec_axis(j))};
        term_sum_apply(&form->on_surface, points, jets);
        for (int q = 0; q < points.count; q++)
            for (int i = 0; i < form->components; i++)
                stiffness.at[i][j] -= space_surface_area(space, points.first + q) * jets[q].value[i];
    }
    return stiffness;
}

/* A foundation is symmetric and positive. Of any other term, such as a pressure on a ring that widens, a
 * preconditioner can take only the positive part of the diagonal. */
static Tensor positive_likeness(Tensor stiffness)
{
    const double round_off = 1e-9;
    Tensor diagonal = {0};
    bool positive = true;

    for (int i = 0; i < 3; i++) {
        diagonal.at[i][i] = MAX(stiffness.at[i][i], 0.0);
        for (int j = 0; j < 3; j++)
            positive &=
                stiffness.at[i][i] >= 0.0 && stiffness.at[i][j] * stiffness.at[i][j] <=
                                                 (1.0 + round_off) * stiffness.at[i][i] * stiffness.at[j][j];
    }
    return positive ? tensor_symmetric(stiffness) : diagonal;
}

Projector probe_side(const Space *space, const Form *form, int side, double support_stiffness)
{
    const Batch points = space_side_points(space, side);
    Projector spring = {0};

    if (form->side_flags[side] & SIDE_LOADED && form->on_surface.count > 0)
        lanes_from_tensor(positive_likeness(surface_stiffness(space, form, side)), spring.column);
    for (int q = 0; form->side_flags[side] & SIDE_HELD && q < points.count; q++)
        for (int j = 0; j < 3; j++)
            spring.column[j] += support_stiffness / points.count * form->held[points.first + q].column[j];
    return spring;
}
