/* The balance of the quadratic discretisation, applied without a matrix. For every v,
 *
 *     sum over points  w (q : G v + s . v)  +  sum over faces  alpha 2 mu / d  int [p u] . [p v]
 *         -  int t . p v
 *
 * where p is each cell's quadratic, [ ] a jump, and G the gradient of p plus the linear field that has the
 * moments of the jumps: the lifting of Bassi and Rebay (1997), with the interior penalty of Arnold (1982), on
 * a space of patch reconstructions (Li, Ming, Sun and Yang 2019). The first half of the file goes from u to
 * the points; the second is its transpose. */
#include "base/memory.h"
#include "base/stopwatch.h"
#include "discretisation/quadratic/quadratic.h"

static inline void reconstruct(int d, const Space *space, const Lanes *u, int first, int last,
                               Polynomial *polynomials)
{
    const Quadratic *self = space->data;
    const Adjacency stencil = finite_volume(space)->stencil;
    const double *weights = self->weights + (gsize)stencil.start[first] * varying_terms(d);

    for (int cell = first; cell < last; cell++, polynomials++) {
        const Lanes own = u[cell_node(space, cell)];
        Lanes sums[TERM_COUNT - 1] = {0};

        for (int k = stencil.start[cell]; k < stencil.start[cell + 1]; k++, weights += varying_terms(d)) {
            const Lanes difference = u[stencil.item[k]] - own;

            for (int i = 0; i < varying_terms(d); i++)
                sums[i] += weights[i] * difference;
        }
        polynomials->at[TERM_1] = own;
        for (int i = 0; i < varying_terms(d); i++)
            polynomials->at[varying_term(d, i)] = sums[i];
    }
}

VECTORISED static void reconstruct_any(const Space *space, const Lanes *u, int first, int last,
                                       Polynomial *polynomials)
{
    WITH_DIMENSION(space->dimension, reconstruct, space, u, first, last, polynomials);
}

void quadratic_expand(const Space *space, const Lanes *u, int cell, Lanes *coefficients)
{
    if (space->dimension == 2)
        memset(coefficients, 0, sizeof(Polynomial));
    reconstruct_any(space, u, cell, cell + 1, (Polynomial *)coefficients);
}

/* Adds the moments of jump (x) area at the offset r. */
static inline void add_moments(int d, LinearTensor *moments, Vec3 r, Vec3 area, Lanes jump)
{
    for (int j = 0; j < d; j++) {
        const Lanes column = area.at[j] * jump;

        moments->constant[j] += column;
        for (int k = 0; k < d; k++)
            moments->slope[j][k] += r.at[k] * column;
    }
}

static inline Lanes column_at(int d, const LinearTensor *field, int j, Vec3 r)
{
    return field->constant[j] + lanes_combine_in(d, field->slope[j], r);
}

static inline Lanes traction_at(int d, const LinearTensor *stress, Vec3 r, Vec3 area)
{
    Lanes traction = area.x * column_at(d, stress, 0, r);

    for (int j = 1; j < d; j++)
        traction += area.at[j] * column_at(d, stress, j, r);
    return traction;
}

static inline double penalty_modulus(const Form *form, int cell)
{
    return JUMP_PENALTY * form->stiffness[cell].shear * (form->softening ? form->softening[cell] : 1.0);
}

/* The cells share a jump as springs in series do: a stiff or thin one takes up little of it. This
 * is the first cell's share. */
static inline double jump_share(const Form *form, const InnerFace *link)
{
    const double own = link->depth[0] * form->stiffness[link->cell[1]].shear;

    return own / (own + link->depth[1] * form->stiffness[link->cell[0]].shear);
}

