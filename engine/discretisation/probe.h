/* Reads the coefficients of a linear form by calling its kernels, so that a preconditioner needs to know
 * nothing of the physics. */
#pragma once

#include "discretisation/space.h"

/* The integral over an owned cell of the source and flux that a uniform jet gives. */
Jet probe_cell(const Space *space, const Form *form, int cell, Jet jet);

/* What ties an owned side to the ground, as a matrix: its supports with this stiffness, and any load that
 * opposes the value, such as convection. */
Projector probe_side(const Space *space, const Form *form, int side, double support_stiffness);

/* 1 in the form's components. */
static inline Lanes form_ones(const Form *form)
{
    return (Lanes){1.0, form->components > 1, form->components > 2, 0.0};
}
