#include "physics/fluid/scalar_transport.h"

ScalarTransport *scalar_transport_new(const FvMesh *fv, ScalarFlags flags, const char *prefix)
{
    ScalarTransport *self = g_new(ScalarTransport, 1);

    *self = (ScalarTransport){fv,
                              flags,
                              .value = g_new0(double, fv->local_cells + 1),
                              .coefficients = g_new0(ScalarCoefficients, fv->local_cells + 1),
                              .cells = g_new0(ScalarCell, fv->cell_count + 1),
                              .sides = g_new0(ScalarSide, fv->side_count + 1),
                              .matrix = fv_matrix_new(fv, FV_MATRIX_TRANSPORT, 1, false, prefix)};
    return self;
}

void scalar_transport_free(ScalarTransport *self)
{
    fv_matrix_free(self->matrix);
    g_free(self->value);
    g_free(self->coefficients);
    g_free(self->cells);
    g_free(self->sides);
    g_free(self);
}

/* By the velocity's least-squares fit, in which a side with no fixed value has that of its cell. */
void scalar_transport_find_gradients(ScalarTransport *self)
{
    const FvMesh *fv = self->fv;

    for (int cell = 0; cell < fv->cell_count; cell++) {
        Vec3 gradient = {0};

        for (int k = fv->stencil.start[cell]; k < fv->stencil.start[cell + 1]; k++)
            gradient = vec_add_scaled(gradient, self->value[fv->stencil.item[k]] - self->value[cell],
                                      fv->velocity_weights[k]);
        self->coefficients[cell].gradient = gradient;
    }
    for (int i = 0; i < fv->side_count; i++) {
        const BoundaryFace *side = &fv->sides[i];
        Vec3 *gradient = &self->coefficients[side->cell].gradient;

        if (self->sides[i].kind == SCALAR_FIXED_VALUE)
            *gradient = vec_add_scaled(*gradient, self->sides[i].value - self->value[side->cell],
                                       side->velocity_weight);
    }
}

/* The slope at the face, over that of the straight line, if 1 / sqrt(value) is what is linear. */
static double steep_slope(const InternalFace *face, double first, double second)
{
    const double a = 1.0 / sqrt(first);
    const double b = 1.0 / sqrt(second);
    const double between = face_interpolate(face, a, b);

    return 2.0 * a * a * b * b / (between * between * between * (a + b));
}

/* Convection is limited after van Albada, van Leer and Roberts (1982). Neither it nor the non-orthogonal part
 * of diffusion may drain a positive scalar from a cell by more than in proportion to its value. */
static void add_internal_face(ScalarTransport *self, int index, double flux)
{
    const InternalFace *face = &self->fv->internal_faces[index];
    const ScalarCoefficients *owner = &self->coefficients[face->owner];
    const ScalarCoefficients *neighbour = &self->coefficients[face->neighbour];
    FvMatrix *matrix = self->matrix;
    const double first = self->value[face->owner];
    const double second = self->value[face->neighbour];
    const double across = second - first;
    double behind = 2.0 * vec_dot((flux > 0.0 ? owner : neighbour)->gradient, face->delta) - across;
    double non_orthogonal = vec_dot(face_interpolate_vector(face, owner->gradient, neighbour->gradient),
                                    vec_add_scaled(face->area, -face->conductance, face->delta));

    if (self->flags & SCALAR_POSITIVE) {
        behind = flux > 0.0 ? MIN(behind, first) : MAX(behind, -second);
        non_orthogonal =
            CLAMP(non_orthogonal, -0.5 * face->conductance * first, 0.5 * face->conductance * second);
    }

    const double slope = across * behind > 0.0
                             ? across * behind * (across + behind) / (across * across + behind * behind)
                             : 0.0;
    const double convected =
        flux > 0.0 ? first + MIN(1.0 - face->weight, 0.5) * slope : second - MIN(face->weight, 0.5) * slope;
    const double diffusivity =
        face_interpolate(face, owner->terms.diffusivity, neighbour->terms.diffusivity) *
        (self->flags & SCALAR_INVERSE_SQUARE ? MIN(steep_slope(face, first, second), 2.0) : 1.0);
    const double diffused = diffusivity * (face->conductance * across + non_orthogonal);

    matrix->right_side[face->owner] += diffused - flux * (convected - first);
    matrix->right_side[face->neighbour] -= diffused - flux * (convected - second);
    matrix->upper[index] = MIN(flux, 0.0) - diffusivity * face->conductance;
    matrix->lower[index] = MIN(-flux, 0.0) - diffusivity * face->conductance;
    matrix->diagonal[face->owner] -= matrix->upper[index];
    matrix->diagonal[face->neighbour] -= matrix->lower[index];
}

