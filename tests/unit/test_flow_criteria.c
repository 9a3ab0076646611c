/* Each threshold of the flow and of its coupling to a solid, from both sides. The figures are the manual's.
 */
#include "physics/couplings/fluid_solid/criteria.h"
#include "physics/fluid/criteria.h"

#include <glib.h>
#include <math.h>

static void test_linear_solver(void)
{
    g_assert_true(flow_prefers_direct_solver(2, 299999));
    g_assert_false(flow_prefers_direct_solver(2, 300000));
    g_assert_true(flow_prefers_direct_solver(3, 4999));
    g_assert_false(flow_prefers_direct_solver(3, 5000));
    g_assert_true(flow_prefers_redundant_factor(1, 1000000));
    g_assert_true(flow_prefers_redundant_factor(4, 150000));
    g_assert_false(flow_prefers_redundant_factor(4, 150001));
    g_assert_false(flow_prefers_redundant_factor(5, 100));
}

static void test_algorithm(void)
{
    g_assert_cmpint(flow_default_algorithm(false, false, false, INFINITY), ==, ALGORITHM_COUPLED);
    g_assert_cmpint(flow_default_algorithm(true, true, false, 1.0), ==, ALGORITHM_PISO);
    g_assert_cmpint(flow_default_algorithm(true, true, false, 1.01), ==, ALGORITHM_COUPLED);
    g_assert_cmpint(flow_default_algorithm(true, false, false, 1.01), ==, ALGORITHM_PIMPLE);
    g_assert_cmpint(flow_default_algorithm(true, true, true, 0.5), ==, ALGORITHM_COUPLED);
    g_assert_cmpfloat(flow_piso_target(0.0199), ==, 0.0);
    g_assert_cmpfloat(flow_piso_target(0.0201), >, 0.0);
    g_assert_cmpfloat(flow_piso_target(NAN), >, 0.0);
}

/* The iteration at which a residual that falls by this ratio in each is given up; or -1. */
static int stalls_at(double ratio, int stall_limit)
{
    LastProgress last = {.residual = INFINITY};

    for (int i = 0; i < 2000; i++)
        if (flow_has_stalled(&last, i, pow(ratio, i), stall_limit))
            return i;
    return -1;
}

static void test_divergence(void)
{
    g_assert_false(flow_runs_away(1.9e5, 2.0));
    g_assert_true(flow_runs_away(2.1e5, 2.0));
    g_assert_false(flow_runs_away(1.0, 0.0));
    g_assert_cmpint(stalls_at(1.0, flow_stall_limit(false, ALGORITHM_PIMPLE, false)), ==, 51);
    g_assert_cmpint(stalls_at(1.0, flow_stall_limit(true, ALGORITHM_COUPLED, false)), ==, 151);
    g_assert_cmpint(stalls_at(1.0, flow_stall_limit(true, ALGORITHM_COUPLED, true)), ==, 501);
    g_assert_cmpint(stalls_at(1.0, flow_stall_limit(true, ALGORITHM_SIMPLE, false)), ==, 501);
    g_assert_cmpint(stalls_at(pow(0.69, 1.0 / 50), 50), ==, -1);
    g_assert_cmpint(stalls_at(pow(0.71, 1.0 / 50), 50), ==, 51);
}

static void test_boundaries(void)
{
    g_assert_true(flow_fluxes_balance(-0.0019, 2.0));
    g_assert_false(flow_fluxes_balance(-0.0021, 2.0));
    g_assert_false(flow_crosses_face(-0.039, 2.0));
    g_assert_true(flow_crosses_face(-0.041, 2.0));
}

static void test_regime(void)
{
    g_assert_false(flow_is_probably_turbulent(3900.0, true));
    g_assert_true(flow_is_probably_turbulent(4100.0, true));
    g_assert_false(flow_is_probably_turbulent(19900.0, false));
    g_assert_true(flow_is_probably_turbulent(20100.0, false));
    g_assert_true(flow_is_too_slow_for_instability(149.0));
    g_assert_false(flow_is_too_slow_for_instability(151.0));
    g_assert_true(flow_is_nearly_parallel(1.0, 0.049, 2.0));
    g_assert_false(flow_is_nearly_parallel(1.0, 0.051, 2.0));
}

/* The peak changes by one ratio from window to window, and from the turn on by another. */
static void assert_trend(double early, int turn, double late, DisturbanceTrend expected, int windows)
{
    DisturbancePeaks peaks = {0};
    DisturbanceTrend trend = flow_judge_disturbance(&peaks, 1e-3);

    while (trend == DISTURBANCE_UNDECIDED)
        trend = flow_judge_disturbance(&peaks, peaks.last * (peaks.windows < turn ? early : late));
    g_assert_cmpint(trend, ==, expected);
    g_assert_cmpint(peaks.windows, ==, windows);
}

static void test_disturbance(void)
{
    /* The slowest growth that counts. */
    assert_trend(1.019, 0, 1.019, DISTURBANCE_DECAYS, 16);
    assert_trend(1.021, 0, 1.021, DISTURBANCE_GROWS, 16);
    /* Growth that starts late. */
    assert_trend(1.0, 13, 1.1, DISTURBANCE_DECAYS, 16);
    assert_trend(1.0, 12, 1.1, DISTURBANCE_GROWS, 16);
    /* A passing amplification: by 19.7 or 20.3 in three windows, and by 100 in two. */
    assert_trend(2.7, 4, 1.0, DISTURBANCE_DECAYS, 16);
    assert_trend(2.73, 4, 1.0, DISTURBANCE_GROWS, 4);
    assert_trend(10.0, 3, 0.1, DISTURBANCE_DECAYS, 5);
    /* A fall after which nothing more is looked at. */
    assert_trend(0.049, 2, 2.0, DISTURBANCE_DECAYS, 2);
    assert_trend(0.051, 2, 2.0, DISTURBANCE_GROWS, 7);
}

static int coupling_stops_at(double ratio, int iteration_limit)
{
    InterfaceResiduals residuals = {0};

    do
        coupling_record_residual(&residuals, 3.0 * pow(ratio, residuals.count));
    while (!coupling_gives_up(&residuals, iteration_limit));
    return residuals.count;
}

static void test_coupling(void)
{
    g_assert_cmpint(coupling_stops_at(0.999, 200), ==, 200);
    g_assert_cmpint(coupling_stops_at(1.001, 200), ==, 42);
    g_assert_cmpint(coupling_stops_at(0.9e12, 200), ==, 3);
    g_assert_cmpint(coupling_stops_at(1.1e12, 200), ==, 2);
    g_assert_cmpint(coupling_stops_at(NAN, 200), ==, 2);
    g_assert_true(coupling_steps_are_alike(1.49, 1.0) && coupling_steps_are_alike(1.0, 1.49));
    g_assert_false(coupling_steps_are_alike(1.51, 1.0) || coupling_steps_are_alike(1.0, 1.51));
    g_assert_false(coupling_steps_are_alike(1.0, 0.0));
    g_assert_true(coupling_motion_is_negligible(0.039, 2.0));
    g_assert_false(coupling_motion_is_negligible(0.041, 2.0));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/flow-criteria/linear-solver", test_linear_solver);
    g_test_add_func("/flow-criteria/algorithm", test_algorithm);
    g_test_add_func("/flow-criteria/divergence", test_divergence);
    g_test_add_func("/flow-criteria/boundaries", test_boundaries);
    g_test_add_func("/flow-criteria/regime", test_regime);
    g_test_add_func("/flow-criteria/disturbance", test_disturbance);
    g_test_add_func("/flow-criteria/coupling", test_coupling);
    return g_test_run();
}
