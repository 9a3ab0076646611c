/* The eigensolver and the search for negative curvature, on diagonal operators that the ranks share. */
#include "base/parallel.h"
#include "solvers/eigen/eigenpairs.h"
#include "solvers/eigen/negative_curvature.h"

#include <math.h>

enum {
    TOTAL = 60
};

typedef struct {
    double stiffness[TOTAL], weight[TOTAL];
    double skew; /* W_01 = -W_10 */
} Diagonal;

static int size(void)
{
    return TOTAL / parallel_size();
}

/* Neighbouring pairs are dealt to the ranks in turn. */
static int row(int i)
{
    return (i / 2 * parallel_size() + parallel_rank()) * 2 + i % 2;
}

static void apply_stiffness(void *context, const double *x, double *force)
{
    for (int i = 0; i < size(); i++)
        force[i] = ((Diagonal *)context)->stiffness[row(i)] * x[i];
}

static void apply_weight(void *context, const double *x, double *load)
{
    const Diagonal *self = context;

    for (int i = 0; i < size(); i++)
        load[i] = self->weight[row(i)] * x[i];
    if (parallel_rank() == 0) {
        load[0] += self->skew * x[1];
        load[1] -= self->skew * x[0];
    }
}

static bool solve(void *context, double *load, double share G_GNUC_UNUSED, double *x,
                  GError **error G_GNUC_UNUSED)
{
    const Diagonal *self = context;

    for (int i = 0; i < size(); i++)
        x[i] = self->stiffness[row(i)] == 0.0 ? 0.0 : load[i] / self->stiffness[row(i)];
    return true;
}

static void first_axis(void *context G_GNUC_UNUSED, int index G_GNUC_UNUSED, double *z)
{
    z[0] = parallel_rank() == 0;
}

static Pencil pencil_of(Diagonal *self)
{
    return (Pencil){size(), self, apply_stiffness, apply_weight, solve};
}

/* K_i = (i + 1)^2 and W = 1. */
static Diagonal squares(void)
{
    Diagonal self = {0};

    for (int i = 0; i < TOTAL; i++) {
        self.stiffness[i] = (i + 1.0) * (i + 1.0);
        self.weight[i] = 1.0;
    }
    return self;
}

static Spectrum *find(Diagonal *self, WeightKind kind, int count, GError **error)
{
    return eigenpairs_find(&(Eigenproblem){pencil_of(self), kind, TOTAL, self->stiffness[0] == 0.0,
                                           first_axis, "skew", "indefinite"},
                           count, error);
}

static void assert_values(Diagonal *self, WeightKind kind, int asked, int found, const double *values)
{
    g_autoptr(Spectrum) spectrum = find(self, kind, asked, NULL);

    g_assert_cmpint(spectrum->values->len, ==, found);
    for (int k = 0; k < found; k++)
        g_assert_cmpfloat(fabs(g_array_index(spectrum->values, double, k) - values[k]), <=, 1e-5 * values[k]);
}

static void assert_error(Diagonal *self, int count, const char *message)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Spectrum) spectrum = find(self, WEIGHT_IS_MASS, count, &error);

    g_assert_cmpstr(error ? error->message : NULL, ==, message);
    g_assert_true(!spectrum == (message != NULL));
}

static void check_eigenpairs(void)
{
    Diagonal self = squares();

    self.stiffness[0] = 0.0;
    self.stiffness[2] = self.stiffness[7] = 4.0;
    assert_values(&self, WEIGHT_IS_MASS, 5, 5, (double[]){0.0, 4.0, 4.0, 4.0, 16.0});

    self = squares();
    self.stiffness[0] = -1.0;
    assert_error(&self, 2, "indefinite");

    /* On n shapes that include the first two axes, the skew is 2 s / sqrt(n). The search adds one or a few.
     */
    self = squares();
    self.skew = 0.015;
    assert_error(&self, 2, NULL);
    self.skew = 0.03;
    assert_error(&self, 2, "skew");
}

/* The largest |1 / lambda| is 1. The solver knows it only from below, so the bound is not sharp. */
static void check_least_share(void)
{
    for (int found = 0; found < 2; found++) {
        Diagonal self = squares();

        for (int i = 0; i < TOTAL; i++)
            self.weight[i] = -1.0;
        self.weight[1] = self.stiffness[1] / (found ? 900.0 : 2000.0);
        g_autoptr(Spectrum) spectrum = find(&self, WEIGHT_IS_INDEFINITE, 1, NULL);
        g_assert_cmpint(spectrum->values->len, ==, found);
        if (found) /* to the tolerance of a shape */
            g_assert_cmpfloat_with_epsilon(g_array_index(spectrum->values, double, 0) / 900.0, 1.0, 1e-3);
    }
}

static double search(Diagonal *self)
{
    const Pencil pencil = pencil_of(self);
    double direction[TOTAL], force[TOTAL] = {0}, stiffness = NAN;

    for (int i = 0; i < size(); i++)
        direction[i] = 1.0;
    g_assert_true(negative_curvature_find(&pencil, direction, &stiffness, NULL));
    apply_stiffness(self, direction, force);
    if (stiffness != 0.0) {
        g_assert_cmpfloat_with_epsilon(parallel_dot(direction, direction, size()), 1.0, 1e-12);
        g_assert_cmpfloat_with_epsilon(parallel_dot(direction, force, size()) / stiffness, 1.0, 1e-6);
    }
    return stiffness;
}

/* Stiff but for the first modes, whose stiffnesses are given. */
static double search_among(int count, const double *softest)
{
    Diagonal self = squares();

    for (int i = 0; i < TOTAL; i++)
        self.stiffness[i] = i < count ? softest[i] : 1e20;
    return search(&self);
}

static void check_negative_curvature(void)
{
    Diagonal self = squares();

    self.stiffness[0] = 1e-4;
    g_assert_cmpfloat(search(&self), ==, 0.0);
    self.stiffness[0] = -1e-4;
    g_assert_cmpfloat_with_epsilon(search(&self), -1e-4, 1e-7);

    /* It sees past two softer modes, and not past three. */
    g_assert_cmpfloat(search_among(3, (double[]){1.0, 2.0, -50.0}), <, 0.0);
    g_assert_cmpfloat(search_among(4, (double[]){1.0, 2.0, 3.0, -500.0}), ==, 0.0);
    /* Behind a mode of stiffness 1, one of -k has about 1 / k of the second vector's stiffness. */
    g_assert_cmpfloat(search_among(2, (double[]){1.0, -0.9e6}), <, 0.0);
    g_assert_cmpfloat(search_among(2, (double[]){1.0, -1.1e6}), ==, 0.0);
}

int main(void)
{
    parallel_start(NULL);
    check_eigenpairs();
    check_least_share();
    check_negative_curvature();
    parallel_stop();
    return 0;
}
