/* A displacement that is not the solution, such as a mode, dressed as a physics so that it can be sampled. */
#pragma once

#include "model/physics.h"

/* Collective. It has one field, and borrows the name. physics_free() frees it. */
Physics *mode_shape_new(Model *model, const char *name, const double *displacement);
