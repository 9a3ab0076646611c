#include "discretisation/transfer/remap.h"

#include "base/parallel.h"
#include "discretisation/reconstruction.h"
#include "discretisation/transfer/cell_interpolation.h"
#include "mesh/search/distance.h"

/* The new mesh may lack a part of the old, which its own points would not show. */
static bool check_cover(const Space *from, const Space *to, GError **error)
{
    g_autoptr(Overlay) back = overlay_new(to->domain, from->domain, error);
    g_autofree Vec3 *centres = g_new0(Vec3, from->sides.owned + 1);

    if (!back)
        return false;
    for (int side = 0; side < from->sides.owned; side++)
        centres[side] = space_side_centre(from, side);

    g_autoptr(Location) location = overlay_locate(back, centres, from->sides.cell, from->sides.owned, error);
    return location != NULL;
}

Remap *remap_new(const Space *from, const Space *to, GError **error)
{
    g_autoptr(Remap) self = g_new(Remap, 1);

    *self = (Remap){from, to, overlay_new(from->domain, to->domain, error)};
    if (!self->overlay)
        return NULL;
    self->points = overlay_locate(self->overlay, to->point_position, to->point_cell, to->point_count, error);
    return self->points && check_cover(from, to, error) ? g_steal_pointer(&self) : NULL;
}

void remap_free(Remap *self)
{
    g_clear_pointer(&self->points, location_free);
    g_clear_pointer(&self->overlay, overlay_free);
    g_free(self);
}

/* Of the hit's cell, among these positions. */
static gsize nearest_of(const Adjacency *of_cells, const Vec3 *positions, const Hit *hit)
{
    const int *row = adjacency_row(of_cells, hit->cell);
    int nearest = row[0];

    for (int k = 1; k < adjacency_size(of_cells, hit->cell); k++)
        if (vec_distance(positions[row[k]], hit->position) < vec_distance(positions[nearest], hit->position))
            nearest = row[k];
    return nearest;
}

/* A reconstruction is a fit, and need not pass through the nodes. So it gives only the change from the
 * nearest of them. */
bool remap_nodes(const Remap *self, int components, const double *from, double *to, GError **error)
{

    g_autoptr(Location) location = overlay_locate(self->overlay, self->to->nodes->position,
                                                  self->to->nodes->cell, self->to->nodes->owned, error);

    if (!location)
        return false;

    const Vec3 *positions = self->from->nodes->position;
    g_autofree double *at_hits = g_new0(double, (gsize)components * location->hit_count + 1);
    g_autoptr(Reconstruction) field = reconstruction_new(self->from, components, from);
    for (int i = 0; i < location->hit_count; i++) {
        const Hit *hit = &location->hits[i];
        const gsize node = nearest_of(&self->from->nodes->of_cell, positions, hit);
        const Lanes change = reconstruction_at(field, hit->cell, hit->position) -
                             reconstruction_at(field, hit->cell, positions[node]);

        for (int k = 0; k < components; k++)
            at_hits[(gsize)i * components + k] = field->field[node][k] + change[k];
    }
    location_fetch(location, at_hits, components, to);
    return true;
}

void remap_nearest(const Remap *self, int width, const double *from, double *to)
{
    const Location *location = self->points;
    g_autofree double *at_hits = g_new0(double, (gsize)width * location->hit_count + 1);

    for (int i = 0; i < location->hit_count; i++)
        memcpy(at_hits + (gsize)i * width,
               from +
                   width * nearest_of(&self->from->samples, self->from->point_position, &location->hits[i]),
               width * sizeof(double));
    location_fetch(location, at_hits, width, to);
}

/* A cell with a single point has no slope of its own, and takes it from its neighbours. */
static double *interpolate_at_hits(const Remap *self, int width, const double *from)
{
    const Space *space = self->from;
    const Location *location = self->points;
    g_autoptr(CellInterpolation) cells =
        space->points_per_cell == 1 ? cell_interpolation_new(space->domain, from, width) : NULL;
    double *at_hits = g_new0(double, (gsize)width * location->hit_count + 1);

    for (int i = 0; i < location->hit_count; i++) {
        const Hit *hit = &location->hits[i];
        double *values = at_hits + (gsize)i * width;

        space_recover(space, hit->cell, hit->position, from, width, values);
        if (cells)
            cell_interpolation_add_change(
                cells, hit->cell,
                vec_sub(hit->position,
                        space->point_position[nearest_of(&space->samples, space->point_position, hit)]),
                values);
    }
    return at_hits;
}

void remap_interpolated(const Remap *self, int width, const double *from, double *to)
{
    g_autofree double *at_hits = interpolate_at_hits(self, width, from);

    location_fetch(self->points, at_hits, width, to);
}

static int zone_count(const Domain *domain)
{
    int last = 0;

    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        last = MAX(last, domain->cell[cell].zone);
    return (int)parallel_max(last) + 1;
}

static int point_zone(const Space *space, int point)
{
    return space->domain->cell[space->point_cell[point]].zone;
}

/* The weighted mean over each zone. */
static double *zone_means(const Space *space, int zones, const double *values, const double *weights)
{
    double *sums = g_new0(double, 2 * (gsize)zones);

    for (int point = 0; point < space->points_per_cell * space->domain->size.owned_cells; point++) {
        const double weight = space->point_volume[point] * (weights ? weights[point] : 1.0);

        sums[point_zone(space, point)] += weight * values[point];
        sums[zones + point_zone(space, point)] += weight;
    }
    parallel_sum_each(sums, 2 * zones);
    for (int zone = 0; zone < zones; zone++)
        sums[zone] = sums[zones + zone] > 0.0 ? sums[zone] / sums[zones + zone] : 0.0;
    return sums;
}

/* What interpolation has lost is given back where it was least sure: in proportion to its change from the
 * nearest old point, and at most that much. So a region that is uniform stays so. Only a remainder is spread
 * evenly. */
void remap_conserved(const Remap *self, const double *from, const double *from_weights, double *to,
                     const double *to_weights)
{
    const int zones = zone_count(self->to->domain);
    g_autofree double *leeway = g_new0(double, self->to->point_count + 1);

    remap_interpolated(self, 1, from, to);
    remap_nearest(self, 1, from, leeway);
    for (int point = 0; point < self->to->point_count; point++)
        leeway[point] = fabs(to[point] - leeway[point]);

    g_autofree double *wanted = zone_means(self->from, zones, from, from_weights);
    g_autofree double *found = zone_means(self->to, zones, to, to_weights);
    g_autofree double *mean_leeway = zone_means(self->to, zones, leeway, to_weights);
    for (int point = 0; point < self->to->point_count; point++) {
        const int zone = point_zone(self->to, point);
        const double lost = wanted[zone] - found[zone];
        const double share = mean_leeway[zone] > 0.0 ? CLAMP(lost / mean_leeway[zone], -1.0, 1.0) : 0.0;

        to[point] += lost + share * (leeway[point] - mean_leeway[zone]);
    }
}
