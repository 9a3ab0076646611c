#include "base/parallel.h"
#include "physics/fluid/turbulence/turbulence_private.h"
#include "physics/fluid/turbulence/wall_distance.h"

static const TurbulenceModel *const models[] = {&k_omega_sst_model, &k_epsilon_model};

static const double usual_intensity = 0.05;
static const double usual_viscosity_ratio = 10.0;

Turbulence *turbulence_new(const Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    Turbulence *self = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
        if (!g_str_equal(section_text(fluid->section, "turbulence"), models[i]->name))
            continue;
        self = g_new0(Turbulence, 1);
        self->model = models[i];
        self->near_wall = g_new0(NearWall, fv->cell_count + 1);
        self->wall_faces = g_new0(WallFace, fv->local_cells + 1);
        self->quantities = g_malloc0_n(fv->local_cells + 1, sizeof *self->quantities);
        for (int q = 0; q < 2; q++)
            self->matrices[q] = fv_matrix_new(fv, FV_MATRIX_TRANSPORT, 1, false, "turbulence_");
    }
    return self;
}

void turbulence_free(Turbulence *self)
{
    fv_matrix_free(self->matrices[0]);
    fv_matrix_free(self->matrices[1]);
    g_free(self->near_wall);
    g_free(self->wall_faces);
    g_free(self->quantities);
    g_free(self);
}

const char *turbulence_scale_name(const Turbulence *self)
{
    return self->model->scale_name;
}

void turbulence_measure(Fluid *fluid)
{
    g_autofree double *distances = g_new0(double, fluid->fv->cell_count + 1);

    wall_distances(fluid->fv, distances);
    for (int cell = 0; cell < fluid->fv->cell_count; cell++)
        fluid->turbulence->near_wall[cell].distance = distances[cell];
}

/* Far too little to be felt, m^2/s^2. */
static double least_energy(const Fluid *fluid)
{
    return pow(1e-3 * fluid->viscosity / domain_length(fluid->fv->domain), 2.0);
}

/* k = 3/2 (I U)^2, and nu_t = C_mu^1/4 sqrt(k) l. */
static void stream_values(const Fluid *fluid, const FlowBoundary *inlet, double speed, double *values)
{
    const double intensity =
        inlet->turbulence_intensity > 0.0 ? inlet->turbulence_intensity : usual_intensity;
    const double k = MAX(1.5 * pow(intensity * speed, 2.0), least_energy(fluid));

    values[0] = k;
    values[1] = fluid->turbulence->model->scale_of(k, inlet->turbulence_length > 0.0
                                                          ? sqrt(sqrt(C_MU) * k) * inlet->turbulence_length
                                                          : usual_viscosity_ratio * fluid->viscosity);
}

/* False where the side takes the values of its cell. */
static bool inflow_values(const Fluid *fluid, int index, double *values)
{
    const BoundaryFace *side = &fluid->fv->sides[index];
    const FlowBoundary *boundary = &fluid->boundary[index];
    const double relative_flux = fluid_relative_flux(fluid, fluid->fv->internal_count + index);
    const bool specified = boundary->turbulence_intensity > 0.0 || boundary->turbulence_length > 0.0;

    if (relative_flux >= 0.0 || !(side->kind == SIDE_INLET || (side->kind == SIDE_OPEN && specified)))
        return false;
    stream_values(fluid, boundary,
                  side->kind == SIDE_INLET ? vec_norm(boundary->velocity) : -relative_flux / side->size,
                  values);
    return true;
}