static inline void lift_links(int d, const Quadratic *self, const Form *form, int first, int last)
{
    for (const InnerFace *link = self->links + first; link < self->links + last; link++) {
        const double first_share = jump_share(form, link);
        Polynomial jump = {0};
        LinearTensor moments = {0};

        polynomial_add_recentred(d, &jump, 1.0, &self->polynomials[link->cell[1]], link->offset[1]);
        polynomial_add_recentred(d, &jump, -1.0, &self->polynomials[link->cell[0]], link->offset[0]);
        for (int q = link->first; q < link->last; q++)
            self->jumps[q] = polynomial_value_in(d, &jump, self->link_points[q].offset);
        for (int q = link->first; q < link->last; q++)
            add_moments(d, &moments, self->link_points[q].offset, self->link_points[q].area, self->jumps[q]);

        for (int end = 0; end < 2; end++) {
            const double share = end == 0 ? first_share : 1.0 - first_share;
            const Vec3 offset = link->offset[end];
            LinearTensor *lifting = &self->liftings[link->cell[end]];

            for (int j = 0; j < d; j++) {
                lifting->constant[j] += share * moments.constant[j];
                for (int k = 0; k < d; k++)
                    lifting->slope[j][k] +=
                        share * (moments.slope[j][k] + offset.at[k] * moments.constant[j]);
            }
        }
    }
}

VECTORISED static void lift_links_any(const Space *space, const Form *form, int first, int last)
{
    WITH_DIMENSION(space->dimension, lift_links, space->data, form, first, last);
}

/* g - p in the prescribed components. */
static inline Lanes misfit(int d, const Form *form, const Polynomial *p, int point, Vec3 r)
{
    const Lanes value = polynomial_value_in(d, p, r);

    return project(&form->held[point], form->prescribed ? form->prescribed[point] - value : -value);
}

static inline void lift_held_sides(int d, const Space *space, const Form *form, int cell,
                                   LinearTensor *moments)
{
    const Quadratic *self = space->data;
    const Vec3 centre = space->domain->geometry->cell_centre[cell];

    for (int side = space->sides.faces.start[cell]; side < space->sides.faces.start[cell + 1]; side++) {
        if (!(form->side_flags[side] & SIDE_HELD))
            continue;
        for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
            const Vec3 r = vec_sub(space->surface[q].position, centre);

            add_moments(d, moments, r, space->surface[q].area,
                        misfit(d, form, &self->polynomials[cell], q, r));
        }
    }
}

/* The linear field that has these moments over the cell. */
static inline void field_of_moments(int d, const CellMoments *shape, LinearTensor *moments)
{
    for (int j = 0; j < d; j++) {
        const Lanes first[3] = {moments->slope[j][0], moments->slope[j][1], moments->slope[j][2]};

        moments->constant[j] *= shape->inverse_volume;
        for (int k = 0; k < d; k++)
            moments->slope[j][k] = lanes_combine_in(d, first, tensor_row(shape->inverse_moments, k));
    }
}

/* Values at the points are those of the linear function with the quadratic's mean and central slope. */
static inline void jets_at_points(int d, const CellMoments *shape, const Polynomial *p,
                                  const LinearTensor *lifting, Jet *jets)
{
    Lanes mean = p->at[TERM_1];

    for (int i = d; i < varying_terms(d); i++)
        mean += shape->moments[varying_term(d, i) - TERM_XX] * p->at[varying_term(d, i)];
    for (int q = 0; q <= d; q++) {
        jets[q].value = mean + lanes_combine_in(d, &p->at[TERM_X], shape->offset[q]);
        polynomial_gradient_in(d, p, shape->offset[q], jets[q].gradient);
        for (int j = 0; j < d; j++)
            jets[q].gradient[j] += column_at(d, lifting, j, shape->offset[q]);
    }
}

static inline void weigh_points(int d, const CellMoments *shape, const double *volumes, const Jet *jets,
                                Polynomial *weights, LinearTensor *moments)
{
    for (int q = 0; q <= d; q++) {
        const Vec3 r = shape->offset[q];
        const Lanes source = volumes[q] * jets[q].value;
        Lanes flux[3] = {0};

        weights->at[TERM_1] += source;
        for (int j = 0; j < d; j++) {
            flux[j] = volumes[q] * jets[q].gradient[j];
            weights->at[TERM_X + j] += r.at[j] * source;
            moments->constant[j] += flux[j];
            for (int k = 0; k < d; k++)
                moments->slope[j][k] += r.at[k] * flux[j];
        }
        polynomial_gradient_transpose(d, weights, r, flux);
    }
    for (int i = d; i < varying_terms(d); i++)
        weights->at[varying_term(d, i)] += shape->moments[varying_term(d, i) - TERM_XX] * weights->at[TERM_1];
}

