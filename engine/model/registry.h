/* The physics that a schema knows, with their conditions and results. */
#pragma once

#include "model/physics_kind.h"

/* Adds the groups of the physics and of its conditions. Its section is added apart, to keep the order of
 * sections. */
void physics_kind_declare(const PhysicsKind *kind, Schema *schema);

/* PhysicsKind, in the order of their declaration: all, and those that a case switches on. */
GPtrArray *schema_physics(const Schema *schema);
GPtrArray *case_physics(const Case *problem);

/* Each is NULL if there is none of that name. */
const Quantity *physics_kind_result(const PhysicsKind *kind, const char *name);
const ConditionType *physics_kind_condition(const PhysicsKind *kind, const char *name);

/* The first result that has all the flags, or NULL. */
const Quantity *physics_kind_result_with(const PhysicsKind *kind, QuantityFlags flags);

/* The physics that a new region of the medium gets. */
const PhysicsKind *medium_physics(const Schema *schema, Medium medium);
/* Whether a kind of section is of use: either no physics offers it, or one in the case does. */
bool case_offers_section(const Case *problem, const char *kind);
/* ConditionType: those of the case's physics, and those that [boundary] declares for every physics. */
GPtrArray *case_conditions(const Case *problem);

bool physics_kind_needs(const PhysicsKind *kind, const char *field, const Case *problem);
/* Whether the second needs a field that the first provides, in this case. */
bool physics_kind_feeds(const PhysicsKind *provider, const PhysicsKind *user, const Case *problem);

bool case_provides(const Case *problem, const char *field);

/* Whether the case's 2-D mesh stands for a body of revolution. */
bool case_is_axisymmetric(const Case *problem);
