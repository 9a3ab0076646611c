#include "base/json_read.h"
#include "base/json_text.h"
#include "support.h"

#include <float.h>

static void test_strict_text(void)
{
    g_autoptr(JsonObject) object = json_object_new();
    JsonArray *numbers = json_array_new();
    const double values[] = {2e-12, -1e22, 3.0, 0.5, NAN, -INFINITY};

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        json_array_add_double_element(numbers, values[i]);
    json_object_set_array_member(object, "a\"", numbers);
    json_set_text(object, "text", "\x1f\\\n\xc2\xb5");
    json_object_set_int_member(object, "count", 7);
    json_object_set_boolean_member(object, "flag", TRUE);
    json_add_object(object, "empty");

    g_autofree char *text = json_text(object, FALSE);
    g_assert_cmpstr(text, ==,
                    "{\"a\\\"\":[2e-12,-1e+22,3.0,0.5,null,null],\"text\":\"\\u001f\\\\\\n\xc2\xb5\","
                    "\"count\":7,\"flag\":true,\"empty\":{}}\n");
}

static void test_numbers_come_back(void)
{
    const double values[] = {1e-8, 2e-12, 1e22, 1e17, 0.1, -4.0, 1.0 / 3.0, 1e-300, DBL_MAX};

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autoptr(JsonObject) object = json_object_new();

        json_set_number(object, "x", values[i]);

        g_autofree char *text = json_text(object, TRUE);
        g_autoptr(JsonNode) read = json_from_string(text, NULL);
        g_assert_cmpfloat(json_number(json_node_get_object(read), "x"), ==, values[i]);
    }
}

static void test_faulty_exponents_of_old_files_open(void)
{
    g_autofree char *path = support_write(
        "old.json", "{\"name\": \"\\\"2e-12.0\", \"small\": 2e-12.0, \"list\": [-1e+22.0]}", -1);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(JsonObject) object = json_load(folder, "old.json");

    g_assert_cmpstr(json_string(object, "name"), ==, "\"2e-12.0");
    g_assert_cmpfloat(json_number(object, "small"), ==, 2e-12);
    g_assert_cmpfloat(json_number_at(json_list(object, "list"), 0), ==, -1e22);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/json/strict-text", test_strict_text);
    g_test_add_func("/json/numbers-come-back", test_numbers_come_back);
    g_test_add_func("/json/faulty-exponents-of-old-files-open", test_faulty_exponents_of_old_files_open);
    return g_test_run();
}
