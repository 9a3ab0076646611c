/* How every physics and coupling in list.h is solved. */
#pragma once

#include "model/coupling.h"

/* NULL-ended. */
extern const PhysicsType *const physics_types[];
extern const CouplingType *const coupling_types[];