/* Each of the next two returns the force that acts on the side. */
static inline Lanes weigh_support(int d, const Space *space, const Form *form, const Polynomial *p, int side,
                                  double penalty)
{
    Quadratic *self = space->data;
    const int cell = space->sides.cell[side];
    const Geometry *geometry = space->domain->geometry;
    const double penalty_per_area = penalty / vec_norm(geometry->face_area[space_side_face(space, side)]);
    Lanes total = {0};

    for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++) {
        const Vec3 r = vec_sub(space->surface[q].position, geometry->cell_centre[cell]);
        const Vec3 area = space->surface[q].area;
        const Lanes reaction = project(&form->held[q], traction_at(d, &self->liftings[cell], r, area)) +
                               penalty_per_area * vec_norm(area) * misfit(d, form, p, q, r);

        polynomial_value_transpose(d, &self->polynomials[cell], r, -reaction);
        total += reaction;
    }
    return total;
}

static inline Lanes weigh_load(int d, const Space *space, const Form *form, const Polynomial *p, int side)
{
    Quadratic *self = space->data;
    const int cell = space->sides.cell[side];
    const int first = space->surface_start[side];
    const int count = space->surface_start[side + 1] - first;
    const Vec3 centre = space->domain->geometry->cell_centre[cell];
    Lanes total = {0};

    for (int q = 0; q < count; q++) {
        const Vec3 r = vec_sub(space->surface[first + q].position, centre);

        self->side_jets[q].value = polynomial_value_in(d, p, r);
        polynomial_gradient_in(d, p, r, self->side_jets[q].gradient);
    }
    term_sum_apply(&form->on_surface, space_side_points(space, side), self->side_jets);
    for (int q = 0; q < count; q++) {
        Lanes load = space_surface_area(space, first + q) * self->side_jets[q].value;

        if (form->side_flags[side] & SIDE_HELD)
            load -= project(&form->held[first + q], load);
        polynomial_value_transpose(d, &self->polynomials[cell],
                                   vec_sub(space->surface[first + q].position, centre), -load);
        total += load;
    }
    return total;
}

static inline void weigh_sides(int d, const Space *space, const Form *form, const Polynomial *p, int cell,
                               const Lanes *u, Lanes *residual, Lanes *side_force)
{
    Quadratic *self = space->data;
    const Nodes *nodes = space->nodes;

    for (int side = space->sides.faces.start[cell]; side < space->sides.faces.start[cell + 1]; side++) {
        const int node = side_node(space, side);
        const Vec3 r = vec_sub(nodes->position[node], nodes->position[cell_node(space, cell)]);
        const double penalty = penalty_modulus(form, cell) * self->side_conductance[side];
        const Lanes tie = penalty * (u[node] - polynomial_value_in(d, p, r));
        Lanes force = {0};

        residual[node] += tie;
        polynomial_value_transpose(d, &self->polynomials[cell], r, -tie);
        if (form->side_flags[side] & SIDE_HELD)
            force += weigh_support(d, space, form, p, side, penalty);
        if (form->side_flags[side] & SIDE_LOADED && form->on_surface.count > 0)
            force += weigh_load(d, space, form, p, side);
        if (side_force)
            side_force[side] = force;
    }
}

static inline void copy_terms(int d, Polynomial *to, const Polynomial *from)
{
    to->at[TERM_1] = from->at[TERM_1];
    for (int i = 0; i < varying_terms(d); i++)
        to->at[varying_term(d, i)] = from->at[varying_term(d, i)];
}

