/* Sequences whose limits are known. */
#include "post/study/convergence.h"

#include <glib.h>
#include <math.h>

static const double halving[] = {4.0, 2.0, 1.0};

static Convergence judge(const double *sizes, double first, double second, double third)
{
    return convergence_judge(&(Sequence){3, sizes, (const double[]){first, second, third}, 2.0, 100.0, 1e-6});
}

static void test_a_power_law_gives_its_order_and_limit(void)
{
    const double uneven[] = {3.0, 1.4, 1.0};

    for (int quarters = 3; quarters <= 16; quarters++) {
        const double order = 0.25 * quarters;
        const Convergence found = judge(uneven, 100.0 - pow(3.0, order), 100.0 - pow(1.4, order), 99.0);

        g_assert_cmpint(found.verdict, ==, VERDICT_CONVERGES);
        g_assert_cmpfloat_with_epsilon(found.order, order, 1e-9);
        g_assert_cmpfloat_with_epsilon(found.estimate, 100.0, 1e-8);
        g_assert_cmpfloat(found.band, >, 1.0);
    }
}

/* Fs |f2 - f1| / (r^p - 1), with Fs = 1.25 at the method's own order and 3 at any other. */
static void test_the_band_is_the_grid_convergence_index(void)
{
    const Convergence found = judge(halving, 116.0, 104.0, 101.0);

    g_assert_cmpfloat_with_epsilon(found.band, 1.25 * 3.0 / (4.0 - 1.0), 1e-5);
    g_assert_cmpfloat_with_epsilon(judge(halving, 104.0, 102.0, 101.0).band, 3.0 * 1.0 / (2.0 - 1.0), 1e-5);
}

static void test_a_lucky_last_value_does_not_narrow_the_band(void)
{
    g_assert_cmpfloat(judge(halving, 112.0, 100.001, 100.0).band, >, 1.0);
    g_assert_cmpfloat(judge(halving, 112.0, 99.999, 100.0).band, >, 1.0);
}

static void test_growth_has_no_band(void)
{
    const Convergence found[] = {judge(halving, 53.0, 73.0, 100.0), judge(halving, 80.0, 90.0, 100.0),
                                 judge(halving, 95.0, 90.0, 100.0), judge(halving, 1.0, NAN, 1.0)};

    for (gsize i = 0; i < G_N_ELEMENTS(found); i++) {
        g_assert_cmpint(found[i].verdict, ==, VERDICT_DIVERGES);
        g_assert_true(isnan(found[i].band) && isnan(found[i].estimate));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/convergence/power-law", test_a_power_law_gives_its_order_and_limit);
    g_test_add_func("/convergence/index", test_the_band_is_the_grid_convergence_index);
    g_test_add_func("/convergence/luck", test_a_lucky_last_value_does_not_narrow_the_band);
    g_test_add_func("/convergence/growth", test_growth_has_no_band);
    return g_test_run();
}
