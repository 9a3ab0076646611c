/* A camera with parallel projection, as in CAD programs. */
#include "scene/point.hpp"
#include "scene/scene.hpp"

#include <vtkCamera.h>
#include <vtkMatrix4x4.h>
#include <vtkTransform.h>

#include <algorithm>

namespace
{

constexpr double FIT_MARGIN = 1.3; /* room for arrows and the legend */
constexpr double DEGREES_PER_PIXEL = 0.4;
constexpr double CLOSEST_ZOOM = 1e-6, FARTHEST_ZOOM = 1e2; /* of the model's size */

struct CameraAxes {
    Point right, up, towards_viewer, focus;
};

CameraAxes frame_of(const Scene *scene)
{
    vtkCamera *camera = scene->renderer->GetActiveCamera();
    const auto &rows = camera->GetViewTransformMatrix()->Element;
    return {point_from(rows[0]), point_from(rows[1]), point_from(rows[2]),
            point_from(camera->GetFocalPoint())};
}

double model_size(const Scene *scene)
{
    const double size = scene->fitted_bounds.IsValid() ? scene->fitted_bounds.GetDiagonalLength() : 0;
    return size > 0 ? size : 1;
}

void place_camera(const Scene *scene, Point focus, Point towards_viewer)
{
    vtkCamera *camera = scene->renderer->GetActiveCamera();
    /* Moving the two ends together keeps them from ever coinciding. */
    camera->SetPosition((focus + 4 * model_size(scene) * towards_viewer).at);
    camera->SetFocalPoint(focus.at);
}

bool is_much_the_same(const vtkBoundingBox &a, const vtkBoundingBox &b)
{
    const double shift = norm(point_from(a.GetMinPoint()) - point_from(b.GetMinPoint())) +
                         norm(point_from(a.GetMaxPoint()) - point_from(b.GetMaxPoint()));
    return a.IsValid() && shift < 0.2 * a.GetDiagonalLength();
}

} // namespace

void Scene::set_content(vtkPoints *points, bool is_flat)
{
    const bool first = content == nullptr || is_flat != flat;
    content = points != nullptr && points->GetNumberOfPoints() > 0 ? points : nullptr;
    flat = is_flat;
    if (content == nullptr)
        return;
    if (first)
        scene_look_from(this, first_direction);
    else if (!is_much_the_same(fitted_bounds, vtkBoundingBox(content->GetBounds())))
        fit();
}

void Scene::fit()
{
    if (content == nullptr)
        return;
    const CameraAxes frame = frame_of(this);
    vtkBoundingBox seen;
    for (vtkIdType index = 0; index < content->GetNumberOfPoints(); index++) {
        Point point;
        content->GetPoint(index, point.at);
        seen.AddPoint(dot(point, frame.right), dot(point, frame.up), dot(point, frame.towards_viewer));
    }
    double centre[3];
    seen.GetCenter(centre);
    fitted_bounds.SetBounds(content->GetBounds());
    place_camera(this, centre[0] * frame.right + centre[1] * frame.up + centre[2] * frame.towards_viewer,
                 frame.towards_viewer);

    const double needed = std::max(seen.GetLength(1), seen.GetLength(0) * height / width);
    renderer->GetActiveCamera()->SetParallelScale(
        std::max(0.5 * FIT_MARGIN * needed, CLOSEST_ZOOM * model_size(this)));
    moved_by_user = false;
}

double scene_metres_per_pixel(const Scene *scene)
{
    return 2 * scene->renderer->GetActiveCamera()->GetParallelScale() / scene->height;
}

Ray Scene::ray_through(Pixel pixel) const
{
    const CameraAxes frame = frame_of(this);
    const Point on_screen =
        frame.focus + scene_metres_per_pixel(this) *
                          ((pixel.x - width / 2) * frame.right - (pixel.y - height / 2) * frame.up);
    const Point reach = 4 * model_size(this) * frame.towards_viewer;
    return {on_screen + reach, on_screen - reach};
}

