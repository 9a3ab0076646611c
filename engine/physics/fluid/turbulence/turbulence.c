#include "physics/fluid/turbulence/turbulence.h"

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
        self->flux = g_new0(double, fluid_face_count(fluid) + 1);
        self->equations[0] = scalar_transport_new(fv, SCALAR_POSITIVE, "turbulence_");
        self->equations[1] = scalar_transport_new(
            fv, SCALAR_POSITIVE | (self->model->steep_scale ? SCALAR_INVERSE_SQUARE : 0), "turbulence_");
    }
    return self;
}

void turbulence_free(Turbulence *self)
{
    scalar_transport_free(self->equations[0]);
    scalar_transport_free(self->equations[1]);
    g_free(self->near_wall);
    g_free(self->wall_faces);
    g_free(self->flux);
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
    const double wall_weight = near_wall->wall_weight;
    const double fitted = cell_shear_rate(fluid, cell);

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

/* The law of the wall fixes the scale in the cells beside it. A steady iteration is damped by the flow's
 * rate. */
static void set_values(const Fluid *fluid, int q)
{
    const double steady_damping = 0.05;
    const NearWall *near_wall = fluid->turbulence->near_wall;
    ScalarTransport *equation = fluid->turbulence->equations[q];

    for (int cell = 0; cell < fluid->fv->local_cells; cell++)
        equation->value[cell] = fluid->now.cells[cell].turbulence[q];
    for (int cell = 0; cell < fluid->fv->cell_count; cell++)
        equation->cells[cell] = (ScalarCell){
            .old = fluid->old.cells[cell].turbulence[q],
            .older = fluid->older.cells[cell].turbulence[q],
            .damping = fluid->rate.now > 0.0 ? 0.0 : steady_damping * fluid->derived[cell].convection_rate,
            .fixed_value = near_wall[cell].wall.scale,
            .fixed_weight = q == 1 ? near_wall[cell].wall_weight : 0.0,
        };
}

static void set_sides(const Fluid *fluid)
{
    for (int i = 0; i < fluid->fv->side_count; i++) {
        double values[2] = {0};
        const ScalarSideKind kind = inflow_values(fluid, i, values) ? SCALAR_INFLOW : SCALAR_ZERO_GRADIENT;

        for (int q = 0; q < 2; q++)
            fluid->turbulence->equations[q]->sides[i] = (ScalarSide){kind, values[q]};
    }
}

static void set_terms(const Fluid *fluid)
{
    ScalarCoefficients *of_k = fluid->turbulence->equations[0]->coefficients;
    ScalarCoefficients *of_scale = fluid->turbulence->equations[1]->coefficients;

    for (int cell = 0; cell < fluid->fv->cell_count; cell++) {
        TurbulentPoint point = point_of(fluid, cell);

        point.cross_gradient = vec_dot(of_k[cell].gradient, of_scale[cell].gradient);
        fluid->turbulence->model->transport(&point, &of_k[cell].terms, &of_scale[cell].terms);
    }
}

/* The quantities span many decades, so each cell's equation is taken relative to its own value; for k, to no
 * less than what would give a thousandth of the fluid's viscosity. */
double turbulence_residual(Fluid *fluid)
{
    const FvMesh *fv = fluid->fv;
    Turbulence *self = fluid->turbulence;
    const ScalarFlow flow = {self->flux, fluid->rate, fluid->old_volume, fluid->older_volume};
    double sums[4] = {0};

    for (int face = 0; face < fluid_face_count(fluid); face++)
        self->flux[face] = fluid_relative_flux(fluid, face);
    set_sides(fluid);
    for (int q = 0; q < 2; q++) {
        set_values(fluid, q);
        scalar_transport_find_gradients(self->equations[q]);
    }
    set_terms(fluid);
    for (int q = 0; q < 2; q++) {
        scalar_transport_linearise(self->equations[q], &flow);
        for (int cell = 0; cell < fv->cell_count; cell++) {
            const double eddy_viscosity = fluid->derived[cell].eddy_viscosity;
            const double weight = eddy_viscosity / ((eddy_viscosity + 1e-3 * fluid->viscosity) *
                                                    fluid->now.cells[cell].turbulence[q]);

            sums[q] += weight * fabs(self->equations[q]->matrix->right_side[cell]);
            sums[2 + q] += weight * self->equations[q]->cells[cell].term_size +
                           fv->volume[cell] * 1e-3 * tensor_norm(fluid->derived[cell].grad_u);
        }
    }
    parallel_sum_each(sums, 4);
    return sums[0] + sums[1] == 0.0 ? 0.0
                                    : 0.5 * (sums[0] / (sums[0] + sums[2]) + sums[1] / (sums[1] + sums[3]));
}

bool turbulence_correct(Fluid *fluid)
{
    for (int q = 0; q < 2; q++) {
        ScalarTransport *equation = fluid->turbulence->equations[q];
        const double least = q == 0 ? 1e-6 * least_energy(fluid) : 0.0;

        if (!scalar_transport_correct(equation, 1e-2))
            return false;
        for (int cell = 0; cell < fluid->fv->cell_count; cell++)
            fluid->now.cells[cell].turbulence[q] = MAX(equation->value[cell], least);
    }
    return true;
}
