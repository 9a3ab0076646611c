#pragma once

#include "scene/preview_mesh.h"
#include "scene/surfaces.hpp"

#include <functional>

/* The values of the preview's "kind" array. */
enum class FaceKind {
    BOUNDARY_FACE,
    INTERIOR_FACE,
    FLAT_CELL,
    WORST_CELL,
};

struct Face {
    FaceKind kind;
    int cad_face, region, other_region;
    Point centre, normal;
    double area; /* a length in 2-D */
    std::vector<int> neighbours;
};

/* An edge at which a CAD face ends or the surface creases. */
struct Border {
    vtkIdType from, to;
    int face;
};

struct PreviewMesh {
    UnstructuredGrid grid;
    std::vector<Face> faces; /* one for each cell of the grid */
    std::vector<Border> borders;
    Surface worst_cells;
    bool flat = false;
};

struct FaceSet {
    const PreviewMesh *model;
    std::vector<bool> members;
};

/* A cell array of an extracted surface: the index of each cell among the model's faces. */
constexpr const char *FACE_INDICES = "face";

Surface extract_faces(const PreviewMesh &model, const std::function<bool(int)> &is_wanted);