void scene_fit(Scene *scene)
{
    scene->fit();
}

void scene_look_from(Scene *scene, Point direction)
{
    const Point towards_viewer = scene->flat ? Point{{0, 0, 1}} : unit(direction);
    const bool along_y = std::abs(towards_viewer.at[1]) > 0.999;
    place_camera(scene, frame_of(scene).focus, towards_viewer);
    scene->renderer->GetActiveCamera()->SetViewUp(0, along_y ? 0 : 1, along_y ? -towards_viewer.at[1] : 0);
    scene->renderer->GetActiveCamera()->OrthogonalizeViewUp();
    scene->fit();
}

void scene_face_cuts(Scene *scene, const Plane *planes, int count)
{
    Point direction = OBLIQUE;
    for (const Plane *plane = planes; plane < planes + count; plane++)
        direction = direction - 2 * std::min(dot(direction, plane->normal), 0.0) * plane->normal;
    if (norm(direction - scene->first_direction) > 0.01 && !scene->moved_by_user)
        scene_look_from(scene, direction);
    scene->first_direction = direction;
}

void scene_orbit(Scene *scene, Pixel shift)
{
    if (scene->flat || scene->content == nullptr) {
        scene_pan(scene, shift);
        return;
    }
    const CameraAxes frame = frame_of(scene);
    Point pivot;
    scene->fitted_bounds.GetCenter(pivot.at);
    vtkNew<vtkTransform> turn;
    turn->Translate(pivot.at);
    turn->RotateWXYZ(-DEGREES_PER_PIXEL * shift.x, frame.up.at);
    turn->RotateWXYZ(-DEGREES_PER_PIXEL * shift.y, frame.right.at);
    turn->Translate((-1.0 * pivot).at);
    scene->renderer->GetActiveCamera()->ApplyTransform(turn);
    scene->moved_by_user = true;
}

void scene_pan(Scene *scene, Pixel shift)
{
    const CameraAxes frame = frame_of(scene);
    place_camera(scene,
                 frame.focus + scene_metres_per_pixel(scene) * (shift.y * frame.up - shift.x * frame.right),
                 frame.towards_viewer);
    scene->moved_by_user = true;
}

void scene_zoom(Scene *scene, double factor, Pixel centre)
{
    vtkCamera *camera = scene->renderer->GetActiveCamera();
    const double before = camera->GetParallelScale();
    const double size = model_size(scene);
    camera->SetParallelScale(std::clamp(before / factor, CLOSEST_ZOOM * size, FARTHEST_ZOOM * size));

    /* The point under the pointer stays there. */
    const double growth = before / camera->GetParallelScale() - 1;
    scene_pan(scene, {growth * (scene->width / 2 - centre.x), growth * (scene->height / 2 - centre.y)});
}

Point scene_view_direction(const Scene *scene, Point direction)
{
    const CameraAxes frame = frame_of(scene);
    return {{dot(direction, frame.right), -dot(direction, frame.up), dot(direction, frame.towards_viewer)}};
}

Pixel scene_project(const Scene *scene, Point point)
{
    const Point seen = scene_view_direction(scene, point - frame_of(scene).focus);
    return {scene->width / 2 + seen.at[0] / scene_metres_per_pixel(scene),
            scene->height / 2 + seen.at[1] / scene_metres_per_pixel(scene)};
}

double point_distance(Point a, Point b)
{
    return norm(a - b);
}

bool scene_point_at(const Scene *scene, Pixel pixel, Point *point)
{
    const auto hit = scene->hit_at(pixel);
    if (hit)
        *point = hit->position;
    return hit.has_value();
}

bool scene_sees(const Scene *scene, Point point)
{
    Point nearest;
    return scene->flat || !scene_point_at(scene, scene_project(scene, point), &nearest) ||
           scene_view_direction(scene, nearest - point).at[2] < 2 * scene_metres_per_pixel(scene);
}
