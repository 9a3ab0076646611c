#include "physics/kinds.h"

#include "model/registry.h"
#include "physics/couplings/keys.h"

#define PHYSICS(name) extern const PhysicsKind name##_kind;
#define COUPLING(name)
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING

void physics_declare_sections(Schema *schema)
{
#define PHYSICS(name) schema_add_section(schema, &name##_kind.section);
#define COUPLING(name)
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING
}

void physics_declare_keys(Schema *schema)
{
#define PHYSICS(name) physics_kind_declare(&name##_kind, schema);
#define COUPLING(name)
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING
}

void couplings_declare_keys(Schema *schema)
{
#define PHYSICS(name)
#define COUPLING(name) name##_declare_keys(schema);
#include "physics/list.h" // NOLINT(readability-duplicate-include)
#undef PHYSICS
#undef COUPLING
}
