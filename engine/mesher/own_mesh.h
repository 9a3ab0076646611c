/* A script may mesh itself and then work on the mesh: open a crack, merge nodes, split cells. Meshing anew
 * would lose that, so the case's sizes are handed to the script's own Mesh command. */
#pragma once

#include "mesher/model.h"

/* Before the script runs. */
void own_mesh_prepare(const Request *request);

/* After it. True if its mesh is complete and has the sizes that were asked for. Where that is not so and the
 * model would change with a new mesh, this ends the mesher. */
bool own_mesh_serves(const CadModel *model, const Request *request, bool complete);
