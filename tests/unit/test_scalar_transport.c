/* The transport of a scalar against closed forms, on the unit square with a uniform flow along x. */
#include "base/parallel.h"
#include "discretisation/finite_volume/flow_points.h"
#include "mesh_support.h"
#include "physics/fluid/scalar_transport.h"

typedef struct {
    Domain *domain;
    Space *space;
    FvMesh *fv;
    double *flux;
    ScalarFlow flow;
    ScalarTransport *scalar;
    double diffusivity, source, decay; /* the equation's right side has source - decay phi */
} Square;

static Square square_new(CellShape shape, int count, double speed, ScalarFlags flags)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(count);
    g_autoptr(Mesh) whole = grid_mesh(shape, count, shape == SHAPE_TRIANGLE ? 0.15 : 0.0, random);
    g_autofree int *zones = g_new0(int, whole->cell_count);
    Square self = {domain_distribute(whole, zones)};

    self.space = space_new(&flow_points, self.domain, false);

    FvMesh *fv = self.fv = fv_mesh_new(self.space);
    for (BoundaryFace *side = fv->sides; side < fv->sides + fv->side_count; side++)
        side->kind =
            fabs(vec_unit(self.domain->geometry->face_area[side->face]).x) > 0.5 ? SIDE_INLET : SIDE_SLIP;
    fv_mesh_measure(fv, self.domain->geometry);
    self.flux = g_new0(double, fv->internal_count + fv->side_count + 1);
    for (int i = 0; i < fv->internal_count; i++)
        self.flux[i] = speed * fv->internal_faces[i].area.x;
    for (int i = 0; i < fv->side_count; i++)
        self.flux[fv->internal_count + i] = speed * fv->sides[i].plane_area.x;
    self.flow = (ScalarFlow){self.flux, .old_volume = fv->volume, .older_volume = fv->volume};
    self.scalar = scalar_transport_new(fv, flags, "scalar_");
    for (int cell = 0; cell < fv->cell_count; cell++)
        self.scalar->value[cell] = 1.0;
    return self;
}

static void square_clear(Square *self)
{
    scalar_transport_free(self->scalar);
    g_free(self->flux);
    fv_mesh_free(self->fv);
    space_free(self->space);
    domain_free(self->domain);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Square, square_clear)

static void set_ends(const Square *self, ScalarSide left, ScalarSide right)
{
    for (int i = 0; i < self->fv->side_count; i++)
        if (self->fv->sides[i].kind == SIDE_INLET)
            self->scalar->sides[i] = self->fv->sides[i].normal.x < 0.0 ? left : right;
}

static void solve(const Square *self)
{
    ScalarTransport *scalar = self->scalar;

    for (int iteration = 0;; iteration++) {
        double residual = 0.0;

        g_assert_cmpint(iteration, <, 300);
        halo_update(self->domain->cell_halo, scalar->value, 1);
        scalar_transport_find_gradients(scalar);
        for (int cell = 0; cell < self->fv->cell_count; cell++)
            scalar->coefficients[cell].terms = (TransportTerms){
                self->diffusivity, self->source, self->decay * scalar->value[cell], self->decay};
        scalar_transport_linearise(scalar, &self->flow);
        for (int cell = 0; cell < self->fv->cell_count; cell++)
            residual += fabs(scalar->matrix->right_side[cell]);
        if (parallel_sum(residual) < 1e-8)
            return;
        g_assert_true(scalar_transport_correct(scalar, 1e-3));
    }
}

static void march(Square *self, int steps, double length)
{
    for (int step = 0; step < steps; step++) {
        for (int cell = 0; cell < self->fv->cell_count; cell++) {
            self->scalar->cells[cell].older = self->scalar->cells[cell].old;
            self->scalar->cells[cell].old = self->scalar->value[cell];
        }
        self->flow.rate = backward_difference(length, step > 0 ? length : 0.0);
        solve(self);
    }
}

/* The root of the mean square. */
static double error_from(const Square *self, double (*exact)(double x))
{
    double sum = 0.0;

    for (int cell = 0; cell < self->fv->cell_count; cell++)
        sum += self->fv->volume[cell] * pow(self->scalar->value[cell] - exact(self->fv->centre[cell].x), 2.0);
    return sqrt(parallel_sum(sum));
}

static void assert_second_order(const char *what, double coarse, double fine, double bound)
{
    if (parallel_rank() == 0)
        g_print("%s: error %.2g, order %.3f\n", what, fine, log2(coarse / fine));
    g_assert_cmpfloat(fine, <, bound);
    g_assert_cmpfloat(log2(coarse / fine), >, 1.7);
}

