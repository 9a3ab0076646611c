#include "discretisation/mortar/overlap.h"

#include "base/integers.h"

/* The cosine between the normals of faces that may touch is below minus this. */
#define OPPOSED 0.3

enum {
    CLIP_LIMIT = 12 /* corners of a clipped triangle: six, and room for rounding */
};

/* Integrals over the part of the face that one other face covers. */
typedef struct {
    bool opposed;
    MortarSegment own, other;
    double area, distance, heights;
    Vec3 position, apart, normals[2];
    Vec3 apart_now;
    double facing_distance; /* along the other face's normal, which turns from place to place */
} Cover;

struct OverlapSearch {
    const FaceGeometry *face_geometry;
    int first;
    BoxTree *tree;
    GArray *found, *covers, *segments;
};

OverlapSearch *overlap_search_new(const FaceGeometry *face_geometry, int patch)
{
    const int first = face_geometry->traces->patch_start[patch];
    const int count = face_geometry->traces->patch_start[patch + 1] - first;
    g_autofree Box *boxes = g_new(Box, count + 1);
    OverlapSearch *self = g_new(OverlapSearch, 1);

    for (int i = 0; i < count; i++)
        boxes[i] = face_geometry_box_now(face_geometry, first + i);
    *self = (OverlapSearch){face_geometry,
                            first,
                            box_tree_new(boxes, count),
                            integers_new(),
                            g_array_new(FALSE, FALSE, sizeof(Cover)),
                            g_array_new(FALSE, FALSE, sizeof(MortarSegment))};
    return self;
}

void overlap_search_free(OverlapSearch *self)
{
    box_tree_free(self->tree);
    g_array_unref(self->found);
    g_array_unref(self->covers);
    g_array_unref(self->segments);
    g_free(self);
}

BoxTree *overlap_centres(const FaceGeometry *face_geometry, int patch)
{
    const int first = face_geometry->traces->patch_start[patch];
    const int count = face_geometry->traces->patch_start[patch + 1] - first;
    g_autofree Box *boxes = g_new(Box, count + 1);

    for (int i = 0; i < count; i++)
        boxes[i].low = boxes[i].high = face_geometry_position_now(
            face_geometry, first + i, face_geometry->traces->faces[first + i].centre);
    return box_tree_new(boxes, count);
}

/* A place, by its barycentric coordinates in the two facets. */
typedef struct {
    Vec3 own, other;
} Shared;

/* Of the point's projection on a facet along a direction. */
static Vec3 coordinates_in(const Vec3 *corners, int dimension, Vec3 direction, Vec3 point)
{
    const Vec3 a = vec_sub(corners[1], corners[0]);
    const Vec3 b = dimension == 2 ? vec_axis(2) : vec_sub(corners[2], corners[0]);
    const Vec3 r = vec_sub(point, corners[0]);
    const double whole = vec_dot(vec_cross(a, b), direction);
    const double second = vec_dot(vec_cross(r, b), direction) / whole;
    const double third = dimension == 2 ? 0.0 : vec_dot(vec_cross(a, r), direction) / whole;

    return vec3(1.0 - second - third, second, third);
}

static Shared between(Shared a, Shared b, double share)
{
    return (Shared){vec_add_scaled(a.own, share, vec_sub(b.own, a.own)),
                    vec_add_scaled(a.other, share, vec_sub(b.other, a.other))};
}

/* Keeps the part of a polygon, or of an edge, where one of the own coordinates is not negative. */
static int clip(Shared *polygon, int count, int coordinate, bool closed)
{
    Shared kept[CLIP_LIMIT];
    int size = 0;

    for (int k = 0; k < count && size + 2 <= CLIP_LIMIT; k++) {
        const Shared next = polygon[(k + 1) % count];
        const double here = polygon[k].own.at[coordinate], there = next.own.at[coordinate];

        if (here >= 0.0)
            kept[size++] = polygon[k];
        if ((closed || k + 1 < count) && (here >= 0.0) != (there >= 0.0))
            kept[size++] = between(polygon[k], next, here / (here - there));
    }
    memcpy(polygon, kept, size * sizeof *kept);
    return size;
}

