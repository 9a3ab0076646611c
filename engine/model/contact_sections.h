/* The sections that part the mesh and join it again: each [contact], then each [cohesive]. They are numbered
 * in that order, and the sides of number i are the patches 2 i and 2 i + 1 of any physics' traces. */
#pragma once

#include "case/case.h"

/* Of those that some physics of the case honours. */
int contact_section_count(const Case *problem);
/* Unless NULL, kind gets the name of its kind. */
const Section *contact_section(const Case *problem, int index, const char **kind);

/* Whether it has a rigid shape in place of a second side. */
bool contact_is_rigid(const Section *section);
/* Whether some two sides are not bonded, so that only a displacement can tell where they touch. */
bool contacts_may_open(const Case *problem);
