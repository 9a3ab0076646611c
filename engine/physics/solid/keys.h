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
static inline bool solid_has_symmetric_tangent(const Case *problem_case)
{
    return g_strcmp0(section_text(case_section(problem_case, "solid"), "algorithm"), "segregated") != 0 &&
           g_strcmp0(section_text(case_section_or_defaults(problem_case, "numerics"), "discretisation"),
                     "classic") != 0;
}