static void integrate(const FaceGeometry *face_geometry, const Facet *facets, const Shared *corners,
                      Cover *cover)
{
    const FacetRule *rule = face_geometry_rule(face_geometry);
    const int faces[2] = {cover->own.face, cover->other.face};
    Vec3 own[3], other[3];

    for (int k = 0; k < 3; k++) {
        own[k] = facet_point(facets[0].corner, corners[k].own);
        other[k] = facet_point(facets[1].corner, corners[k].other);
    }

    const double share = vec_norm(face_geometry_facet_area(face_geometry, own)) / rule->count;
    for (int q = 0; q < rule->count; q++) {
        const Vec3 at[2] = {facet_point(own, rule->coordinates[q]), facet_point(other, rule->coordinates[q])};
        const double area = share * space_revolution(face_geometry->traces->space, at[0]);
        const Vec3 apart = vec_sub(face_geometry_position_now(face_geometry, faces[1], at[1]),
                                   face_geometry_position_now(face_geometry, faces[0], at[0]));

        cover->area += area;
        cover->apart_now = vec_add_scaled(cover->apart_now, area, apart);
        cover->facing_distance -= area * vec_dot(face_geometry_normal(face_geometry, faces[1], at[1]), apart);
        cover->position = vec_add_scaled(cover->position, area, at[0]);
        cover->apart = vec_add_scaled(cover->apart, area, vec_sub(at[1], at[0]));
        mortar_segment_add(&cover->own, face_geometry->traces, at[0], -area);
        mortar_segment_add(&cover->other, face_geometry->traces, at[1], area);
        for (int i = 0; i < 2; i++) {
            cover->heights += area * face_geometry_height(face_geometry, faces[i], at[i]);
            cover->normals[i] =
                vec_add_scaled(cover->normals[i], area, face_geometry_normal(face_geometry, faces[i], at[i]));
        }
    }
}

static void cover_facet(const FaceGeometry *face_geometry, const Facet *facets, Vec3 direction, Cover *cover)
{
    const int dimension = face_geometry->dimension;
    Shared polygon[CLIP_LIMIT];
    int count = dimension;

    for (int k = 0; k < dimension; k++)
        polygon[k] =
            (Shared){coordinates_in(facets[0].now, dimension, direction, facets[1].now[k]), vec_axis(k)};
    for (int k = 0; k < dimension; k++)
        count = clip(polygon, count, k, dimension == 3);
    for (int k = 1; k + dimension - 1 <= count; k++)
        integrate(face_geometry, facets, (Shared[]){polygon[0], polygon[k], polygon[(k + 1) % count]}, cover);
}

static void list_covers(OverlapSearch *self, int face, double depth)
{
    const FaceGeometry *face_geometry = self->face_geometry;
    const Box box = face_geometry_box_now(face_geometry, face);
    const Vec3 direction = vec_unit(face_geometry_area_now(face_geometry, face));

    g_array_set_size(self->found, 0);
    g_array_set_size(self->covers, 0);
    box_tree_along(self->tree,
                   (Beam){vec_scale(0.5, vec_add(box.low, box.high)), direction, -depth,
                          0.5 * vec_norm(box_extent(box))},
                   self->found);
    for (guint i = 0; i < self->found->len; i++) {
        const int other = self->first + integers_of(self->found)[i];
        const double cosine = vec_dot(direction, vec_unit(face_geometry_area_now(face_geometry, other)));
        Cover cover = {cosine < 0.0, {face}, {other}};

        for (int a = 0; fabs(cosine) > OPPOSED && a < face_geometry_facet_count(face_geometry, face); a++) {
            Facet facets[2] = {face_geometry_facet(face_geometry, face, a)};

            for (int b = 0; b < face_geometry_facet_count(face_geometry, other); b++) {
                facets[1] = face_geometry_facet(face_geometry, other, b);
                cover_facet(face_geometry, facets, direction, &cover);
            }
        }
        cover.distance = vec_dot(direction, cover.apart_now) / cover.area;
        /* Less is rounding, along an edge that the two have in common. */
        if (cover.area > 1e-7 * face_geometry_area(face_geometry, face) && cover.distance > -depth)
            g_array_append_val(self->covers, cover);
    }
}

/* The other side may cross the face's line several times. Behind a face of it that looks the same way as this
 * one, nothing can be touching; of the rest the nearest layer counts. */
static void keep_nearest_layer(GArray *covers, double thickness)
{
    Cover *all = (Cover *)covers->data;
    double behind = -INFINITY, nearest = INFINITY;
    guint kept = 0;

    for (guint i = 0; i < covers->len; i++)
        if (!all[i].opposed && all[i].distance < 0.0)
            behind = MAX(behind, all[i].distance);
    for (guint i = 0; i < covers->len; i++)
        if (all[i].opposed && all[i].distance > behind && fabs(all[i].distance) < fabs(nearest))
            nearest = all[i].distance;
    for (guint i = 0; i < covers->len; i++)
        if (all[i].opposed && all[i].distance > behind && fabs(all[i].distance - nearest) < thickness)
            all[kept++] = all[i];
    g_array_set_size(covers, kept);
}

