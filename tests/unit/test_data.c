/* The examples, starters and materials that are shipped. */
#include "support.h"

#include "base/text.h"
#include "driver/schema.h"
#include "mesh/source.h"

static GPtrArray *list(const char *folder, const char *file)
{
    g_autofree char *root = support_source_path(folder);
    g_autoptr(GDir) listing = g_dir_open(root, 0, NULL);
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = NULL; (name = g_dir_read_name(listing));)
        g_ptr_array_add(paths, g_build_filename(root, name, file, NULL));
    g_assert_cmpuint(paths->len, >, 0);
    return paths;
}

static Case *load_cleanly(const char *path, const char *const *overrides)
{
    g_autoptr(Problems) problems = problems_new();
    Case *loaded = case_load(flexure_schema(), path, overrides, problems);
    if (problems_count(problems) > 0)
        g_error("%s", problems_nth(problems, 0)->text);
    return loaded;
}

static void test_cases_load_and_save_unchanged(gconstpointer folder)
{
    g_autoptr(GPtrArray) paths = list(folder, "case.flx");
    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(Case) loaded = load_cleanly(paths->pdata[i], NULL);
        g_autoptr(Document) document = document_load(paths->pdata[i], NULL);
        g_autoptr(GBytes) original = text_read_file(paths->pdata[i], G_MAXINT, NULL);
        g_autoptr(GBytes) saved = document_to_bytes(document);
        g_assert_true(g_bytes_equal(original, saved));
        g_assert_nonnull(section_text(case_section(loaded, "case"), "title"));
    }
}

static void assert_within(const Section *material, const char *key, double low, double high)
{
    const double number = section_number(material, key);
    if (section_has(material, key) && (number < low || number > high))
        g_error("%s: %s = %g is not plausible", section_name(material), key, number);
}

/* The ranges span ordinary matter, and catch a slip of a unit prefix. */
static void test_materials(void)
{
    g_autoptr(GPtrArray) paths = list("data/materials", NULL);
    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(Document) document = document_load(paths->pdata[i], NULL);
        const bool is_solid = document_get(document, 1, "law") != NULL;
        const char *overrides[] = {"mesh.source=.", is_solid ? "solid.gravity=(0, -1) g" : NULL, NULL};
        g_autoptr(Case) loaded = load_cleanly(paths->pdata[i], overrides);
        const Section *material = case_nth(loaded, "material", 0);

        g_assert_cmpint(case_count(loaded, "material"), ==, 1);
        g_assert_true(section_has(material, "reference") &&
                      section_has(case_section(loaded, "case"), "title"));
        g_assert_true(is_solid || section_has(material, "viscosity"));
        /* EN 1992-1-1, Table 3.1: Ecm = 22 ((fck + 8) / 10)^0.3 GPa, rounded. */
        if (g_str_equal(section_name(material), "concrete-c35-45"))
            support_assert_close(section_number(material, "youngs-modulus"),
                                 1e9 * round(22.0 * pow(4.3, 0.3)), "Ecm");
        assert_within(material, "youngs-modulus", 1e9, 5e11);
        assert_within(material, "density", is_solid ? 500.0 : 1.0, 23000.0);
        assert_within(material, "thermal-expansion", 3e-7, 3e-4);
        assert_within(material, "conductivity", 0.02, 450.0);
        assert_within(material, "specific-heat", 100.0, 4300.0);
    }
}

static void assert_extent(const char *starter, const char *override, Vec3 expected)
{
    g_autofree char *relative = g_build_filename("data/starters", starter, "case.flx", NULL);
    g_autofree char *path = support_source_path(relative);
    const char *overrides[] = {override, NULL};
    g_autoptr(Case) loaded = load_cleanly(path, overrides);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(Mesh) mesh = mesh_from_case(loaded, problems, &error);

    g_assert_no_error(error);
    g_assert_cmpint(problems_count(problems), ==, 0);
    for (int axis = 0; axis < 3; axis++) {
        double furthest = 0.0;
        for (int i = 0; i < mesh->point_count; i++)
            furthest = MAX(furthest, mesh->points[i].at[axis]);
        g_assert_cmpfloat_with_epsilon(furthest, expected.at[axis], 1e-9);
    }
    for (int i = 0; i < case_count(loaded, "boundary"); i++)
        for (const char *const *name = section_names(case_nth(loaded, "boundary", i), "patches"); *name;
             name++)
            g_assert_nonnull(mesh_set_find(mesh->patches, *name));
}

static void test_starters_follow_their_parameters(void)
{
    assert_extent("beam", "parameters.length=4 in", vec3(0.1016, 0.01, 0.005));
    assert_extent("plate-with-hole", "parameters.width=60 mm", vec3(0.1, 0.03, 0.0));
    assert_extent("tube", "parameters.wall=5 mm", vec3(0.045, 0.045, 0.1));
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_data_func("/data/examples", "data/examples", test_cases_load_and_save_unchanged);
    g_test_add_data_func("/data/starters", "data/starters", test_cases_load_and_save_unchanged);
    g_test_add_func("/data/starters-follow-their-parameters", test_starters_follow_their_parameters);
    g_test_add_func("/data/materials", test_materials);
    return g_test_run();
}