void turbulence_start(Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    double sums[3] = {0}; /* of the flux times each quantity, and of the flux */
    double speed = fluid->reference_speed;
    double values[2];

    turbulence_measure(fluid);
    for (int i = 0; i < fv->side_count; i++) {
        const FlowBoundary *boundary = &fluid->boundary[i];

        if (fv->sides[i].kind != SIDE_INLET || boundary->flux >= 0.0)
            continue;
        stream_values(fluid, boundary, vec_norm(boundary->velocity), values);
        for (int q = 0; q < 3; q++)
            sums[q] -= boundary->flux * (q < 2 ? values[q] : 1.0);
    }
    parallel_sum_each(sums, 3);
    for (int cell = 0; cell < fv->cell_count; cell++)
        speed = MAX(speed, vec_norm(fluid->now.cells[cell].u));
    stream_values(fluid, &(FlowBoundary){0}, parallel_max(speed), values);
    for (int cell = 0; cell < fv->cell_count; cell++)
        for (int q = 0; q < 2; q++)
            fluid->now.cells[cell].turbulence[q] = sums[2] > 0.0 ? sums[q] / sums[2] : values[q];
}

/* Beside a wall the fitted gradient is far from the true one, and the law of the wall takes its place. */
static TurbulentPoint point_of(const Fluid *fluid, int cell)
{
    const NearWall *near_wall = &fluid->turbulence->near_wall[cell];
    const FlowCell *state = &fluid->now.cells[cell];
    const double eddy_viscosity = fluid->derived[cell].eddy_viscosity;
    Tensor rate = tensor_symmetric(fluid->derived[cell].grad_u);

    if (fluid->fv->space->axisymmetric)
        rate.at[2][2] = state->u.x / fluid->fv->centre[cell].x;

    const double wall_weight = near_wall->wall_weight;
    const double fitted = G_SQRT2 * tensor_norm(rate);
    return (TurbulentPoint){state->turbulence[0],
                            state->turbulence[1],
                            fluid->viscosity,
                            wall_weight * near_wall->wall.strain + (1.0 - wall_weight) * fitted,
                            near_wall->distance,
                            eddy_viscosity,
                            wall_weight * near_wall->wall.production +
                                (1.0 - wall_weight) * eddy_viscosity * fitted * fitted};
}

void turbulence_derive(Fluid *fluid)
{
    for (int cell = 0; cell < fluid->fv->cell_count; cell++) {
        const TurbulentPoint point = point_of(fluid, cell);

        fluid->derived[cell].eddy_viscosity = fluid->turbulence->model->eddy_viscosity(&point);
    }
}

static void find_quantities(Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    const FlowCell *cells = fluid->now.cells;
    Transported(*quantities)[2] = fluid->turbulence->quantities;

    for (int cell = 0; cell < fv->cell_count; cell++) {
        TurbulentPoint point = point_of(fluid, cell);

        for (int q = 0; q < 2; q++) {
            Vec3 gradient = {0};

            for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++)
                gradient = vec_add_scaled(
                    gradient, cells[fv->stencil.item[k]].turbulence[q] - cells[cell].turbulence[q],
                    fv->velocity_weights[k]);
            quantities[cell][q].gradient = gradient;
        }
        point.cross_gradient = vec_dot(quantities[cell][0].gradient, quantities[cell][1].gradient);
        fluid->turbulence->model->transport(&point, &quantities[cell][0].transport,
                                            &quantities[cell][1].transport);
    }
    halo_update(fv->domain->facing_halo, quantities, 2 * sizeof(Transported) / sizeof(double));
}

/* The slope at the face, over that of the straight line, if 1 / sqrt(value) is what is linear. */
static double steep_slope(const InternalFace *face, double first, double second)
{
    const double a = 1.0 / sqrt(first);
    const double b = 1.0 / sqrt(second);
    const double between = face_interpolate(face, a, b);

    return 2.0 * a * a * b * b / (between * between * between * (a + b));
}

/* Convection is limited after van Albada. Neither it nor the oblique part of diffusion may drain a cell by
 * more than in proportion to its value, so that the quantity stays positive. */
