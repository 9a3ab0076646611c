/* The least-squares core and the three accelerators on it, against closed forms. */
#include "base/parallel.h"
#include "solvers/acceleration/accelerator.h"
#include "solvers/acceleration/anderson.h"
#include "solvers/acceleration/least_squares.h"
#include "solvers/acceleration/secant.h"

#include <math.h>

enum {
    N = 5 /* entries on each rank */
};

/* The line nearest to x^2 at x = 0 ... n - 1 is (n - 1) x - (n - 1) (n - 2) / 6. */
static void check_line_fit(bool distributed, bool append)
{
    const int n = distributed ? N * parallel_size() : N;
    const int first = distributed ? N * parallel_rank() : 0;
    LeastSquares *pairs =
        least_squares_new((LeastSquaresSettings){2, N, 2, 1e-6, distributed ? parallel_sum_each : NULL});
    double c[2] = {0}, r[N];

    for (int power = 0; power < 2; power++) {
        double cause[2], effect[N];
        const SecantPair pair = append ? (SecantPair){cause, effect} : least_squares_prepend(pairs);

        pair.cause[power] = -1.0;
        pair.cause[1 - power] = 0.0;
        for (int i = 0; i < N; i++)
            pair.effect[i] = pow(first + i, power);
        if (append)
            least_squares_append(pairs, cause, effect);
    }
    for (int i = 0; i < N; i++)
        r[i] = pow(first + i, 2.0);
    least_squares_cancel(pairs, r, c, r);
    g_assert_cmpfloat_with_epsilon(c[0], -(n - 1) * (n - 2) / 6.0, 1e-11);
    g_assert_cmpfloat_with_epsilon(c[1], n - 1.0, 1e-11);
    for (int i = 0; i < N; i++)
        g_assert_cmpfloat_with_epsilon(r[i], pow(first + i, 2.0) - c[0] - c[1] * (first + i), 1e-11);
    least_squares_free(pairs);
}

static void prepend(LeastSquares *pairs, double cause, double angle)
{
    const SecantPair pair = least_squares_prepend(pairs);

    pair.cause[0] = cause;
    pair.effect[0] = 7.0 * cos(angle);
    pair.effect[1] = 7.0 * sin(angle);
}

/* The new share of the second of two effects is the sine of the angle between them. */
static void check_filter(double sine, int kept)
{
    const LeastSquaresSettings settings = {1, 2, 3, 0.01};
    LeastSquares *prepended = least_squares_new(settings), *appended = least_squares_new(settings);
    double cause = 0.0;

    prepend(prepended, 1.0, asin(sine));
    prepend(prepended, 2.0, 0.0);
    least_squares_cancel(prepended, (double[]){7.0, 0.0}, &cause, NULL);
    g_assert_cmpint(least_squares_count(prepended), ==, kept);
    g_assert_cmpfloat_with_epsilon(cause, -2.0, 1e-10); /* the newest stays */

    least_squares_append(appended, &cause, (double[]){7.0, 0.0});
    least_squares_append(appended, &cause, (double[]){sqrt(1.0 - sine * sine), sine});
    g_assert_cmpint(least_squares_count(appended), ==, kept);
    least_squares_free(prepended);
    least_squares_free(appended);
}

static void check_stored_order(void)
{
    double columns[3][3], ages[3], cause = 0.0;
    LeastSquares *pairs = least_squares_new((LeastSquaresSettings){1, 2, 3, 0.01, NULL, *columns, ages});

    for (int k = 0; k < 4; k++) { /* the first finds no room, and the third is parallel to the last */
        least_squares_age(pairs, 10);
        prepend(pairs, k, k < 2 ? 1.0 : 0.0);
    }
    least_squares_cancel(pairs, (double[]){0.0, 0.0}, &cause, NULL);
    g_assert_cmpint(least_squares_count(pairs), ==, 2);
    g_assert_true(columns[0][0] == 7.0 && columns[0][2] == 3.0 && ages[0] == 0.0);
    g_assert_true(columns[1][2] == 1.0 && ages[1] == 2.0);
    least_squares_age(pairs, 3);
    g_assert_cmpint(least_squares_count(pairs), ==, 2);
    least_squares_age(pairs, 3);
    g_assert_cmpint(least_squares_count(pairs), ==, 1);
    least_squares_free(pairs);
}

/* Plain iteration diverges. With N eigenvalues, a minimal-residual method ends after N differences. */
static void map(const double *x, double root, double *g)
{
    for (int i = 0; i < N; i++)
        g[i] = root + (-2.0 + 0.6 * i) * (x[i] - root);
}

static void assert_root(const double *x, double root)
{
    for (int i = 0; i < N; i++)
        g_assert_cmpfloat_with_epsilon(x[i], root, 1e-8);
}

static void check_anderson(void)
{
    const double root = 1.0 + parallel_rank();
    Anderson *anderson = anderson_new(N, N);
    double x[N] = {0}, g[N];

    for (int call = 0; call <= N; call++) {
        map(x, root, g);
        anderson_mix(anderson, x, g, (double[N]){1.0, 1.0, 1.0, 1.0, 1.0});
        memcpy(x, g, sizeof x);
    }
    assert_root(x, root);
    anderson_free(anderson);
}

/* Effects x^k are nearly dependent, and their normal equations would lose most digits. */
static void check_secant(void)
{
    Secant *secant = secant_new(N, N);
    double cause[N], effect[N];

    for (int k = 0; k <= N; k++) {
        for (int i = 0; i < N; i++) {
            effect[i] = k < N ? pow(1.0 + 0.1 * i, k) : i + 1.0;
            cause[i] = k < N ? effect[i] / (i + 1.0) : 0.0;
        }
        if (k < N)
            secant_add(secant, cause, effect);
    }
    g_assert_cmpint(secant_cancel(secant, cause, effect), ==, N);
    assert_root(cause, -1.0);
    assert_root(effect, 0.0);
    secant_free(secant);
}

static void iterate(Accelerator *accelerator, double root, int calls, double *x)
{
    double g[N];

    accelerator_begin(accelerator);
    for (int call = 0; call < calls; call++) {
        map(x, root, g);
        accelerator_observe(accelerator, x, g);
        accelerator_propose(accelerator, x);
    }
}

/* Another accelerator that is given the memory knows the whole Jacobian. */
static void check_quasi_newton(void)
{
    const AcceleratorSettings settings = {METHOD_IQN_ILS, 0.5, 1};
    Accelerator *first = accelerator_new(N, settings), *second = accelerator_new(N, settings);
    double x[N] = {0};
    int length = 0;

    iterate(first, 1.0, N + 1, x);
    assert_root(x, 1.0);

    const double *memory = accelerator_memory(first, &length);
    memcpy(accelerator_memory(second, &length), memory, length * sizeof(double));
    accelerator_recall(second);
    iterate(second, 3.0, 1, x);
    assert_root(x, 3.0);
    accelerator_free(first);
    accelerator_free(second);
}

int main(void)
{
    parallel_start(NULL);
    for (int variant = 0; variant < 4; variant++)
        check_line_fit(variant & 1, variant & 2);
    check_filter(0.0101, 2);
    check_filter(0.0099, 1);
    check_stored_order();
    check_anderson();
    check_secant();
    check_quasi_newton();
    parallel_stop();
    return 0;
}