static inline void visit_cells(int d, const Space *space, const Form *form, const Lanes *u, Lanes *residual,
                               Lanes *side_force)
{
    Quadratic *self = space->data;
    const int group = d + 1;

    for (int cell = 0; cell < space->domain->size.owned_cells; cell++) {
        const CellMoments *shape = &self->shapes[cell];
        const int first = cell * group;
        const Polynomial *p = &self->polynomials[cell];
        LinearTensor *lifting = &self->liftings[cell];
        LinearTensor stress = {0};
        Polynomial weights = {0};
        Jet jets[4];

        lift_held_sides(d, space, form, cell, lifting);
        field_of_moments(d, shape, lifting);
        jets_at_points(d, shape, p, lifting, jets);
        term_sum_apply(&form->in_cells, (Batch){first, group}, jets);
        weigh_points(d, shape, &space->point_volume[first], jets, &weights, &stress);
        field_of_moments(d, shape, &stress);
        for (int j = 0; j < d; j++) {
            lifting->constant[j] = stress.constant[j];
            for (int k = 0; k < d; k++)
                lifting->slope[j][k] = stress.slope[j][k];
        }

        if (adjacency_size(&space->sides.faces, cell) == 0) {
            copy_terms(d, &self->polynomials[cell], &weights);
            continue;
        }

        const Polynomial quadratic = *p;
        copy_terms(d, &self->polynomials[cell], &weights);
        weigh_sides(d, space, form, &quadratic, cell, u, residual, side_force);
    }
}

VECTORISED static void visit_cells_any(const Space *space, const Form *form, const Lanes *u, Lanes *residual,
                                       Lanes *side_force)
{
    WITH_DIMENSION(space->dimension, visit_cells, space, form, u, residual, side_force);
}

static inline void weigh_links(int d, const Quadratic *self, const Form *form)
{
    for (const InnerFace *link = self->links; link < self->links + self->link_count; link++) {
        const double penalty = link->conductance * harmonic_mean(penalty_modulus(form, link->cell[0]),
                                                                 penalty_modulus(form, link->cell[1]));
        const double first_share = jump_share(form, link);
        const double shares[2] = {first_share, 1.0 - first_share};
        const LinearTensor *behind = &self->liftings[link->cell[0]];
        const LinearTensor *ahead = &self->liftings[link->cell[1]];
        LinearTensor stress;
        Polynomial weights = {0};

        for (int j = 0; j < d; j++) {
            stress.constant[j] = shares[0] * column_at(d, behind, j, link->offset[0]) +
                                 shares[1] * column_at(d, ahead, j, link->offset[1]);
            for (int k = 0; k < d; k++)
                stress.slope[j][k] = shares[0] * behind->slope[j][k] + shares[1] * ahead->slope[j][k];
        }
        for (int q = link->first; q < link->last; q++) {
            const InnerFacePoint *point = &self->link_points[q];

            self->jumps[q] = traction_at(d, &stress, point->offset, point->area) + penalty * self->jumps[q];
        }
        for (int q = link->first; q < link->last; q++)
            polynomial_value_transpose(d, &weights, self->link_points[q].offset, self->jumps[q]);
        polynomial_recentre_transpose(d, &self->polynomials[link->cell[0]], link->offset[0], -1.0, &weights);
        polynomial_recentre_transpose(d, &self->polynomials[link->cell[1]], link->offset[1], 1.0, &weights);
    }
}

VECTORISED static void weigh_links_any(const Space *space, const Form *form)
{
    WITH_DIMENSION(space->dimension, weigh_links, space->data, form);
}

static inline void weigh_nodes(int d, const Space *space, Lanes *residual)
{
    const Quadratic *self = space->data;
    const Adjacency stencil = finite_volume(space)->stencil;
    const double *fit = self->weights;

    for (int cell = 0; cell < stencil.count; cell++) {
        Lanes own = self->polynomials[cell].at[TERM_1];
        Lanes weights[TERM_COUNT - 1];

        for (int i = 0; i < varying_terms(d); i++)
            weights[i] = self->polynomials[cell].at[varying_term(d, i)];
        for (int k = stencil.start[cell]; k < stencil.start[cell + 1]; k++, fit += varying_terms(d)) {
            Lanes parts[2] = {fit[0] * weights[0], fit[1] * weights[1]}; /* two chains run faster than one */

            for (int i = 2; i < varying_terms(d); i++)
                parts[i % 2] += fit[i] * weights[i];
            residual[stencil.item[k]] += parts[0] + parts[1];
            own -= parts[0] + parts[1];
        }
        residual[cell_node(space, cell)] += own;
    }
}

