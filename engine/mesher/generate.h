/* Meshes a model, a dimension at a time, so that a hopeless size is refused early. */
#pragma once

#include "mesher/model.h"

void generate_mesh(const CadModel *model, const Request *request);
