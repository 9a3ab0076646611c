#include "discretisation/probe.h"

Jet probe_cell(const Space *space, const Form *form, int cell, Jet jet)
{
    const int first = cell * space->group;
    Jet jets[4] = {jet, jet, jet, jet};
    Jet integral = {0};

    form->at_points(form->context, first, space->group, jets);
    for (int q = 0; q < space->group; q++) {
        integral.value += space->point_volume[first + q] * jets[q].value;
        for (int j = 0; j < 3; j++)
            integral.gradient[j] += space->point_volume[first + q] * jets[q].gradient[j];
    }
    return integral;
}

Projector probe_side(const Space *space, const Form *form, int side, double support_stiffness)
{
    const int first = space->surface_start[side];
    const int count = space->surface_start[side + 1] - first;
    Projector spring = {0};

    if (form->side_flags[side] & SIDE_HELD)
        for (int q = first; q < first + count; q++)
            for (int j = 0; j < 3; j++)
                spring.column[j] += support_stiffness / count * form->held[q].column[j];

    if (form->side_flags[side] & SIDE_LOADED && form->at_side) {
        g_autofree Jet *jets = g_new0(Jet, count + 1);

        for (int q = 0; q < count; q++)
            jets[q].value = form_ones(form);
        form->at_side(form->context, side, jets);
        for (int q = 0; q < count; q++)
            for (int j = 0; j < 3; j++)
                spring.column[j][j] += space_surface_area(space, first + q) * MAX(-jets[q].value[j], 0.0);
    }
    return spring;
}
