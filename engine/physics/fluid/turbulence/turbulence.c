#include "base/parallel.h"
#include "physics/fluid/turbulence/turbulence_private.h"
#include "physics/fluid/turbulence/wall_distance.h"

static const TurbulenceModel *const models[] = {&k_omega_sst_model, &k_epsilon_model};

static const double usual_intensity = 0.05;
static const double usual_viscosity_ratio = 10.0;

Turbulence *turbulence_new(const Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    Turbulence *self = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
        if (!g_str_equal(section_text(fluid->section, "turbulence"), models[i]->name))
            continue;
        self = g_new0(Turbulence, 1);
        self->model = models[i];
        self->surroundings = g_new0(Surroundings, grid->cell_count + 1);
        self->footings = g_new0(Footing, grid->local_cells + 1);
        self->quantities = g_malloc0_n(grid->local_cells + 1, sizeof *self->quantities);
        for (int q = 0; q < 2; q++)
            self->systems[q] = system_new(grid, SYSTEM_TRANSPORT, 1, false, "turbulence_");
    }
    return self;
}

void turbulence_free(Turbulence *self)
{
    system_free(self->systems[0]);
    system_free(self->systems[1]);
    g_free(self->surroundings);
    g_free(self->footings);
    g_free(self->quantities);
    g_free(self);
}

const char *turbulence_scale_name(const Turbulence *self)
{
    return self->model->scale_name;
}

void turbulence_measure(Fluid *fluid)
{
    g_autofree double *distances = g_new0(double, fluid->grid->cell_count + 1);

    wall_distances(fluid->grid, distances);
    for (int cell = 0; cell < fluid->grid->cell_count; cell++)
        fluid->turbulence->surroundings[cell].distance = distances[cell];
}

/* Far too little to be felt, m^2/s^2. */
static double least_energy(const Fluid *fluid)
{
    return pow(1e-3 * fluid->viscosity / domain_length(fluid->grid->domain), 2.0);
}

/* k = 3/2 (I U)^2, and nu_t = C_mu^1/4 sqrt(k) l. The section may be NULL. */
static void stream_values(const Fluid *fluid, const Section *section, double speed, double *values)
{
    const double intensity = section && section_has(section, "turbulence-intensity")
                                 ? section_number(section, "turbulence-intensity")
                                 : usual_intensity;
    const double k = MAX(1.5 * pow(intensity * speed, 2.0), least_energy(fluid));

    values[0] = k;
    values[1] = fluid->turbulence->model->scale_of(k, section && section_has(section, "turbulence-length")
                                                          ? sqrt(sqrt(C_MU) * k) *
                                                                section_number(section, "turbulence-length")
                                                          : usual_viscosity_ratio * fluid->viscosity);
}

/* False where the side takes the values of its cell. */
static bool inflow_values(const Fluid *fluid, int index, double *values)
{
    const Side *side = &fluid->grid->sides[index];
    const Section *section = fluid->conditions[index].section;
    const double passing = fluid_passing(fluid, fluid->grid->link_count + index);

    if (passing >= 0.0 || !(side->kind == SIDE_INLET ||
                            (side->kind == SIDE_OPEN && (section_has(section, "turbulence-intensity") ||
                                                         section_has(section, "turbulence-length")))))
        return false;
    stream_values(fluid, section,
                  side->kind == SIDE_INLET ? vec_norm(fluid->conditions[index].velocity)
                                           : -passing / side->size,
                  values);
    return true;
}

