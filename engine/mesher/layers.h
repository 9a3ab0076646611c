/* Layers of thin quadrilaterals along chosen curves of a 2-D model. */
#pragma once

#include "mesher/model.h"

/* Has Gmsh lay those that the request asks for. */
void layers_apply(const CadModel *model, const Request *request);

/* After meshing. Fails where a curve has not even got its first layer, of which Gmsh says nothing. */
void layers_check(const CadModel *model, const Request *request);
