#include "scene/point.hpp"
#include "scene/preview_mesh.hpp"

#include <vtkCellData.h>

#include <algorithm>
#include <string>

namespace
{

constexpr double PLANE_TOLERANCE = 1e-4; /* of the model's size, and of the cosine between normals */

int face_count(const FaceSet *set)
{
    return static_cast<int>(set->members.size());
}

void add_where(FaceSet *set, const std::function<bool(const Face &)> &is_wanted)
{
    for (int face = 0; face < face_count(set); face++)
        if (is_wanted(set->model->faces[face]))
            set->members[face] = true;
}

/* -1 when no face is a candidate. */
int nearest_face(const FaceSet *set, Point point, const std::function<bool(int)> &is_candidate)
{
    int nearest = -1;
    double least = INFINITY;
    for (int face = 0; face < face_count(set); face++) {
        const double distance = is_candidate(face) ? norm(set->model->faces[face].centre - point) : INFINITY;
        if (distance < least) {
            least = distance;
            nearest = face;
        }
    }
    return nearest;
}

} // namespace

FaceSet *face_set_new(const PreviewMesh *model)
{
    return new FaceSet{model, std::vector<bool>(model->faces.size())};
}

void face_set_free(FaceSet *set)
{
    delete set;
}

void face_set_add_patch(FaceSet *set, const char *name)
{
    vtkDataArray *flags = set->model->grid->GetCellData()->GetArray((std::string("patch:") + name).c_str());
    for (int face = 0; flags != nullptr && face < face_count(set); face++)
        if (flags->GetComponent(face, 0) != 0)
            set->members[face] = true;
}

void face_set_add_cad_face(FaceSet *set, int number)
{
    add_where(set, [&](const Face &face) { return face.area > 0 && face.cad_face == number; });
}

void face_set_add_smooth(FaceSet *set, Point seed, double angle)
{
    const std::vector<Face> &faces = set->model->faces;
    const int start =
        nearest_face(set, seed, [&](int face) { return faces[face].kind == FaceKind::BOUNDARY_FACE; });
    if (start < 0)
        return;
    std::vector<bool> reached(faces.size());
    std::vector<int> front{start};
    reached[start] = true;
    while (!front.empty()) {
        const Face &face = faces[front.back()];
        set->members[front.back()] = true;
        front.pop_back();
        for (const int neighbour : face.neighbours) {
            if (!reached[neighbour] && dot(face.normal, faces[neighbour].normal) > std::cos(angle)) {
                reached[neighbour] = true;
                front.push_back(neighbour);
            }
        }
    }
}

void face_set_add_part(FaceSet *set, int face)
{
    const int region = set->model->faces[face].region;
    add_where(set, [&](const Face &other) {
        return other.kind != FaceKind::INTERIOR_FACE && other.region == region;
    });
}

void face_set_add_between(FaceSet *set, int region, int other_region)
{
    add_where(set, [&](const Face &face) {
        return std::minmax(face.region, face.other_region) == std::minmax(region, other_region);
    });
}

bool face_set_is_on_part(const FaceSet *set, int face)
{
    for (int other = 0; other < face_count(set); other++)
        if (set->members[other] && set->model->faces[other].region == set->model->faces[face].region)
            return true;
    return false;
}

bool face_set_contains(const FaceSet *set, int face)
{
    return set->members[face];
}

bool face_set_anchor(const FaceSet *set, Point *anchor)
{
    Point moment{};
    double area = 0;
    for (int index = 0; index < face_count(set); index++) {
        const Face &face = set->model->faces[index];
        if (set->members[index]) {
            moment = moment + face.area * face.centre;
            area += face.area;
        }
    }
    const int nearest = nearest_face(set, (1 / area) * moment, [&](int face) { return set->members[face]; });
    if (nearest >= 0)
        *anchor = set->model->faces[nearest].centre;
    return nearest >= 0;
}

int face_set_planes(const FaceSet *set, Plane *planes, int most)
{
    const double thickness = PLANE_TOLERANCE * set->model->grid->GetLength();
    int count = 0;
    for (int index = 0; index < face_count(set); index++) {
        const Face &face = set->model->faces[index];
        const auto holds_face = [&](const Plane &plane) {
            return std::abs(dot(plane.normal, face.normal)) > 1 - PLANE_TOLERANCE &&
                   std::abs(dot(plane.normal, face.centre - plane.origin)) < thickness;
        };
        if (!set->members[index] || std::any_of(planes, planes + count, holds_face))
            continue;
        if (count == most)
            return 0;
        planes[count++] = {face.centre, face.normal};
    }
    return count;
}