void turbulence_start(Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    double sums[3] = {0}; /* of the flux times each quantity, and of the flux */
    double speed = fluid->drive;
    double values[2];

    turbulence_measure(fluid);
    for (int i = 0; i < grid->side_count; i++) {
        const FlowBoundary *condition = &fluid->conditions[i];

        if (grid->sides[i].kind != SIDE_INLET || condition->flux >= 0.0)
            continue;
        stream_values(fluid, condition->section, vec_norm(condition->velocity), values);
        for (int q = 0; q < 3; q++)
            sums[q] -= condition->flux * (q < 2 ? values[q] : 1.0);
    }
    parallel_sum_each(sums, 3);
    for (int cell = 0; cell < grid->cell_count; cell++)
        speed = MAX(speed, vec_norm(fluid->now.cells[cell].u));
    stream_values(fluid, NULL, parallel_max(speed), values);
    for (int cell = 0; cell < grid->cell_count; cell++)
        for (int q = 0; q < 2; q++)
            fluid->now.cells[cell].turbulence[q] = sums[2] > 0.0 ? sums[q] / sums[2] : values[q];
}

/* Beside a wall the fitted gradient is far from the true one, and the law of the wall takes its place. */
static TurbulentPoint point_of(const Fluid *fluid, int cell)
{
    const Surroundings *surroundings = &fluid->turbulence->surroundings[cell];
    const CellState *state = &fluid->now.cells[cell];
    const double eddy_viscosity = fluid->derived[cell].eddy_viscosity;
    Tensor rate = tensor_symmetric(fluid->derived[cell].grad_u);

    if (fluid->grid->space->axisymmetric)
        rate.at[2][2] = state->u.x / fluid->grid->centre[cell].x;

    const double sway = surroundings->sway;
    const double fitted = G_SQRT2 * tensor_norm(rate);
    return (TurbulentPoint){state->turbulence[0],
                            state->turbulence[1],
                            fluid->viscosity,
                            sway * surroundings->wall.strain + (1.0 - sway) * fitted,
                            surroundings->distance,
                            eddy_viscosity,
                            sway * surroundings->wall.production +
                                (1.0 - sway) * eddy_viscosity * fitted * fitted};
}

void turbulence_derive(Fluid *fluid)
{
    for (int cell = 0; cell < fluid->grid->cell_count; cell++) {
        const TurbulentPoint point = point_of(fluid, cell);

        fluid->derived[cell].eddy_viscosity = fluid->turbulence->model->eddy_viscosity(&point);
    }
}

static void find_quantities(Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    const CellState *cells = fluid->now.cells;
    Transported(*quantities)[2] = fluid->turbulence->quantities;

    for (int cell = 0; cell < grid->cell_count; cell++) {
        TurbulentPoint point = point_of(fluid, cell);

        for (int q = 0; q < 2; q++) {
            Vec3 gradient = {0};

            for (int k = grid->stencil.start[cell]; k < grid->stencil.start[cell + 1]; k++)
                gradient = vec_add_scaled(
                    gradient, cells[grid->stencil.item[k]].turbulence[q] - cells[cell].turbulence[q],
                    grid->velocity_weights[k]);
            quantities[cell][q].gradient = gradient;
        }
        point.cross_gradient = vec_dot(quantities[cell][0].gradient, quantities[cell][1].gradient);
        fluid->turbulence->model->transport(&point, &quantities[cell][0].transport,
                                            &quantities[cell][1].transport);
    }
    halo_update(grid->domain->facing_halo, quantities, 2 * sizeof(Transported) / sizeof(double));
}

/* The slope at the face, over that of the straight line, if 1 / sqrt(value) is what is linear. */
static double steep_slope(const Link *link, double first, double second)
{
    const double a = 1.0 / sqrt(first);
    const double b = 1.0 / sqrt(second);
    const double between = link_mix(link, a, b);

    return 2.0 * a * a * b * b / (between * between * between * (a + b));
}

/* Convection is limited after van Albada. Neither it nor the oblique part of diffusion may drain a cell by
 * more than in proportion to its value, so that the quantity stays positive. */
