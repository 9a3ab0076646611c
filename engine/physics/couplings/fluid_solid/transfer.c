#include "physics/couplings/fluid_solid/transfer.h"

#include "base/parallel.h"
#include "mesh/search/distance.h"
#include "physics/fluid/fluid.h"
#include "physics/solid/wetted.h"

typedef struct {
    int own, shared; /* a side or a point of this rank; its number in the interface */
} InterfaceIndex;

/* What one newton on a wet face adds to the traction at a surface point of the solid, 1/m^2. */
typedef struct {
    int face, surface_point;
    double weight;
} TractionWeight;

struct Transfer {
    Model *fluid, *solid;
    int dimension, point_count, face_count;
    GArray *sides, *points; /* Pair, of the fluid */
    GArray *traction_weights;
    GArray *places;       /* Place, of each donor on this rank */
    GArray *donor_points; /* int: the point of each */
    Tensor *weights;      /* of each, once the solid's supports are known */
};

static void broadcast(GArray *array)
{
    int count = (int)array->len;
    MPI_Datatype type;

    MPI_Bcast(&count, 1, MPI_INT, 0, PETSC_COMM_WORLD);
    g_array_set_size(array, count);
    MPI_Type_contiguous((int)g_array_get_element_size(array), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    MPI_Bcast(array->data, count, type, 0, PETSC_COMM_WORLD);
    MPI_Type_free(&type);
}

/* From a cell's number in the whole mesh to the owned cell, both plus 1. */
static GHashTable *index_cells(const Domain *domain)
{
    GHashTable *cells = g_hash_table_new(NULL, NULL);

    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        g_hash_table_insert(cells, GINT_TO_POINTER(domain->cell[cell].id + 1), GINT_TO_POINTER(cell + 1));
    return cells;
}

/* -1 if it is another rank's. */
static int find_side(const Model *model, GHashTable *cells, GlobalFace name)
{
    const int cell = GPOINTER_TO_INT(g_hash_table_lookup(cells, GINT_TO_POINTER(name.cell + 1))) - 1;
    int nearest = -1;

    if (cell < 0)
        return -1;
    for (int side = model->space->sides.faces.start[cell]; side < model->space->sides.faces.start[cell + 1];
         side++)
        if (nearest < 0 || vec_distance(space_side_centre(model->space, side), name.centre) <
                               vec_distance(space_side_centre(model->space, nearest), name.centre))
            nearest = side;
    return nearest;
}

static void lay_on_fluid(Transfer *self, const Interface *interface, bool moving)
{
    Model *model = self->fluid;
    const Mesh *mesh = model->domain->mesh;
    g_autoptr(GHashTable) cells = index_cells(model->domain);
    g_autofree int *sides = g_new0(int, self->face_count + 1);

    model->wetted = (Wetted){g_new0(bool, model->space->sides.owned + 1),
                             moving ? g_new0(Vec3, mesh->point_count + 1) : NULL};
    for (int face = 0; face < self->face_count; face++) {
        sides[face] = find_side(model, cells, g_array_index(interface->faces, GlobalFace, face));
        if (sides[face] < 0)
            continue;
        model->wetted.sides[sides[face]] = true;
        g_array_append_vals(self->sides, &(InterfaceIndex){sides[face], face}, 1);
    }
    for (guint i = 0; moving && i < interface->corners->len; i++) {
        const InterfaceCorner *corner = &g_array_index(interface->corners, InterfaceCorner, i);
        const int side = sides[corner->face];

        if (side < 0)
            continue;
        g_array_append_vals(
            self->points,
            &(InterfaceIndex){
                adjacency_row(&mesh->face_points, space_side_face(model->space, side))[corner->corner],
                corner->point},
            1);
    }
}

/* As the linear traction on the side that has the overlap's force and moment. */
static void distribute_overlap(Transfer *self, const FaceOverlap *overlap, int side)
{
    const Space *space = self->solid->space;
    const int first = space->surface_start[side];
    const int last = space->surface_start[side + 1];
    const Vec3 normal = vec_unit(space->domain->geometry->face_area[space_side_face(space, side)]);
    Tensor spread = {0};
    Vec3 centre = {0};
    Vec3 slope = {0};
    double area = 0.0;

    for (int q = first; q < last; q++)
        area += space_surface_area(space, q);
    for (int q = first; q < last; q++)
        centre = vec_add_scaled(centre, space_surface_area(space, q) / area, space->surface[q].position);
    for (int q = first; q < last; q++) {
        const Vec3 r = vec_sub(space->surface[q].position, centre);

        spread = tensor_add_scaled(spread, space_surface_area(space, q), tensor_outer(r, r));
    }
    if (last - first > 1) {
        const double size = tensor_trace(spread);

        spread = tensor_add_scaled(spread, size, tensor_outer(normal, normal));
        spread.at[2][2] += self->dimension == 2 ? size : 0.0;
        slope = tensor_apply(tensor_inverse(spread), vec_sub(overlap->centre, centre));
    }
    for (int q = first; q < last; q++) {
        const double weight = 1.0 / area + vec_dot(slope, vec_sub(space->surface[q].position, centre));

        g_array_append_vals(self->traction_weights,
                            &(TractionWeight){overlap->face, q, overlap->weight * weight}, 1);
    }
}

static void lay_on_solid(Transfer *self, const Interface *interface)
{
    Model *model = self->solid;
    g_autoptr(GHashTable) cells = index_cells(model->domain);

    model->wetted = (Wetted){g_new0(bool, model->space->sides.owned + 1),
                             .traction = g_new0(Vec3, space_surface_count(model->space) + 1)};
    for (guint i = 0; i < interface->overlaps->len; i++) {
        const FaceOverlap *overlap = &g_array_index(interface->overlaps, FaceOverlap, i);
        const int side = find_side(model, cells, overlap->solid);

        if (side < 0)
            continue;
        model->wetted.sides[side] = true;
        distribute_overlap(self, overlap, side);
    }
    for (guint i = 0; i < interface->donors->len; i++) {
        const PointDonor *donor = &g_array_index(interface->donors, PointDonor, i);
        const int side = find_side(model, cells, donor->solid);

        if (side < 0)
            continue;
        g_array_append_vals(self->places,
                            &(Place){model->space->sides.cell[side], side,
                                     g_array_index(interface->points, Vec3, donor->point)},
                            1);
        g_array_append_val(self->donor_points, donor->point);
    }
}

Transfer *transfer_new(Interface *interface, Model *fluid, Model *solid, bool moving)
{
    GArray *const arrays[] = {interface->points, interface->faces, interface->corners, interface->donors,
                              interface->overlaps};
    Transfer *self = g_new(Transfer, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        broadcast(arrays[i]);
    *self = (Transfer){fluid,
                       solid,
                       fluid->space->dimension,
                       (int)interface->points->len,
                       (int)interface->faces->len,
                       .sides = g_array_new(FALSE, FALSE, sizeof(InterfaceIndex)),
                       .points = g_array_new(FALSE, FALSE, sizeof(InterfaceIndex)),
                       .traction_weights = g_array_new(FALSE, FALSE, sizeof(TractionWeight)),
                       .places = g_array_new(FALSE, FALSE, sizeof(Place)),
                       .donor_points = g_array_new(FALSE, FALSE, sizeof(int))};
    lay_on_fluid(self, interface, moving);
    lay_on_solid(self, interface);
    return self;
}

void transfer_free(Transfer *self)
{
    g_array_unref(self->sides);
    g_array_unref(self->points);
    g_array_unref(self->traction_weights);
    g_array_unref(self->places);
    g_array_unref(self->donor_points);
    g_free(self->weights);
    g_free(self);
}

int transfer_size(const Transfer *self)
{
    return self->dimension * self->point_count;
}

void transfer_displace(const Transfer *self, const double *displacement)
{
    for (guint i = 0; i < self->points->len; i++) {
        const InterfaceIndex *point = &g_array_index(self->points, InterfaceIndex, i);

        memcpy(self->fluid->wetted.displacement[point->own].at,
               displacement + (gsize)self->dimension * point->shared, self->dimension * sizeof(double));
    }
}

void transfer_forces(const Transfer *self, const Physics *fluid)
{
    g_autofree Vec3 *forces = g_new0(Vec3, self->face_count);
    Vec3 *traction = self->solid->wetted.traction;

    for (guint i = 0; i < self->sides->len; i++) {
        const InterfaceIndex *side = &g_array_index(self->sides, InterfaceIndex, i);

        forces[side->shared] = fluid_side_force(fluid, side->own);
    }
    parallel_sum_each((double *)forces, 3 * self->face_count);
    memset(traction, 0, space_surface_count(self->solid->space) * sizeof(Vec3));
    for (guint i = 0; i < self->traction_weights->len; i++) {
        const TractionWeight *entry = &g_array_index(self->traction_weights, TractionWeight, i);

        traction[entry->surface_point] =
            vec_add_scaled(traction[entry->surface_point], entry->weight, forces[entry->face]);
    }
}

/* A point takes the mean of its donors, but in a direction that some of them hold, the mean of those. */
static void weigh_donors(Transfer *self, const Physics *solid)
{
    const double held_weight = 1e6;
    g_autofree Tensor *sums = g_new0(Tensor, self->point_count);

    self->weights = g_new0(Tensor, self->places->len + 1);
    for (guint i = 0; i < self->places->len; i++) {
        Tensor *sum = &sums[g_array_index(self->donor_points, int, i)];

        self->weights[i] =
            tensor_add_scaled(tensor_spherical(1.0), held_weight,
                              solid_held_on(solid, g_array_index(self->places, Place, i).side));
        *sum = tensor_add_scaled(*sum, 1.0, self->weights[i]);
    }
    parallel_sum_each((double *)sums, 9 * self->point_count);
    for (guint i = 0; i < self->places->len; i++)
        self->weights[i] =
            tensor_product(tensor_inverse(sums[g_array_index(self->donor_points, int, i)]), self->weights[i]);
}

void transfer_read_displacement(Transfer *self, Physics *solid, double *displacement)
{
    g_autofree Vec3 *values = g_new0(Vec3, self->places->len + 1);

    if (!self->weights)
        weigh_donors(self, solid);
    solid_surface_displacements(solid, (const Place *)self->places->data, (int)self->places->len, values);
    memset(displacement, 0, transfer_size(self) * sizeof(double));
    for (guint i = 0; i < self->places->len; i++) {
        const Vec3 part = tensor_apply(self->weights[i], values[i]);

        for (int k = 0; k < self->dimension; k++)
            displacement[self->dimension * g_array_index(self->donor_points, int, i) + k] += part.at[k];
    }
    parallel_sum_each(displacement, transfer_size(self));
}