static void add_link(const Fluid *fluid, int q, int index)
{
    const InternalFace *face = &fluid->fv->internal_faces[index];
    const Transported *owner = &fluid->turbulence->quantities[face->owner][q];
    const Transported *neighbour = &fluid->turbulence->quantities[face->neighbour][q];
    FvMatrix *matrix = fluid->turbulence->matrices[q];
    const double first = fluid->now.cells[face->owner].turbulence[q];
    const double second = fluid->now.cells[face->neighbour].turbulence[q];
    const double relative_flux = fluid_relative_flux(fluid, index);

    const double across = second - first;
    const double fitted =
        2.0 * vec_dot((relative_flux > 0.0 ? owner : neighbour)->gradient, face->delta) - across;
    const double behind = relative_flux > 0.0 ? MIN(fitted, first) : MAX(fitted, -second);
    const double slope = across * behind > 0.0
                             ? across * behind * (across + behind) / (across * across + behind * behind)
                             : 0.0;
    const double carried = relative_flux > 0.0 ? first + MIN(1.0 - face->weight, 0.5) * slope
                                               : second - MIN(face->weight, 0.5) * slope;

    const double diffusivity =
        face_interpolate(face, owner->transport.diffusivity, neighbour->transport.diffusivity) *
        (q == 1 && fluid->turbulence->model->steep_scale ? MIN(steep_slope(face, first, second), 2.0) : 1.0);
    const double non_orthogonal = vec_dot(face_interpolate_vector(face, owner->gradient, neighbour->gradient),
                                          vec_add_scaled(face->area, -face->conductance, face->delta));
    const double diffused =
        diffusivity * (face->conductance * across + CLAMP(non_orthogonal, -0.5 * face->conductance * first,
                                                          0.5 * face->conductance * second));

    matrix->right_side[face->owner] += diffused - relative_flux * (carried - first);
    matrix->right_side[face->neighbour] -= diffused - relative_flux * (carried - second);
    matrix->upper[index] = MIN(relative_flux, 0.0) - diffusivity * face->conductance;
    matrix->lower[index] = MIN(-relative_flux, 0.0) - diffusivity * face->conductance;
    matrix->diagonal[face->owner] -= matrix->upper[index];
    matrix->diagonal[face->neighbour] -= matrix->lower[index];
}

static void add_inflows(const Fluid *fluid)
{
    for (int i = 0; i < fluid->fv->side_count; i++) {
        const int cell = fluid->fv->sides[i].cell;
        const double entering = -fluid_relative_flux(fluid, fluid->fv->internal_count + i);
        double values[2];

        if (!inflow_values(fluid, i, values))
            continue;
        for (int q = 0; q < 2; q++) {
            FvMatrix *matrix = fluid->turbulence->matrices[q];

            matrix->diagonal[cell] += entering;
            matrix->right_side[cell] += entering * (values[q] - fluid->now.cells[cell].turbulence[q]);
        }
    }
}

/* Returns the size of the cell's terms. A steady pass is damped by the rates of the sources and the flow. */
static double add_sources(const Fluid *fluid, int q, int cell)
{
    const TransportTerms *transport = &fluid->turbulence->quantities[cell][q].transport;
    FvMatrix *matrix = fluid->turbulence->matrices[q];
    const double volume = fluid->fv->volume[cell];
    const double value = fluid->now.cells[cell].turbulence[q];
    const double old = fluid->old.cells[cell].turbulence[q];
    const double size = fabs(matrix->right_side[cell]) + volume * (transport->gain + transport->loss);
    /* BDF2 would ask for a negative value after a steep fall. */
    const double older = MIN(fluid->older.cells[cell].turbulence[q], 2.0 * old);
    const double change = fluid->rate.old * fluid->old_volume[cell] * (old - value) +
                          fluid->rate.older * fluid->older_volume[cell] * (older - value);
    const double damping =
        transport->gain / value + (fluid->rate.now > 0.0 ? 0.0 : 0.05 * fluid->derived[cell].convection_rate);

    matrix->right_side[cell] += volume * (transport->gain - transport->loss) - change;
    matrix->diagonal[cell] += volume * (fluid->rate.now + transport->stiffness + damping);
    return size + fabs(change);
}

