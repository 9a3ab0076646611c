#include "post/study/sizes.h"

#include "driver/results.h"
#include "mesh/import/size_map.h"

#define GAIN 2.0   /* of the error in the energy norm, from one mesh to the next */
#define FINEST 0.4 /* a new size over the old one: beyond this the map says too little */
#define COARSEST 1.5
#define LOCAL_GAIN 3.0  /* of the stress error, for a stress that is read at a point */
#define FOCUS_REACH 0.1 /* of the model: cells this far from the point may be twice as large */
#define FOCUS_CELLS 4.0 /* the reach, round that point, of the cells that shrink in any case */

/* With an error that goes as h^2, a cell whose size is multiplied by s leaves s^4 of its squared error e,
 * among s^-d cells. The fewest cells all have the same share, so s = (share / e)^(1 / (4 + d)). */
static double size_factor(double squared_error, double share, int dimension)
{
    return squared_error > 0.0 ? CLAMP(pow(share / squared_error, 1.0 / (4.0 + dimension)), FINEST, COARSEST)
                               : COARSEST;
}

static double error_left(const GArray *squared_errors, double share, int dimension)
{
    double sum = 0.0;

    for (guint i = 0; i < squared_errors->len; i++) {
        const double squared = g_array_index(squared_errors, double, i);

        sum += squared * pow(size_factor(squared, share, dimension), 4.0);
    }
    return sum;
}

static double find_share(const GArray *squared_errors, int dimension)
{
    double total = 0.0;

    for (guint i = 0; i < squared_errors->len; i++)
        total += g_array_index(squared_errors, double, i);

    double low = 1e-20 * total, high = total;
    for (int i = 0; i < 20; i++) {
        const double share = sqrt(low) * sqrt(high);

        *(error_left(squared_errors, share, dimension) < total / (GAIN * GAIN) ? &low : &high) = share;
    }
    return low;
}

GArray *sizes_from_error_map(const Snapshot *snapshot, const Vec3 *focus, double tolerance)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(SizeSample));
    g_autoptr(GArray) squared_errors = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) local_errors = g_array_new(FALSE, FALSE, sizeof(double));
    const Neighbourhood near = focus ? snapshot_near(snapshot, *focus) : (Neighbourhood){0};
    const double reach = FOCUS_REACH * snapshot_length(snapshot);
    const double local_aim = fmax(near.stress_error, tolerance * near.von_mises) / LOCAL_GAIN;

    for (const SnapshotPiece *piece = snapshot->pieces; piece < snapshot->pieces + snapshot->count; piece++) {
        g_autoptr(GArray) errors = piece_cell_field(piece, results_error_estimate()->error);

        for (int cell = 0; cell < piece->mesh->cell_count; cell++) {
            const double error = errors ? fmax(field_value(errors, 1, cell), 0.0) : 0.0;
            const double squared = error * error * fabs(piece->geometry->cell_volume[cell]);

            g_array_append_val(squared_errors, squared);
            g_array_append_val(local_errors, error);
            g_array_append_vals(
                samples, &(SizeSample){piece->geometry->cell_centre[cell], piece_cell_size(piece, cell)}, 1);
        }
    }

    const double share = find_share(squared_errors, snapshot->dimension);
    for (guint i = 0; i < samples->len; i++) {
        SizeSample *sample = &g_array_index(samples, SizeSample, i);

        double factor = size_factor(g_array_index(squared_errors, double, i), share, snapshot->dimension);

        /* All cells with a like error shrink alike. Facets that were finest just at the point would change
         * the curvature there, and the stress with it, by a part that no refinement removes. */
        const double distance = focus ? vec_norm(vec_sub(sample->position, *focus)) : INFINITY;
        const double wanted =
            (1.0 + distance / reach) * sqrt(local_aim / g_array_index(local_errors, double, i));
        if (focus)
            factor = fmin(factor, fmax(wanted, FINEST));
        if (distance < FOCUS_CELLS * near.size)
            factor = fmin(factor, 1.0 / sqrt(GAIN));
        sample->size *= factor;
    }
    return samples;
}

/* A smooth stress loses its error as h^2, and one on a faceted surface as h. A singular one keeps it. */
bool stress_is_singular(Neighbourhood coarse, Neighbourhood fine, double noise)
{
    const double large = 0.02; /* of the stress there */
    const double least_order = 0.3;

    return fine.stress_error > noise && fine.stress_error > large * fine.von_mises &&
           fine.size < 0.75 * coarse.size &&
           fine.stress_error > coarse.stress_error * pow(fine.size / coarse.size, least_order);
}