static void add_link(const Fluid *fluid, int q, int index)
{
    const Link *link = &fluid->grid->links[index];
    const Transported *owner = &fluid->turbulence->quantities[link->owner][q];
    const Transported *neighbour = &fluid->turbulence->quantities[link->neighbour][q];
    System *system = fluid->turbulence->systems[q];
    const double first = fluid->now.cells[link->owner].turbulence[q];
    const double second = fluid->now.cells[link->neighbour].turbulence[q];
    const double passing = fluid_passing(fluid, index);

    const double across = second - first;
    const double fitted = 2.0 * vec_dot((passing > 0.0 ? owner : neighbour)->gradient, link->delta) - across;
    const double behind = passing > 0.0 ? MIN(fitted, first) : MAX(fitted, -second);
    const double slope = across * behind > 0.0
                             ? across * behind * (across + behind) / (across * across + behind * behind)
                             : 0.0;
    const double carried =
        passing > 0.0 ? first + MIN(1.0 - link->share, 0.5) * slope : second - MIN(link->share, 0.5) * slope;

    const double diffusivity =
        link_mix(link, owner->transport.diffusivity, neighbour->transport.diffusivity) *
        (q == 1 && fluid->turbulence->model->steep_scale ? MIN(steep_slope(link, first, second), 2.0) : 1.0);
    const double oblique = vec_dot(link_mix_vectors(link, owner->gradient, neighbour->gradient),
                                   vec_add_scaled(link->area, -link->conductance, link->delta));
    const double diffused =
        diffusivity * (link->conductance * across +
                       CLAMP(oblique, -0.5 * link->conductance * first, 0.5 * link->conductance * second));

    system->right_side[link->owner] += diffused - passing * (carried - first);
    system->right_side[link->neighbour] -= diffused - passing * (carried - second);
    system->upper[index] = MIN(passing, 0.0) - diffusivity * link->conductance;
    system->lower[index] = MIN(-passing, 0.0) - diffusivity * link->conductance;
    system->diagonal[link->owner] -= system->upper[index];
    system->diagonal[link->neighbour] -= system->lower[index];
}

static void add_inflows(const Fluid *fluid)
{
    for (int i = 0; i < fluid->grid->side_count; i++) {
        const int cell = fluid->grid->sides[i].cell;
        const double entering = -fluid_passing(fluid, fluid->grid->link_count + i);
        double values[2];

        if (!inflow_values(fluid, i, values))
            continue;
        for (int q = 0; q < 2; q++) {
            System *system = fluid->turbulence->systems[q];

            system->diagonal[cell] += entering;
            system->right_side[cell] += entering * (values[q] - fluid->now.cells[cell].turbulence[q]);
        }
    }
}

/* Returns the size of the cell's terms. A steady pass is damped by the rates of the sources and the flow. */
static double add_sources(const Fluid *fluid, int q, int cell)
{
    const Transport *transport = &fluid->turbulence->quantities[cell][q].transport;
    System *system = fluid->turbulence->systems[q];
    const double volume = fluid->grid->volume[cell];
    const double value = fluid->now.cells[cell].turbulence[q];
    const double old = fluid->old.cells[cell].turbulence[q];
    const double size = fabs(system->right_side[cell]) + volume * (transport->gain + transport->loss);
    /* BDF2 would ask for a negative value after a steep fall. */
    const double older = MIN(fluid->older.cells[cell].turbulence[q], 2.0 * old);
    const double change = fluid->rate.old * fluid->old_volume[cell] * (old - value) +
                          fluid->rate.older * fluid->older_volume[cell] * (older - value);
    const double damping =
        transport->gain / value + (fluid->rate.now > 0.0 ? 0.0 : 0.05 * fluid->derived[cell].sweep_rate);

    system->right_side[cell] += volume * (transport->gain - transport->loss) - change;
    system->diagonal[cell] += volume * (fluid->rate.now + transport->stiffness + damping);
    return size + fabs(change);
}

