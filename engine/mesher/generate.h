/* Meshes a model, a dimension at a time, so that a hopeless size is refused early. */
#pragma once

#include "mesher/model.h"

void generate_mesh(const CadModel *model, const Request *request);

/* On the shape's curves and surfaces. The corners and their order stay as they are. */
void generate_mid_side_nodes(const CadModel *model);
