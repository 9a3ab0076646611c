#include "scene/preview_mesh.hpp"

#include "scene/point.hpp"

#include <vtkCellData.h>
#include <vtkExtractCells.h>
#include <vtkIntArray.h>
#include <vtkMath.h>

#include <algorithm>
#include <tuple>

namespace
{

int cell_number(vtkDataArray *array, vtkIdType cell)
{
    return array != nullptr ? static_cast<int>(array->GetComponent(cell, 0)) : 0;
}

/* The area vector of a polygon is half the sum of the cross products of successive corners. */
void measure(vtkUnstructuredGrid *grid, vtkIdList *corners, Face &face)
{
    const vtkIdType count = corners->GetNumberOfIds();
    const auto corner = [&](vtkIdType index) {
        return point_from(grid->GetPoint(corners->GetId(index % count)));
    };
    Point area{};
    for (vtkIdType index = 0; index < count; index++) {
        face.centre = face.centre + (1.0 / static_cast<double>(count)) * corner(index);
        area = area + 0.5 * cross(corner(index) - corner(0), corner(index + 1) - corner(0));
    }
    if (count == 2)
        area = cross(corner(1) - corner(0), {{0, 0, 1}});
    face.area = norm(area);
    face.normal = unit(area);
}

bool by_ends(const Border &a, const Border &b)
{
    return std::tie(a.from, a.to) < std::tie(b.from, b.to);
}

/* Reads the faces and returns their edges; in 2-D, their ends. */
std::vector<Border> read_faces(PreviewMesh &model)
{
    vtkCellData *arrays = model.grid->GetCellData();
    vtkDataArray *kinds = arrays->GetArray("kind");
    vtkDataArray *cad_faces = arrays->GetArray("cad-face");
    vtkDataArray *regions = arrays->GetArray("region");
    vtkDataArray *other_regions = arrays->GetArray("other-region");
    std::vector<Border> edges;
    vtkNew<vtkIdList> corners;
    for (int cell = 0; cell < model.grid->GetNumberOfCells(); cell++) {
        Face face{};
        face.kind = static_cast<FaceKind>(cell_number(kinds, cell));
        face.cad_face = std::max(cell_number(cad_faces, cell), 0);
        face.region = cell_number(regions, cell);
        face.other_region = cell_number(other_regions, cell);
        model.flat = model.flat || face.kind == FaceKind::FLAT_CELL;
        if (face.kind == FaceKind::BOUNDARY_FACE || face.kind == FaceKind::INTERIOR_FACE) {
            model.grid->GetCellPoints(cell, corners);
            measure(model.grid, corners, face);
            const vtkIdType count = corners->GetNumberOfIds();
            for (vtkIdType index = 0; index < count; index++) {
                const vtkIdType from = corners->GetId(index);
                const vtkIdType to = count == 2 ? from : corners->GetId((index + 1) % count);
                edges.push_back({std::min(from, to), std::max(from, to), cell});
            }
        }
        model.faces.push_back(face);
    }
    return edges;
}

void link_faces(PreviewMesh &model, std::vector<Border> edges)
{
    const double crease = std::cos(vtkMath::RadiansFromDegrees(CREASE_ANGLE));
    std::sort(edges.begin(), edges.end(), by_ends);
    for (auto first = edges.begin(); first != edges.end();) {
        const auto last = std::upper_bound(first, edges.end(), *first, by_ends);
        for (auto edge = first; edge != last; edge++) {
            Face &face = model.faces[edge->face];
            bool is_border = last - first != 2;
            for (auto other = first; other != last; other++) {
                const Face &neighbour = model.faces[other->face];
                if (other != edge && neighbour.kind == face.kind)
                    face.neighbours.push_back(other->face);
                is_border = is_border || neighbour.cad_face != face.cad_face ||
                            (face.cad_face == 0 && std::abs(dot(neighbour.normal, face.normal)) < crease);
            }
            if (is_border && !model.flat)
                model.borders.push_back(*edge);
        }
        first = last;
    }
}

Surface worst_cells_of(const PreviewMesh &model)
{
    vtkNew<vtkIdList> cells;
    for (int cell = 0; cell < model.grid->GetNumberOfCells(); cell++)
        if (model.faces[cell].kind == FaceKind::WORST_CELL)
            cells->InsertNextId(cell);
    vtkNew<vtkExtractCells> filter;
    filter->SetInputData(model.grid);
    filter->SetCellList(cells);
    filter->Update();
    return boundary_of(filter->GetOutput());
}

} // namespace

Surface extract_faces(const PreviewMesh &model, const std::function<bool(int)> &is_wanted)
{
    vtkNew<vtkCellArray> lines;
    vtkNew<vtkCellArray> polygons;
    vtkNew<vtkIntArray> indices;
    vtkNew<vtkIdList> corners;
    indices->SetName(FACE_INDICES);
    for (int face = 0; face < model.grid->GetNumberOfCells(); face++) {
        if (!is_wanted(face))
            continue;
        model.grid->GetCellPoints(face, corners);
        (corners->GetNumberOfIds() == 2 ? lines : polygons)->InsertNextCell(corners);
        indices->InsertNextValue(face);
    }
    Surface surface = Surface::New();
    surface->SetPoints(model.grid->GetPoints());
    surface->SetLines(lines);
    surface->SetPolys(polygons);
    surface->GetCellData()->AddArray(indices);
    return surface;
}

PreviewMesh *preview_mesh_load(const char *path, GError **error)
{
    const UnstructuredGrid grid = read_grid(path, error);
    if (grid == nullptr)
        return nullptr;
    auto *model = new PreviewMesh;
    model->grid = grid;
    link_faces(*model, read_faces(*model));
    model->worst_cells = worst_cells_of(*model);
    return model;
}

void preview_mesh_free(PreviewMesh *model)
{
    delete model;
}

int preview_mesh_face_count(const PreviewMesh *model)
{
    return static_cast<int>(model->faces.size());
}

int preview_mesh_cad_face(const PreviewMesh *model, int face)
{
    return model->faces[face].cad_face;
}

Point preview_mesh_face_centre(const PreviewMesh *model, int face)
{
    return model->faces[face].centre;
}
