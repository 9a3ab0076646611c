/* Parts that lie against each other, but through which nothing passes. */
#pragma once

#include "case/case.h"
#include "mesh/core/mesh.h"

/* Warns of each such pair in the mesh of one medium, whose contacts have been cut open. */
void unjoined_check(const Case *problem, const Mesh *mesh, Medium medium, Problems *problems);
