/* The residual of the finite elements, cell by cell. For every v,
 *
 *     sum over points  w (q : G v + s . v)  +  sum over supports  2 mu / d  int P (u - g) . v  -  int t . v
 *
 * Prescribed values g are imposed weakly, in the directions that P projects on: G u is grad u plus the linear
 * field that has the moments of P (g - u) x n on the cell's supports. This is Nitsche's method (1971) in the
 * lifted form of Bassi and Rebay (1997). It is symmetric, exact for a linear stress whatever the law, and
 * stable for any positive penalty. Unlike values fixed at nodes it needs no normal at an edge or a corner,
 * and gives each side its own reaction. */
#include "base/stopwatch.h"
#include "discretisation/finite_element/elements.h"

enum {
    SIDE_POINT_LIMIT = 6
};

static inline Lanes interpolate(int d, const double *values, const Lanes *u)
{
    Lanes sum = {0};

    for (int a = 0; a < lagrange_node_count(d); a++)
        sum += values[a] * u[a];
    return sum;
}

/* From differences, so that a large translation costs no digits. */
static inline void differentiate(int d, const Vec3 *gradients, const Lanes *u, Lanes *columns)
{
    Lanes sums[3] = {0};

    for (int a = 1; a < lagrange_node_count(d); a++)
        for (int j = 0; j < d; j++)
            sums[j] += gradients[a].at[j] * (u[a] - u[0]);
    for (int j = 0; j < 3; j++)
        columns[j] = sums[j];
}

static inline void add_force(int d, const double *values, Lanes force, Lanes *residual)
{
    for (int a = 0; a < lagrange_node_count(d); a++)
        residual[a] -= values[a] * force;
}

/* P (g - u) at a surface point. Fills in the values of the basis there. */
static inline Lanes misfit(int d, const Space *space, const Form *form, int point, const Lanes *u,
                           double *values)
{
    lagrange_values(d, &elements_of(space)->side_points[point].place, values);

    const Lanes value = interpolate(d, values, u);
    return project(&form->held[point], form->prescribed ? form->prescribed[point] - value : -value);
}

static inline Vec3 true_area(const Space *space, int point)
{
    return vec_scale(space_revolution(space, space->surface[point].position), space->surface[point].area);
}

static inline void lift_support(int d, const Space *space, const Form *form, int side, const Lanes *u,
                                Jet *jets)
{
    const double *volumes = space->point_volume + (gsize)space->sides.cell[side] * (d + 1);

    for (int point = space->surface_start[side]; point < space->surface_start[side + 1]; point++) {
        double values[ELEMENT_NODE_LIMIT];
        const Lanes jump = misfit(d, space, form, point, u, values);
        const Vec3 area = true_area(space, point);

        for (int q = 0; q <= d; q++) {
            const double weight =
                cell_rule_basis(d, q, &elements_of(space)->side_points[point].place) / volumes[q];

            for (int j = 0; j < d; j++)
                jets[q].gradient[j] += weight * area.at[j] * jump;
        }
    }
}

/* Each of the next two returns the force that acts on the side. */
static inline Lanes weigh_support(int d, const Space *space, const Form *form, int side, const Lanes *u,
                                  const Jet *fluxes, Lanes *residual)
{
    const FiniteElements *self = elements_of(space);
    const int cell = space->sides.cell[side];
    const double penalty = form->stiffness[cell].shear * (form->softening ? form->softening[cell] : 1.0) *
                           self->side_conductance[side];
    Lanes total = {0};

    for (int point = space->surface_start[side]; point < space->surface_start[side + 1]; point++) {
        double values[ELEMENT_NODE_LIMIT];
        Lanes reaction =
            penalty * vec_norm(space->surface[point].area) * misfit(d, space, form, point, u, values);
        Lanes traction = {0};

        for (int q = 0; q <= d; q++)
            traction += cell_rule_basis(d, q, &self->side_points[point].place) *
                        lanes_combine_in(d, fluxes[q].gradient, true_area(space, point));
        reaction += project(&form->held[point], traction);
        add_force(d, values, reaction, residual);
        total += reaction;
    }
    return total;
}

static inline Lanes weigh_load(int d, const Space *space, const Form *form, int side, const Lanes *u,
                               Lanes *residual)
{
    const Batch points = space_side_points(space, side);
    double values[SIDE_POINT_LIMIT][ELEMENT_NODE_LIMIT];
    Jet jets[SIDE_POINT_LIMIT];
    Lanes total = {0};

    for (int q = 0; q < points.count; q++) {
        const SidePoint *point = &elements_of(space)->side_points[points.first + q];
        Vec3 gradients[ELEMENT_NODE_LIMIT];

        lagrange_values(d, &point->place, values[q]);
        lagrange_gradients(d, &point->place, point->slopes, gradients);
        jets[q].value = interpolate(d, values[q], u);
        differentiate(d, gradients, u, jets[q].gradient);
    }
    term_sum_apply(&form->on_surface, points, jets);
    for (int q = 0; q < points.count; q++) {
        Lanes load = space_surface_area(space, points.first + q) * jets[q].value;

        if (form->side_flags[side] & SIDE_HELD)
            load -= project(&form->held[points.first + q], load);
        add_force(d, values[q], load, residual);
        total += load;
    }
    return total;
}

