#include "physics/types.h"

#define PHYSICS(name) extern const PhysicsType name##_physics;
#define COUPLING(name) extern const CouplingType name##_coupling;
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING

const PhysicsType *const physics_types[] = {
#define PHYSICS(name) &name##_physics,
#define COUPLING(name)
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING
    NULL,
};

const CouplingType *const coupling_types[] = {
#define PHYSICS(name)
#define COUPLING(name) &name##_coupling,
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING
    NULL,
};
