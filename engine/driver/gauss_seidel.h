/* Physics that need each other's fields, and have no coupling of their own, are solved in turn until they
 * agree. */
#pragma once

#include "model/physics.h"

/* To the controller of steps they are one physics, with the policy of the last. It borrows the members. */
Physics *gauss_seidel_new(Physics *const *members, int count);
