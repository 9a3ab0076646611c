/* What a mesh file adds to a validated case. None of it counts towards the case's fingerprint. */
#pragma once

#include "case/case.h"

/* Adds a [boundary] with "symmetry = true" on the patch. */
void case_imply_symmetry(Case *self, const char *patch, Problems *problems);

void case_imply_axisymmetric(Case *self);
bool case_has_axisymmetric_mesh(const Case *self);