/* Surfaces that touch have one normal. At finite strain the other side's gives the change of the gap as it
 * slides. At small strain they stay apart, and the flatter is taken, so that a body slides freely on a plane.
 */
static Vec3 common_normal(const FaceGeometry *face_geometry, const Cover *sum, double other_curvature)
{
    const double negligible = 1e-6 / traces_face_size(face_geometry->traces, sum->own.face);
    const double own_curvature = tensor_norm(face_geometry->curvatures[sum->own.face].curvature);
    const double own_share =
        face_geometry->finite ? 0.0 : other_curvature / (own_curvature + other_curvature + negligible);

    return vec_unit(vec_add_scaled(vec_scale(own_share, sum->normals[0]), own_share - 1.0, sum->normals[1]));
}

Overlap overlap_find(OverlapSearch *self, int face, double depth)
{
    const FaceGeometry *face_geometry = self->face_geometry;
    const Traces *traces = face_geometry->traces;
    Overlap overlap = {.compliance = face_compliance(&traces->faces[face]), .segments = self->segments};
    Cover sum = {.own = {face}};
    double curvature = 0.0;

    list_covers(self, face, depth);
    keep_nearest_layer(self->covers,
                       vec_norm(box_extent(face_geometry_box_now(face_geometry, face))) / OPPOSED);
    for (guint i = 0; i < self->covers->len; i++)
        overlap.area += g_array_index(self->covers, Cover, i).area;
    if (overlap.area == 0.0)
        return overlap;

    g_array_set_size(self->segments, 1);
    for (guint i = 0; i < self->covers->len; i++) {
        Cover *cover = &g_array_index(self->covers, Cover, i);
        const double share = cover->area / overlap.area;

        for (int term = 0; term < TERM_COUNT; term++) {
            sum.own.moments[term] += cover->own.moments[term] / overlap.area;
            cover->other.moments[term] /= overlap.area;
        }
        g_array_append_val(self->segments, cover->other);
        for (int side = 0; side < 2; side++)
            sum.normals[side] = vec_add(sum.normals[side], cover->normals[side]);
        sum.apart = vec_add(sum.apart, cover->apart);
        sum.heights += cover->heights;
        sum.apart_now = vec_add(sum.apart_now, cover->apart_now);
        sum.facing_distance += cover->facing_distance;
        overlap.position = vec_add_scaled(overlap.position, 1.0 / overlap.area, cover->position);
        overlap.compliance += share * face_compliance(&traces->faces[cover->other.face]);
        overlap.facing_size += share * traces_face_size(traces, cover->other.face);
        curvature += share * tensor_norm(face_geometry->curvatures[cover->other.face].curvature);
    }
    g_array_index(self->segments, MortarSegment, 0) = sum.own;
    overlap.normal = common_normal(face_geometry, &sum, curvature);

    /* What the mean normal misses. */
    const double turning = sum.facing_distance + vec_dot(vec_unit(sum.normals[1]), sum.apart_now);
    const double gap = (sum.facing_distance - sum.heights) / overlap.area;
    const double covered = overlap.area / face_geometry_area(face_geometry, face);

    /* The flank of a block that has sunk in a little sees the far side of the other body, through a sliver.
     */
    if (covered < 0.25 && -gap > (0.05 + 4.0 * covered) * traces_face_size(traces, face))
        return (Overlap){0};
    overlap.offset = (vec_dot(overlap.normal, sum.apart) + turning - sum.heights) / overlap.area;
    return overlap;
}

MortarSegment overlap_whole_face(const FaceGeometry *face_geometry, int face, double sign)
{
    const FacetRule *rule = face_geometry_rule(face_geometry);
    MortarSegment piece = {face};

    for (int i = 0; i < face_geometry_facet_count(face_geometry, face); i++) {
        const Facet facet = face_geometry_facet(face_geometry, face, i);

        for (int q = 0; q < rule->count; q++) {
            const Vec3 position = facet_point(facet.corner, rule->coordinates[q]);

            mortar_segment_add(&piece, face_geometry->traces, position,
                               vec_norm(face_geometry_facet_area(face_geometry, facet.corner)) *
                                   space_revolution(face_geometry->traces->space, position));
        }
    }
    for (int term = TERM_COUNT - 1; term >= 0; term--)
        piece.moments[term] *= sign / piece.moments[TERM_1];
    return piece;
}
