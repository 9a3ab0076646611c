/* The matrix of a linear form, read off the matrix-free operator. Nodes that share no row get one colour,
 * and one application for each colour and component gives all their columns. */
#pragma once

#include "discretisation/space.h"

#include <petscmat.h>

typedef struct Assembly Assembly;

/* All are collective. */
Assembly *assembly_new(Space *space);
void assembly_free(Assembly *self);

/* Symmetric: only the upper triangle is stored. NULL, with the error set, when the run is interrupted. */
Mat assembly_matrix(const Assembly *self, const Form *form, bool symmetric, GError **error);