/* The law of the wall sets the scale in the cells beside it. */
static void hold_wall_cells(const Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    const NearWall *near_wall = fluid->turbulence->near_wall;
    FvMatrix *matrix = fluid->turbulence->matrices[1];

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        if (face->owner < fv->cell_count)
            matrix->upper[i] *= 1.0 - near_wall[face->owner].wall_weight;
        if (face->neighbour < fv->cell_count)
            matrix->lower[i] *= 1.0 - near_wall[face->neighbour].wall_weight;
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        const double wall_weight = near_wall[cell].wall_weight;
        const double shortfall = near_wall[cell].wall.scale - fluid->now.cells[cell].turbulence[1];

        matrix->right_side[cell] =
            (1.0 - wall_weight) * matrix->right_side[cell] + wall_weight * matrix->diagonal[cell] * shortfall;
    }
}

/* The quantities span many decades, so each cell's equation is taken relative to its own value; for k, to no
 * less than what would give a thousandth of the fluid's viscosity. */
double turbulence_imbalance(Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    Turbulence *self = fluid->turbulence;
    g_autofree double *sizes = g_new0(double, fv->cell_count + 1);
    double sums[4] = {0};

    find_quantities(fluid);
    for (int q = 0; q < 2; q++) {
        fv_matrix_clear(self->matrices[q]);
        memset(self->matrices[q]->right_side, 0, fv->local_cells * sizeof(double));
        for (int i = 0; i < fv->internal_count; i++)
            add_link(fluid, q, i);
    }
    add_inflows(fluid);
    for (int q = 0; q < 2; q++) {
        for (int cell = 0; cell < fv->cell_count; cell++)
            sizes[cell] = add_sources(fluid, q, cell);
        if (q == 1)
            hold_wall_cells(fluid);
        for (int cell = 0; cell < fv->cell_count; cell++) {
            const double eddy_viscosity = fluid->derived[cell].eddy_viscosity;
            const double weight = eddy_viscosity / ((eddy_viscosity + 1e-3 * fluid->viscosity) *
                                                    fluid->now.cells[cell].turbulence[q]);

            sums[q] += weight * fabs(self->matrices[q]->right_side[cell]);
            sums[2 + q] +=
                weight * sizes[cell] + fv->volume[cell] * 1e-3 * tensor_norm(fluid->derived[cell].grad_u);
        }
    }
    parallel_sum_each(sums, 4);
    return sums[0] + sums[1] == 0.0 ? 0.0
                                    : 0.5 * (sums[0] / (sums[0] + sums[2]) + sums[1] / (sums[1] + sums[3]));
}

/* Rows are scaled so that their residuals are relative changes. */
static void scale_rows(const Fluid *fluid, int q)
{
    const FvMesh *fv = fluid->fv;
    const FlowCell *cells = fluid->now.cells;
    FvMatrix *matrix = fluid->turbulence->matrices[q];

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        matrix->upper[i] /= matrix->diagonal[face->owner] * cells[face->owner].turbulence[q];
        matrix->lower[i] /= matrix->diagonal[face->neighbour] * cells[face->neighbour].turbulence[q];
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        matrix->right_side[cell] /= matrix->diagonal[cell] * cells[cell].turbulence[q];
        matrix->diagonal[cell] = 1.0 / cells[cell].turbulence[q];
    }
}

bool turbulence_correct(Fluid *fluid)
{
    const double steepest_fall = 0.2;

    for (int q = 0; q < 2; q++) {
        FvMatrix *matrix = fluid->turbulence->matrices[q];
        const double least = q == 0 ? 1e-6 * least_energy(fluid) : 0.0;

        scale_rows(fluid, q);
        if (!fv_matrix_assemble(matrix))
            return false;
        fv_matrix_solve(matrix, 1e-2);
        for (int cell = 0; cell < fluid->fv->cell_count; cell++) {
            double *value = &fluid->now.cells[cell].turbulence[q];

            *value = MAX(*value + matrix->solution[cell], MAX(steepest_fall * *value, least));
        }
    }
    return true;
}