VECTORISED static void weigh_nodes_any(const Space *space, Lanes *residual)
{
    WITH_DIMENSION(space->dimension, weigh_nodes, space, residual);
}

/* Bytes that the kernels go through. What is read and written back counts twice. */
typedef struct {
    double stencils, polynomials, liftings, links, jumps, shapes;
} Traffic;

static Traffic traffic_of(const Space *space)
{
    const Quadratic *self = space->data;
    const double cells = finite_volume(space)->stencil.count;
    const double items = finite_volume(space)->stencil.start[finite_volume(space)->stencil.count];

    return (Traffic){
        .stencils = items * (double)(sizeof(int) + varying_terms(space->dimension) * sizeof(double)) +
                    cells * sizeof(Lanes),
        .polynomials = cells * sizeof(Polynomial),
        .liftings = cells * sizeof(LinearTensor),
        .links =
            (double)(self->link_count * sizeof(InnerFace) + self->link_point_count * sizeof(InnerFacePoint)),
        .jumps = (double)self->link_point_count * sizeof(Lanes),
        .shapes = cells * sizeof(CellMoments),
    };
}

/* Both ranks visit a face between them: each lifts its own cell's share, and adds half the penalty. */
static void balance_fluxes(Space *space, const Form *form, const Lanes *u, Lanes *residual, Lanes *side_force)
{
    Quadratic *self = space->data;
    const Domain *domain = space->domain;
    const int owned = domain->size.owned_cells;
    const int facing = domain->size.facing_cells;

    if (!self->polynomials) {
        self->polynomials = memory_large(facing + 1, sizeof(Polynomial));
        self->liftings = memory_large(facing + 1, sizeof(LinearTensor));
        self->jumps = memory_large(self->link_point_count + 1, sizeof(Lanes));
    }

    const Traffic bytes = traffic_of(space);
    double time = stopwatch_now();
    reconstruct_any(space, u, 0, owned, self->polynomials);
    time = stopwatch_lap(KERNEL_RECONSTRUCTION, time, bytes.stencils + bytes.polynomials);
    halo_begin_update(domain->facing_halo, self->polynomials, POLYNOMIAL_WIDTH);
    memset(self->liftings, 0, facing * sizeof(LinearTensor));
    lift_links_any(space, form, 0, self->inner_link_count);
    halo_end_update(domain->facing_halo, self->polynomials, POLYNOMIAL_WIDTH);
    lift_links_any(space, form, self->inner_link_count, self->link_count);
    time = stopwatch_lap(KERNEL_JUMPS, time,
                         bytes.links + bytes.jumps + bytes.polynomials + 3.0 * bytes.liftings);
    visit_cells_any(space, form, u, residual, side_force);
    time = stopwatch_lap(KERNEL_STRESS, time, bytes.shapes + 2.0 * (bytes.polynomials + bytes.liftings));

    memset(self->liftings + owned, 0, (facing - owned) * sizeof(LinearTensor));
    memset(self->polynomials + owned, 0, (facing - owned) * sizeof(Polynomial));
    weigh_links_any(space, form);
    halo_collect(domain->facing_halo, self->polynomials, POLYNOMIAL_WIDTH);
    time = stopwatch_lap(KERNEL_FACES, time,
                         bytes.links + bytes.liftings + 2.0 * (bytes.jumps + bytes.polynomials));
    weigh_nodes_any(space, residual);
    halo_collect(space->nodes->halo, residual, LANE_COUNT);
    stopwatch_lap(KERNEL_SCATTER, time, bytes.stencils + bytes.polynomials);
}

void quadratic_apply(Space *space, const Form *form, const double *u, double *residual, Lanes *side_force)
{
    finite_volume_apply(space, balance_fluxes, form, u, residual, side_force);
}
