#include "discretisation/mortar/face_curvature.h"

#include "base/eigen.h"
#include "base/integers.h"
#include "base/linear_fit.h"

#define SMOOTH 0.866 /* the cosine of a little over 30 degrees */

/* Lists the points around a face. False where the surface is flat: a face with a corner in the midst of
 * faces in its plane is flat too, though a fillet may begin at another. */
static bool list_ring(const Traces *traces, const Adjacency *point_faces, int face, GArray *ring)
{
    const TraceFace *own = &traces->faces[face];
    bool bends = false;

    g_array_set_size(ring, 0);
    for (int k = traces->corners.start[face]; k < traces->corners.start[face + 1]; k++) {
        const int point = traces->corners.item[k];
        int level = 0, tilted = 0;

        for (int i = point_faces->start[point]; i < point_faces->start[point + 1]; i++) {
            const TraceFace *other = &traces->faces[point_faces->item[i]];

            if (other->cad_face != own->cad_face ||
                vec_dot(vec_unit(own->area), vec_unit(other->area)) < SMOOTH)
                continue;
            g_array_append_vals(ring, adjacency_row(&traces->corners, point_faces->item[i]),
                                other->corner_count);
            if (vec_norm(vec_cross(vec_unit(own->area), vec_unit(other->area))) < 1e-7)
                level++;
            else
                tilted++;
        }
        if (tilted == 0 && level >= 2 * (traces->space->dimension - 1))
            return false;
        bends |= tilted > 0;
    }
    integers_sort_unique(ring);
    return bends;
}

static void solve_least_squares(SmallMatrix products, const double *load, double *solution)
{
    double values[EIGEN_LIMIT];
    const SmallMatrix vectors = symmetric_eigen(products, EIGEN_LIMIT, values);

    for (int k = 0; k < EIGEN_LIMIT; k++) {
        double part = 0.0;

        for (int i = 0; values[k] > 1e-10 * values[EIGEN_LIMIT - 1] && i < EIGEN_LIMIT; i++)
            part += vectors.at[k][i] * load[i] / values[k];
        for (int i = 0; i < EIGEN_LIMIT; i++)
            solution[i] += part * vectors.at[k][i];
    }
}

typedef struct {
    Vec3 origin, normal;
    Tensor curvature;
    double steepest; /* the larger principal curvature */
} Quadric;

/* Fits z + steepest z^2 / 2 = a + b x + c y - (x, y) . curvature (x, y) / 2 in the frame of the last fit. The
 * z^2 makes it exact for a cylinder or a sphere. */
static Quadric refit(const Traces *traces, int face, const GArray *ring, Quadric last)
{
    const int *corners = adjacency_row(&traces->corners, face);
    const double size = traces_face_size(traces, face);
    const Vec3 second =
        vec_unit(vec_cross(last.normal, vec_sub(traces->points[corners[1]], traces->points[corners[0]])));
    const Vec3 first = vec_cross(second, last.normal);
    SmallMatrix products = {0};
    double load[EIGEN_LIMIT] = {0};
    double c[EIGEN_LIMIT] = {0};

    for (guint k = 0; k < ring->len; k++) {
        const Vec3 r = vec_scale(1.0 / size, vec_sub(traces->points[integers_of(ring)[k]], last.origin));
        const double x = vec_dot(r, first), y = vec_dot(r, second), z = vec_dot(r, last.normal);
        const double terms[EIGEN_LIMIT] = {1.0, x, y, -0.5 * x * x, -0.5 * y * y, -x * y};

        for (int i = 0; i < EIGEN_LIMIT; i++) {
            load[i] += terms[i] * (z + 0.5 * size * last.steepest * z * z);
            for (int j = 0; j < EIGEN_LIMIT; j++)
                products.at[i][j] += terms[i] * terms[j];
        }
    }
    solve_least_squares(products, load, c);

    const double mean = 0.5 * (c[3] + c[4]);
    const Tensor curvature =
        tensor_add_scaled(tensor_outer(first, vec_add_scaled(vec_scale(c[3], first), c[5], second)), 1.0,
                          tensor_outer(second, vec_add_scaled(vec_scale(c[5], first), c[4], second)));
    return (Quadric){vec_add_scaled(last.origin, size * c[0], last.normal),
                     vec_unit(vec_add_scaled(vec_add_scaled(last.normal, -c[1], first), -c[2], second)),
                     tensor_scale(1.0 / size, curvature),
                     (mean + copysign(hypot(0.5 * (c[3] - c[4]), c[5]), mean)) / size};
}

/* The linear part is chosen so that the surface passes through the face's corners. */
static FaceCurvature curvature_of(const Traces *traces, int face, Quadric quadric)
{
    const TraceFace *facts = &traces->faces[face];
    const int *corners = adjacency_row(&traces->corners, face);
    const LinearFit fit =
        linear_fit(traces->points, corners, facts->corner_count, traces->space->dimension, facts->area);
    FaceCurvature surface = {quadric.normal, quadric.curvature, quadric.steepest,
                             vec_scale(-1.0, quadric.normal)};

    for (int k = 0; k < facts->corner_count; k++) {
        const Vec3 corner = traces->points[corners[k]];
        const Vec3 r = vec_sub(corner, facts->centre);
        const double rise =
            vec_dot(r, vec_add_scaled(quadric.normal, 0.5, tensor_apply(quadric.curvature, r)));

        surface.height += rise * linear_fit_weight(&fit, corner, facts->centre);
        surface.slope = vec_add_scaled(surface.slope, rise, linear_fit_slope(&fit, corner));
    }
    return surface;
}

FaceCurvature *face_curvatures_fit(const Traces *traces)
{
    const int passes = 4;
    Adjacency point_faces = adjacency_transpose(&traces->corners, traces->point_count);
    g_autoptr(GArray) ring = integers_new();
    FaceCurvature *curvatures = g_new0(FaceCurvature, traces->face_count + 1);

    for (int face = 0; face < traces->face_count; face++) {
        const Vec3 flat = vec_unit(traces->faces[face].area);
        Quadric quadric = {traces->faces[face].centre, flat};

        curvatures[face].normal = flat;
        if (!list_ring(traces, &point_faces, face, ring))
            continue;
        for (int pass = 0; pass < passes; pass++)
            quadric = refit(traces, face, ring, quadric);

        const FaceCurvature fit = curvature_of(traces, face, quadric);
        /* Too few points can give a wild fit. */
        if (vec_dot(fit.normal, flat) > SMOOTH && fabs(fit.height) < 0.1 * traces_face_size(traces, face))
            curvatures[face] = fit;
    }
    adjacency_clear(&point_faces);
    return curvatures;
}
