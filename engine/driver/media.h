/* From the whole mesh to the checked mesh of each medium. Not collective: only rank 0 has them. */
#pragma once

#include "driver/plan.h"

/* Takes the whole mesh. Fills those of the media that the plan has, with their contacts cut open. */
void media_divide(const Case *problem, const Plan *plan, Mesh *whole, MediumMesh *meshes, Problems *problems);
void media_clear(MediumMesh *meshes);
