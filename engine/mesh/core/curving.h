/* Keeps curved triangles and tetrahedra from being inside out. */
#pragma once

#include "mesh/core/mesh.h"

/* The least det J that a valid cell has, over that of the straight cell. Gradients grow as its inverse, so a
 * margin above zero keeps them within twenty times the straight cell's. */
#define CURVING_JACOBIAN_FLOOR 0.05

/* Cells of other shapes are not judged. */
bool curving_is_valid(const Mesh *mesh, int cell);

/* Moves mid-side nodes toward their chords until every cell is valid. Corners stay. Returns how many moved.
 */
int curving_relax(Mesh *mesh);
