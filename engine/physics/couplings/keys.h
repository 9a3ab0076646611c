#pragma once

#include "case/schema.h"

#define PHYSICS(name)
#define COUPLING(name) void name##_declare_keys(Schema *schema);
#include "physics/list.h"
#undef PHYSICS
#undef COUPLING
