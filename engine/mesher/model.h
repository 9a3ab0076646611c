/* From a source file to Gmsh's model of it. */
#pragma once

#include "mesh/core/box.h"
#include "mesher/request.h"
#include "mesher/skin.h"

typedef struct {
    int dimension;
    GArray *bodies; /* int: the volumes, or in 2-D the surfaces, whose cells are wanted */
    double scale;   /* Mesh.ScalingFactor: a script's, or the inverse of an IGES file's scale */
    double volume;  /* of a CAD or STL solid; otherwise 0 */
    Box box;
    Skin *skin; /* of an STL file, which Gmsh only meets once the surface has been remeshed */
} CadModel;

CadModel model_load(const Request *request);
