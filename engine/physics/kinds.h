/* The declarations of every physics and coupling in list.h. */
#pragma once

#include "case/schema.h"

void physics_declare_sections(Schema *schema);
void physics_declare_keys(Schema *schema);
void couplings_declare_keys(Schema *schema);
