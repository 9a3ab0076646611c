/* The solvers that PETSc may have been built without. Their absence costs only speed. */
#pragma once

#include <petscksp.h>
#include <stdbool.h>

/* MATSOLVERCHOLMOD, MATSOLVERMUMPS or PCHYPRE. FLEXURE_HIDE_SOLVERS lists those to do without. */
bool package_is_available(const char *name);

/* Algebraic multigrid: hypre's BoomerAMG, or else PETSc's own. */
PCType package_multigrid(void);
