#include "support.h"

#include "base/error.h"

/* Values are evaluated at (1, 2, 3) m and t = 4 s. The key is on line 8. */
static Case *case_with(const char *key, const char *typed, char **errors)
{
    g_autofree char *text = g_strdup_printf(
        "[parameters]\nwidth = 5 mm\nload = 2 kN\ntwice = 2*width\n[boundary b]\n%s = %s\n", key, typed);
    return support_case(text, errors);
}

static Vec3 evaluate(const char *key, const char *typed)
{
    g_autoptr(Case) loaded = case_with(key, typed, NULL);
    Vec3 result;
    g_assert_true(
        value_evaluate(section_value(case_nth(loaded, "boundary", 0), key), vec3(1, 2, 3), 4, &result, NULL));
    return result;
}

static void test_numbers_and_expressions(void)
{
    const struct {
        const char *typed;
        double expected;
    } cases[] = {
        {"190 GPa", 190e9},
        {"190GPa", 190e9},
        {"1.5E+3", 1500},
        {".5 [kPa]", 500},
        {"5. Pa", 5},
        {"+2", 2},
        {"−10\u00A0MPa", -10e6},
        {"1e−3", 1e-3},
        {"1e5*y", 2e5},
        {"0.2*t [MPa]", 0.8e6},
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2**3", 8},
        {"2^-1", 0.5},
        {"y²", 4},
        {"2.1×10⁵ [MPa]", 2.1e11},
        {"1/3", 1.0 / 3},
        {"8/y/y", 2},
        {"2*-y", -4},
        {"(x + y)*(z + t)", 21},
        {"pi", G_PI},
        {"sin(pi/6)", 0.5},
        {"log(exp(2))", 2},
        {"log10 (1000)", 3},
        {"min(t, 2, z)", 2},
        {"max(1,5*x)", 5},
        {"mod(-1, t)", 3},
        {"atan2(1, 1)", G_PI / 4},
        {"x < 2 && y >= 2 ? 7 : 9", 7},
        {"x > 2 or y != 2 ? 7 : 9", 9},
        {"t < 1 ? 1 : t < 5 ? 2 : 3", 2},
        {"(x < y) == (y < z)", 1},
        {"0.5 && 1", 1},
        {"0 or 0.25", 1},
        {"1 && 0.5 - 0.5 || 0.1*2 && -0.5 ? 7 : 9", 7},
        {"max(0.5 && 0.5, 0) + (width and y < 3)", 2},
        {"2^-1*4", 2},
        {"8/-2*2", -8},
        {"-y^2", -4},
        {"min(t,3,5)", 3},
        {"load/twice^2", 2e7},
        {"3 - 2*y", -1},
        {"LOAD/Twice^2 + 0*twice", 2e7},
        {"table(0 0; 10 133; 20 0) [MPa]", 53.2e6},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        support_assert_close(evaluate("pressure", cases[i].typed).x, cases[i].expected, cases[i].typed);

    support_assert_close(evaluate("temperature", "25 degC").x, 298.15, "an offset");
    support_assert_close(evaluate("temperature", "20 + 5*t [°C]").x, 313.15, "an offset after an expression");
    support_assert_close(evaluate("temperature", "table(0 0; 8 100) degC").x, 323.15,
                         "an offset after a table");
}

static void test_vectors(void)
{
    static const char *const spellings[] = {
        "(0, -4, 0) mm",
        "(0,-4,0)mm",
        "(0, -4) [mm]",
        "(0, -t) [mm]",
        "(0, -0.004)",
        "(0, −4 mm, 0 in)",
        "(0, -min(t, 5), 0) mm",
        "(0, 0.001 - width)",
        "table(0 0 0 0; 8 0 -8 0) [mm]",
        "(0, table(0 0; 8 -8)) [mm]",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        const Vec3 result = evaluate("displacement", spellings[i]);
        g_assert_true(result.x == 0.0 && result.z == 0.0);
        support_assert_close(result.y, -0.004, spellings[i]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"pressure", "1,5*x", "a comma is ambiguous"},
        {"pressure", "1,500 kPa", "a comma is ambiguous"},
        {"pressure", "2*(1,5)", "a comma is ambiguous"},
        {"pressure", "1 500 kPa", "an operator is missing before \"500"},
        {"pressure", "2*t MPa", "square brackets"},
        {"pressure", "ep", "cannot use ep"},
        {"pressure", "x=5", "compare with"},
        {"pressure", "0 < x < 1", "cannot be chained"},
        {"pressure", "_pi", "did you mean \"pi\""},
        {"pressure", "2*widht", "did you mean \"width\""},
        {"pressure", "sqr(2)", "did you mean \"sqrt\""},
        {"pressure", "sin(1, 2)", "not a valid expression"},
        {"pressure", "x ? 1", "not a valid expression"},
        {"pressure", "2*", "incomplete"},
        {"pressure", "(2", "lacks a closing bracket"},
        {"pressure", "sqrt(-1)", "not a number"},
        {"pressure", "max(0, sqrt(-1))", "not a number"},
        {"pressure", "1/0", "infinite"},
        {"pressure", "1e999", "infinite"},
        {"pressure", "1e300 GPa", "infinite"},
        {"pressure", "nan", "no variable or parameter"},
        {"pressure", "0x10", "not a known unit"},
        {"pressure", "width", "\"width\" is a length; a pressure"},
        {"pressure", "(1, 2)", "is a vector"},
        {"pressure", "1; 2", "not a list"},
        {"pressure", "", "has no value"},
        {"pressure", "2*table(0 0; 1 1)", "no function \"table\""},
        {"pressure", "table(0 0; 1 1)*2", "not a known unit"},
        {"temperature", "-300 degC", "must be at least 0 K, but is -26.85 K"},
        {"temperature", "table(0 1; 1 -1)", "row 2 of the table is out of range"},
        {"force", "100 N", "is not a vector"},
        {"force", "(1, 2, 3, 4)", "2 or 3 components"},
        {"force", "(1,5, 0) N", "ambiguous"},
        {"force", "(0, -5,000) N", "ambiguous"},
        {"force", "(0,-5,000) N", "ambiguous"},
        {"force", "(0.5, 1,200.5) N", "ambiguous"},
        {"force", "(0, 1,5*sin(t)) N", "ambiguous"},
        {"force", "table(0,0,0;1,5,000) N", "ambiguous"},
        {"pressure", "min(1,000*t, 5)", "ambiguous"},
        {"pressure", "max(t, 1,5)", "ambiguous"},
        {"pressure", "1.0d-3", "an operator is missing"},
        {"force", "(1, , 0) N", "incomplete"},
        {"force", "(1, 2 kN)", "give the unit once"},
        {"force", "(1 N, 2 N) kN", "give the unit once"},
        {"force", "(1, 2)*3 [N]", "is not a vector"},
        {"force", "(x, 0) N", "cannot vary in space"},
        {"force", "table(0 0; 1 1) [N]", "a vector is expected"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *errors = NULL;
        g_autoptr(Case) loaded = case_with(cases[i][0], cases[i][1], &errors);
        support_assert_contains(errors, cases[i][2]);
        support_assert_contains(errors, "case.flx:8: [boundary b] ");
        g_assert_null(section_value(case_nth(loaded, "boundary", 0), cases[i][0]));
    }
}

static void test_faults_at_a_point(void)
{
    g_autoptr(Case) loaded = case_with("temperature", "sqrt(x) - t", NULL);
    const Value *value = section_value(case_nth(loaded, "boundary", 0), "temperature");
    g_autoptr(GError) error = NULL;
    Vec3 result;

    g_assert_true(value_varies_in_space(value) && value_varies_in_time(value));
    g_assert_true(value_evaluate(value, vec3(1, 0, 0), 1 + 1e-15, &result, NULL));
    g_assert_false(value_evaluate(value, vec3(1, 0, 0), 2, &result, NULL));
    g_assert_false(value_evaluate(value, vec3(-1, 0.5, 0), 2, &result, &error));
    g_assert_error(error, FLEXURE_ERROR, FLEXURE_ERROR_INPUT);
    support_assert_contains(error->message,
                            "case.flx:8: [boundary b] temperature: the value at (-1, 0.5, 0) m "
                            "and t = 2 s is not a number");
}

/* Writes a random expression and returns its value at (1, 2, 3) m and t = 4 s. */
static double write_expression(GRand *random, GString *text, int depth)
{
    if (depth == 0) {
        const int leaf = g_rand_int_range(random, 0, 9);
        g_string_append_c(text, "xyzt56789"[leaf]);
        return leaf + 1;
    }
    const char symbol = "+-*<"[g_rand_int_range(random, 0, 4)];
    const bool negated = g_rand_boolean(random);

    g_string_append(text, negated ? "(-(" : "((");
    const double left = write_expression(random, text, g_rand_int_range(random, 0, depth));
    g_string_append_c(text, symbol);
    const double right = write_expression(random, text, depth - 1);
    g_string_append(text, "))");

    const double results[] = {
        ['+'] = left + right, ['-'] = left - right, ['*'] = left * right, ['<'] = left < right};
    return negated ? -results[(int)symbol] : results[(int)symbol];
}

static void test_random_expressions(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 1000; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        const double expected = write_expression(random, text, 4);
        support_assert_close(evaluate("pressure", text->str).x, expected, text->str);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/value/numbers-and-expressions", test_numbers_and_expressions);
    g_test_add_func("/value/vectors", test_vectors);
    g_test_add_func("/value/refusals", test_refusals);
    g_test_add_func("/value/faults-at-a-point", test_faults_at_a_point);
    g_test_add_func("/value/random-expressions", test_random_expressions);
    return g_test_run();
}
