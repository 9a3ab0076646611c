/* Each threshold that decides the outcome of a solid's increment, from a little under and a little over. */
#include "physics/solid/buckling.h"
#include "physics/solid/collapse.h"
#include "physics/solid/contact/active_set.h"
#include "physics/solid/equilibrium.h"
#include "physics/solid/rotation_limit.h"

static bool collapses(double of_load, double of_change, double of_stabilisation, double if_elastic)
{
    return collapse_is_reached((CollapseWorks){of_load, of_change, of_stabilisation, if_elastic, 1e9});
}

static void test_collapse(void)
{
    /* The loads drive the increment. */
    g_assert_true(collapses(10.0, 0.51, 1.0, 1e3));
    g_assert_false(collapses(10.0, 0.49, 1.0, 1e3));
    /* The body gives way. */
    g_assert_true(collapses(10.0, 1.0, 1.0, 51.0));
    g_assert_false(collapses(10.0, 1.0, 1.0, 49.0));
    /* In an increment that is a tiny part of the load: the stabilisation's share, and the hardening. */
    g_assert_true(collapses(1e6, 1.0, 0.76, 1e6));
    g_assert_false(collapses(1e6, 1.0, 0.74, 1e6));
    g_assert_true(collapses(1e6, 1.0, 0.9, 1010.0));
    g_assert_false(collapses(1e6, 1.0, 0.9, 990.0));
    /* In a long one: the load that the stabilisation carries, and an unloading. */
    g_assert_true(collapses(10.0, 1.0, 0.051, 1e3));
    g_assert_false(collapses(10.0, 1.0, 0.049, 1e3));
    g_assert_true(collapses(-0.51, 1.0, 0.1, 1e3));
    g_assert_false(collapses(-0.49, 1.0, 0.1, 1e3));
    /* With no help from the stabilisation: the strain. */
    g_assert_true(collapses(10.0, 1.0, 0.0, 101.0 * 101.0 * 1e9));
    g_assert_false(collapses(10.0, 1.0, 0.0, 99.0 * 99.0 * 1e9));
    g_assert_false(collapses(0.0, 0.0, 0.0, 0.0));
}

static void test_imbalance(void)
{
    g_assert_cmpint(imbalance_judge(NAN, false), ==, IMBALANCE_NEGLIGIBLE); /* no loads at all */
    g_assert_cmpint(imbalance_judge(0.99e-6, false), ==, IMBALANCE_NEGLIGIBLE);
    g_assert_cmpint(imbalance_judge(1.01e-6, false), ==, IMBALANCE_CANCELLED);
    g_assert_cmpint(imbalance_judge(1.99e-3, false), ==, IMBALANCE_CANCELLED);
    g_assert_cmpint(imbalance_judge(2.01e-3, false), ==, IMBALANCE_REFUSED);
    g_assert_cmpint(imbalance_judge(1.99e-2, true), ==, IMBALANCE_CANCELLED);
    g_assert_cmpint(imbalance_judge(2.01e-2, true), ==, IMBALANCE_REFUSED);
}

static void test_buckling(void)
{
    g_assert_true(buckling_search_is_due(1e-9, 0.0));
    g_assert_true(buckling_search_is_due(111.0, 100.0) && buckling_search_is_due(89.0, 100.0));
    g_assert_false(buckling_search_is_due(109.0, 100.0) || buckling_search_is_due(91.0, 100.0));
    g_assert_true(buckling_suspects_limit_point(0.039));
    g_assert_false(buckling_suspects_limit_point(0.041));
}

static NewtonStep turn(RotationLimit *limit, double angle)
{
    NewtonStep step = {.share = 1.0};

    rotation_limit_apply(limit, angle, &step);
    return step;
}

static void test_rotation(void)
{
    for (int may_grow = 0; may_grow < 2; may_grow++) {
        RotationLimit limit = {.may_grow = may_grow};
        const NewtonStep first = turn(&limit, 0.6);

        g_assert_true(first.share == 0.5 && first.may_rise && !first.hopeless);
        g_assert_false(turn(&limit, 0.31).hopeless);
        g_assert_cmpfloat(turn(&limit, 0.29).share, ==, 1.0);
        g_assert_false(turn(&limit, 0.29).hopeless);
        g_assert_cmpint(turn(&limit, 0.31).hopeless, ==, !may_grow);
    }
}

static void test_cycles(void)
{
    typedef double Norms[LONGEST_CYCLE + 2];

    g_assert_true(active_set_cycles((Norms){1.0, 2.0, 1.029, 2.0}));
    g_assert_false(active_set_cycles((Norms){1.0, 2.0, 1.031, 2.0}));
    g_assert_true(active_set_cycles((Norms){1.0, 1.061, 1.0, 1.061}));
    g_assert_false(active_set_cycles((Norms){1.0, 1.059, 1.0, 1.059}));
    g_assert_true(active_set_cycles((Norms){1, 2, 3, 4, 5, 6, 7, 8, 1, 2}));
    g_assert_false(active_set_cycles((Norms){1, 2, 3, 4, 5, 6, 7, 8, 9, 1}));
    g_assert_false(active_set_cycles((Norms){1.0}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/thresholds/collapse", test_collapse);
    g_test_add_func("/thresholds/imbalance", test_imbalance);
    g_test_add_func("/thresholds/buckling", test_buckling);
    g_test_add_func("/thresholds/rotation", test_rotation);
    g_test_add_func("/thresholds/cycles", test_cycles);
    return g_test_run();
}