/* From -1 to 1, at a Peclet number of 5. */
static double boundary_layer(double x)
{
    return 2.0 * expm1(5.0 * x) / expm1(5.0) - 1.0;
}

static double convection_diffusion_error(CellShape shape, int count)
{
    g_auto(Square) square = square_new(shape, count, 1.0, 0);

    square.diffusivity = 0.2;
    set_ends(&square, (ScalarSide){SCALAR_FIXED_VALUE, -1.0}, (ScalarSide){SCALAR_FIXED_VALUE, 1.0});
    solve(&square);
    return error_from(&square, boundary_layer);
}

/* phi' = 1 - 2 phi, from 3, along x or in time. */
static double relaxation(double x)
{
    return 0.5 + 2.5 * exp(-2.0 * x);
}

static double relaxation_at_end(G_GNUC_UNUSED double x)
{
    return relaxation(1.0);
}

static double decay_error(int steps)
{
    g_auto(Square) square = square_new(SHAPE_QUADRILATERAL, 3, 0.0, SCALAR_POSITIVE);

    square.source = 1.0;
    square.decay = 2.0;
    for (int cell = 0; cell < square.fv->cell_count; cell++)
        square.scalar->value[cell] = 3.0;
    march(&square, steps, 1.0 / steps);
    return error_from(&square, relaxation_at_end);
}

/* What leaves has the value of the last cells. */
static void check_decay_along_a_stream(ScalarSideKind inlet)
{
    g_auto(Square) square = square_new(SHAPE_QUADRILATERAL, 32, 1.0, SCALAR_POSITIVE);

    square.source = 1.0;
    square.decay = 2.0;
    set_ends(&square, (ScalarSide){inlet, 3.0}, (ScalarSide){SCALAR_ZERO_GRADIENT});
    solve(&square);
    for (const BoundaryFace *side = square.fv->sides; side < square.fv->sides + square.fv->side_count; side++)
        if (side->normal.x > 0.5)
            g_assert_cmpfloat_with_epsilon(square.scalar->value[side->cell], relaxation(1.0), 5e-3);
    if (inlet == SCALAR_FIXED_VALUE)
        g_assert_cmpfloat(error_from(&square, relaxation), <, 0.01);
}

/* With steps of 10 times the time of decay, BDF2 itself overshoots zero in its first step. */
static void check_sign_after_a_steep_fall(ScalarFlags flags)
{
    g_auto(Square) square = square_new(SHAPE_QUADRILATERAL, 3, 0.0, flags);

    square.decay = 10.0;
    march(&square, 2, 1.0);
    for (int cell = 0; cell < square.fv->cell_count; cell++)
        g_assert_cmpint(square.scalar->value[cell] > 0.0, ==, flags == SCALAR_POSITIVE);
}

static double straight_line(double x)
{
    return 4.0 * x;
}

static void check_fixed_cells(void)
{
    g_auto(Square) square = square_new(SHAPE_QUADRILATERAL, 8, 0.0, 0);

    square.diffusivity = 1.0;
    for (int i = 0; i < square.fv->side_count; i++) {
        const int cell = square.fv->sides[i].cell;

        if (square.fv->sides[i].kind == SIDE_INLET)
            square.scalar->cells[cell] =
                (ScalarCell){.fixed_value = straight_line(square.fv->centre[cell].x), .fixed_weight = 1.0};
    }
    solve(&square);
    g_assert_cmpfloat(error_from(&square, straight_line), <, 1e-7);
}

int main(void)
{
    parallel_start(NULL);
    assert_second_order("squares", convection_diffusion_error(SHAPE_QUADRILATERAL, 16),
                        convection_diffusion_error(SHAPE_QUADRILATERAL, 32), 5e-3);
    assert_second_order("triangles", convection_diffusion_error(SHAPE_TRIANGLE, 16),
                        convection_diffusion_error(SHAPE_TRIANGLE, 32), 5e-3);
    assert_second_order("time", decay_error(20), decay_error(40), 1e-3);
    check_decay_along_a_stream(SCALAR_INFLOW);
    check_decay_along_a_stream(SCALAR_FIXED_VALUE);
    check_sign_after_a_steep_fall(0);
    check_sign_after_a_steep_fall(SCALAR_POSITIVE);
    check_fixed_cells();
    parallel_stop();
    return 0;
}
