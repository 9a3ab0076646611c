/* Operations on surfaces that the model's and the results' scenes share. */
#pragma once

#include "scene/scene.hpp"

#include <vtkStaticCellLocator.h>
#include <vtkUnstructuredGrid.h>

#include <optional>
#include <vector>

using UnstructuredGrid = vtkSmartPointer<vtkUnstructuredGrid>;

/* Faces that meet at a sharper angle than this, in degrees, have a visible edge between them. */
constexpr double CREASE_ANGLE = 30;

/* Reads a .vtu or .pvtu file. A file with a missing or damaged piece is an error. */
UnstructuredGrid read_grid(const char *path, GError **error);

Surface boundary_of(vtkDataSet *data);
Surface smooth_shaded(vtkPolyData *surface);
Surface creases_of(vtkPolyData *surface);
Surface joined(const std::vector<Surface> &parts);

/* A symbol from each tail, as long as its vector and along it. */
Surface symbols(Symbol symbol, const std::vector<Point> &tails, const std::vector<Point> &vectors);

/* The indices of a subset of the points, no two of them closer than the spacing. */
std::vector<size_t> spread_out(const std::vector<Point> &points, double spacing);

/* Finds cells of a data set by ray or by distance. */
class Finder
{
public:
    void build(vtkDataSet *cells);
    std::optional<SurfacePick> cast(const Ray &ray) const;
    std::optional<SurfacePick> nearest(Point point, double radius) const;

    /* The components of a point array at a hit. */
    std::vector<double> interpolate(vtkDataArray *array, const SurfacePick &hit) const;

private:
    vtkSmartPointer<vtkStaticCellLocator> locator;
};
