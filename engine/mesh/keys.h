#pragma once

#include "case/case.h"

/* Whether sizes that are not given are chosen for a flow. */
bool mesh_is_for_flow(const Case *problem_case);

/* [mesh] and [patch] */
void mesh_declare_keys(Schema *schema);