/* From u at a cell's nodes to its part of their residuals. */
static inline void cell_residual(int d, const Space *space, const Form *form, int cell, const Lanes *u,
                                 Lanes *residual, Lanes *side_force)
{
    const FiniteElements *self = elements_of(space);
    const gsize count = lagrange_node_count(d);
    const int first = cell * (d + 1);
    const int *sides = &space->sides.faces.start[cell];
    const Vec3 *gradients = self->gradients + first * count;
    Jet jets[ELEMENT_POINT_LIMIT];

    for (int q = 0; q <= d; q++) {
        jets[q].value = interpolate(d, self->values[q], u);
        differentiate(d, gradients + q * count, u, jets[q].gradient);
    }
    for (int side = sides[0]; side < sides[1]; side++)
        if (form->side_flags[side] & SIDE_HELD)
            lift_support(d, space, form, side, u, jets);
    term_sum_apply(&form->in_cells, (Batch){first, d + 1}, jets);

    for (gsize a = 0; a < count; a++) {
        Lanes sum = {0};

        for (int q = 0; q <= d; q++)
            sum += space->point_volume[first + q] *
                   (self->values[q][a] * jets[q].value +
                    lanes_combine_in(d, jets[q].gradient, gradients[q * count + a]));
        residual[a] = sum;
    }
    for (int side = sides[0]; side < sides[1]; side++) {
        Lanes force = {0};

        if (form->side_flags[side] & SIDE_HELD)
            force += weigh_support(d, space, form, side, u, jets, residual);
        if (form->side_flags[side] & SIDE_LOADED && form->on_surface.count > 0)
            force += weigh_load(d, space, form, side, u, residual);
        if (side_force)
            side_force[side] = force;
    }
}

static inline void visit_cells(int d, const Space *space, const Form *form, Lanes *side_force)
{
    const FiniteElements *self = elements_of(space);

    for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
        const int *nodes = adjacency_row(&space->nodes->of_cell, cell);
        Lanes u[ELEMENT_NODE_LIMIT], residual[ELEMENT_NODE_LIMIT];

        for (int a = 0; a < lagrange_node_count(d); a++)
            u[a] = self->field[nodes[a]];
        cell_residual(d, space, form, cell, u, residual, side_force);
        for (int a = 0; a < lagrange_node_count(d); a++)
            self->residual[nodes[a]] += residual[a];
    }
}

VECTORISED static void visit_cells_any(const Space *space, const Form *form, Lanes *side_force)
{
    WITH_DIMENSION(space->dimension, visit_cells, space, form, side_force);
}

void elements_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force)
{
    const FiniteElements *self = elements_of(space);
    const Nodes *nodes = space->nodes;
    const double start = stopwatch_now();

    nodes_spread(nodes, form->components, u, self->field);
    memset(self->residual, 0, nodes->count * sizeof(Lanes));
    visit_cells_any(space, form, side_force);
    halo_collect(nodes->halo, self->residual, LANE_COUNT);
    lanes_pack(self->residual, form->components, nodes->owned, residual);
    stopwatch_lap(KERNEL_STRESS, start,
                  (double)space->point_count * lagrange_node_count(space->dimension) * sizeof(Vec3) +
                      3.0 * nodes->count * sizeof(Lanes));
}

/* A column is the residual of one basis function, since a kernel may couple the points of a cell. */
static inline void read_columns(int d, const Space *space, const Form *form, int cell, double *entries)
{
    const gsize m = form->components;
    const gsize size = m * lagrange_node_count(d);

    for (gsize column = 0; column < size; column++) {
        Lanes u[ELEMENT_NODE_LIMIT] = {0}, residual[ELEMENT_NODE_LIMIT];

        u[column / m][column % m] = 1.0;
        cell_residual(d, space, form, cell, u, residual, NULL);
        for (int a = 0; a < lagrange_node_count(d); a++)
            for (gsize i = 0; i < m; i++)
                entries[(a * m + i) * size + column] = residual[a][i];
    }
}

VECTORISED void element_stiffness(const Space *space, const Form *form, int cell, double *entries)
{
    WITH_DIMENSION(space->dimension, read_columns, space, form, cell, entries);
}