/* The law of the wall sets the scale in the cells beside it. */
static void hold_wall_cells(const Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    const Surroundings *surroundings = fluid->turbulence->surroundings;
    System *system = fluid->turbulence->systems[1];

    for (int i = 0; i < grid->link_count; i++) {
        const Link *link = &grid->links[i];

        if (link->owner < grid->cell_count)
            system->upper[i] *= 1.0 - surroundings[link->owner].sway;
        if (link->neighbour < grid->cell_count)
            system->lower[i] *= 1.0 - surroundings[link->neighbour].sway;
    }
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const double sway = surroundings[cell].sway;
        const double shortfall = surroundings[cell].wall.scale - fluid->now.cells[cell].turbulence[1];

        system->right_side[cell] =
            (1.0 - sway) * system->right_side[cell] + sway * system->diagonal[cell] * shortfall;
    }
}

/* The quantities span many decades, so each cell's equation is taken relative to its own value; for k, to no
 * less than what would give a thousandth of the fluid's viscosity. */
double turbulence_imbalance(Fluid *fluid)
{
    const Grid *grid = fluid->grid;
    Turbulence *self = fluid->turbulence;
    g_autofree double *sizes = g_new0(double, grid->cell_count + 1);
    double sums[4] = {0};

    find_quantities(fluid);
    for (int q = 0; q < 2; q++) {
        system_clear(self->systems[q]);
        memset(self->systems[q]->right_side, 0, grid->local_cells * sizeof(double));
        for (int i = 0; i < grid->link_count; i++)
            add_link(fluid, q, i);
    }
    add_inflows(fluid);
    for (int q = 0; q < 2; q++) {
        for (int cell = 0; cell < grid->cell_count; cell++)
            sizes[cell] = add_sources(fluid, q, cell);
        if (q == 1)
            hold_wall_cells(fluid);
        for (int cell = 0; cell < grid->cell_count; cell++) {
            const double eddy_viscosity = fluid->derived[cell].eddy_viscosity;
            const double weight = eddy_viscosity / ((eddy_viscosity + 1e-3 * fluid->viscosity) *
                                                    fluid->now.cells[cell].turbulence[q]);

            sums[q] += weight * fabs(self->systems[q]->right_side[cell]);
            sums[2 + q] +=
                weight * sizes[cell] + grid->volume[cell] * 1e-3 * tensor_norm(fluid->derived[cell].grad_u);
        }
    }
    parallel_sum_each(sums, 4);
    return sums[0] + sums[1] == 0.0 ? 0.0
                                    : 0.5 * (sums[0] / (sums[0] + sums[2]) + sums[1] / (sums[1] + sums[3]));
}

/* Rows are scaled so that their residuals are relative changes. */
static void scale_rows(const Fluid *fluid, int q)
{
    const Grid *grid = fluid->grid;
    const CellState *cells = fluid->now.cells;
    System *system = fluid->turbulence->systems[q];

    for (int i = 0; i < grid->link_count; i++) {
        const Link *link = &grid->links[i];

        system->upper[i] /= system->diagonal[link->owner] * cells[link->owner].turbulence[q];
        system->lower[i] /= system->diagonal[link->neighbour] * cells[link->neighbour].turbulence[q];
    }
    for (int cell = 0; cell < grid->cell_count; cell++) {
        system->right_side[cell] /= system->diagonal[cell] * cells[cell].turbulence[q];
        system->diagonal[cell] = 1.0 / cells[cell].turbulence[q];
    }
}

bool turbulence_correct(Fluid *fluid)
{
    const double steepest_fall = 0.2;

    for (int q = 0; q < 2; q++) {
        System *system = fluid->turbulence->systems[q];
        const double least = q == 0 ? 1e-6 * least_energy(fluid) : 0.0;

        scale_rows(fluid, q);
        if (!system_assemble(system))
            return false;
        system_solve(system, 1e-2);
        for (int cell = 0; cell < fluid->grid->cell_count; cell++) {
            double *value = &fluid->now.cells[cell].turbulence[q];

            *value = MAX(*value + system->solution[cell], MAX(steepest_fall * *value, least));
        }
    }
    return true;
}