/* Fluid that leaves has the value of its cell. */
static void add_side(ScalarTransport *self, int index, double flux)
{
    const BoundaryFace *side = &self->fv->sides[index];
    const ScalarCoefficients *inside = &self->coefficients[side->cell];
    const double entering = MAX(-flux, 0.0);
    const double rise = self->sides[index].value - self->value[side->cell];

    self->matrix->diagonal[side->cell] += entering;
    self->matrix->right_side[side->cell] += entering * rise;
    if (self->sides[index].kind != SCALAR_FIXED_VALUE)
        return;

    const double conductance = inside->terms.diffusivity * side_conductance(side);
    self->matrix->diagonal[side->cell] += conductance;
    self->matrix->right_side[side->cell] +=
        conductance * (rise - vec_dot(inside->gradient, side->tangential_offset));
}

/* The sources are linearised after Patankar (1980). A positive scalar is also damped by the rate of its gain.
 */
static void add_sources_and_time(ScalarTransport *self, const ScalarFlow *flow, int cell)
{
    const bool positive = self->flags & SCALAR_POSITIVE;
    const TransportTerms *terms = &self->coefficients[cell].terms;
    ScalarCell *known = &self->cells[cell];
    FvMatrix *matrix = self->matrix;
    const double volume = self->fv->volume[cell];
    const double value = self->value[cell];
    /* BDF2 would ask for a negative value after a steep fall. */
    const double older = positive ? MIN(known->older, 2.0 * known->old) : known->older;
    const double change = flow->rate.old * flow->old_volume[cell] * (known->old - value) +
                          flow->rate.older * flow->older_volume[cell] * (older - value);
    const double damping = (positive ? terms->gain / value : 0.0) + known->damping;

    known->term_size = fabs(matrix->right_side[cell]) + volume * (terms->gain + terms->loss) + fabs(change);
    matrix->right_side[cell] += volume * (terms->gain - terms->loss) - change;
    matrix->diagonal[cell] += volume * (flow->rate.now + terms->stiffness + damping);
}

static void fix_cells(ScalarTransport *self)
{
    const FvMesh *fv = self->fv;
    FvMatrix *matrix = self->matrix;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        if (face->owner < fv->cell_count)
            matrix->upper[i] *= 1.0 - self->cells[face->owner].fixed_weight;
        if (face->neighbour < fv->cell_count)
            matrix->lower[i] *= 1.0 - self->cells[face->neighbour].fixed_weight;
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        const double weight = self->cells[cell].fixed_weight;
        const double shortfall = self->cells[cell].fixed_value - self->value[cell];

        matrix->right_side[cell] =
            (1.0 - weight) * matrix->right_side[cell] + weight * matrix->diagonal[cell] * shortfall;
    }
}

void scalar_transport_linearise(ScalarTransport *self, const ScalarFlow *flow)
{
    const FvMesh *fv = self->fv;
    bool any_fixed = false;

    halo_update(fv->domain->facing_halo, self->coefficients, sizeof(ScalarCoefficients) / sizeof(double));
    fv_matrix_clear(self->matrix);
    memset(self->matrix->right_side, 0, fv->local_cells * sizeof(double));
    for (int i = 0; i < fv->internal_count; i++)
        add_internal_face(self, i, flow->flux[i]);
    for (int i = 0; i < fv->side_count; i++)
        if (self->sides[i].kind != SCALAR_ZERO_GRADIENT)
            add_side(self, i, flow->flux[fv->internal_count + i]);
    for (int cell = 0; cell < fv->cell_count; cell++) {
        add_sources_and_time(self, flow, cell);
        any_fixed |= self->cells[cell].fixed_weight > 0.0;
    }
    if (any_fixed)
        fix_cells(self);
}

/* So that the residual of each row is a relative change. */
static void scale_rows(ScalarTransport *self)
{
    const FvMesh *fv = self->fv;
    FvMatrix *matrix = self->matrix;

    for (int i = 0; i < fv->internal_count; i++) {
        const InternalFace *face = &fv->internal_faces[i];

        matrix->upper[i] /= matrix->diagonal[face->owner] * self->value[face->owner];
        matrix->lower[i] /= matrix->diagonal[face->neighbour] * self->value[face->neighbour];
    }
    for (int cell = 0; cell < fv->cell_count; cell++) {
        matrix->right_side[cell] /= matrix->diagonal[cell] * self->value[cell];
        matrix->diagonal[cell] = 1.0 / self->value[cell];
    }
}

bool scalar_transport_correct(ScalarTransport *self, double reduction)
{
    const double steepest_fall = 0.2; /* of a positive scalar, in one iteration */
    const bool positive = self->flags & SCALAR_POSITIVE;

    if (positive)
        scale_rows(self);
    if (!fv_matrix_assemble(self->matrix))
        return false;
    fv_matrix_solve(self->matrix, reduction);
    for (int cell = 0; cell < self->fv->cell_count; cell++) {
        const double corrected = self->value[cell] + self->matrix->solution[cell];

        self->value[cell] = positive ? MAX(corrected, steepest_fall * self->value[cell]) : corrected;
    }
    return true;
}
