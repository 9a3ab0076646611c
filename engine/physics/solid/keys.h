#pragma once

#include "model/physics_kind.h"

extern const PhysicsKind solid_kind;
extern const ConditionType *const solid_conditions[];

void solid_declare_keys(Schema *schema);
/* Its parts. */
void laws_declare_keys(Schema *schema);
void solid_contact_declare_keys(Schema *schema);
void solid_modes_declare_rules(Schema *schema);

/* Whether its discretisation and algorithm give one, which contact and modes need. */
bool solid_has_symmetric_tangent(const Case *problem_case);
