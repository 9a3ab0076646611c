/* The sections that ask for analyses, and what those find. */
#pragma once

#include "model/physics_kind.h"

/* Ended by one with no name. Each is followed by a number, as in "frequency-2". */
extern const Quantity analysis_results[];

void analyses_declare_keys(Schema *schema);
