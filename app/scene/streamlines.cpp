#include "scene/streamlines.hpp"

#include "scene/point.hpp"

#include <vtkMath.h>
#include <vtkPointData.h>
#include <vtkStreamTracer.h>
#include <vtkVersion.h>

namespace
{

constexpr int LINE_COUNT = 24;
constexpr double GOLDEN_ANGLE = 2.39996; /* radians; spreads points evenly over a disc */
constexpr double LONGEST_LINE = 3;       /* of the model's size; one in an eddy never ends */

Point flow_direction(const ResultStep &step, Point point)
{
    Point velocity;
    flow_of(step.grid)->GetTuple(std::max<vtkIdType>(step.grid->FindPoint(point.at), 0), velocity.at);
    return norm(velocity) > 0 ? unit(velocity) : Point{{1, 0, 0}};
}

Surface rake(const ResultStep &step, Point seed)
{
    const vtkBoundingBox bounds(step.grid->GetBounds());
    const double radius =
        0.5 * std::min({bounds.GetLength(0), bounds.GetLength(1), bounds.GetLength(step.flat ? 0 : 2)});
    const Point along = flow_direction(step, seed);
    Point across = unit(cross(along, {{0, 0, 1}}));
    Point up{};
    if (!step.flat)
        vtkMath::Perpendiculars(along.at, across.at, up.at, 0);

    Surface seeds = Surface::New();
    seeds->SetPoints(vtkNew<vtkPoints>());
    for (int line = 0; line < LINE_COUNT; line++) {
        const double share = (line + 0.5) / LINE_COUNT;
        const Point offset = step.flat ? (2 * share - 1) * across
                                       : std::sqrt(share) * (std::cos(line * GOLDEN_ANGLE) * across +
                                                             std::sin(line * GOLDEN_ANGLE) * up);
        seeds->GetPoints()->InsertNextPoint((seed + radius * offset).at);
    }
    return seeds;
}

} // namespace

Surface streamlines_of(const ResultStep &step, Point seed)
{
    vtkNew<vtkStreamTracer> tracer;
    tracer->SetInputData(step.grid);
    tracer->SetInputArrayToProcess(0, 0, 0, vtkDataObject::FIELD_ASSOCIATION_POINTS,
                                   flow_of(step.grid)->GetName());
    tracer->SetSourceData(rake(step, seed));
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 7, 0)
    tracer->SetCellLocatorToStaticCellLocator();
#else
    tracer->SetInterpolatorTypeToCellLocator();
#endif
    tracer->SetIntegratorTypeToRungeKutta4();
    tracer->SetIntegrationDirectionToBoth();
    tracer->SetMaximumPropagation(LONGEST_LINE * step.grid->GetLength());
    tracer->SetComputeVorticity(false);
    tracer->Update();
    return tracer->GetOutput();
}
