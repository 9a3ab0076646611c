/* Seeded mutation of case files, values and tables. FLEXURE_FUZZ_SEED and FLEXURE_FUZZ_RUNS widen the search.
 */
#include "support.h"

#include "driver/schema.h"

#include <string.h>

static GString *mutate(GRand *random, const char *seed)
{
    static const char *const tokens[] = {
        "[",      "]",      "(", ")",  "\"",    "\"\"", "“",           "”",     "#",       "=",
        ";",      ",",      ".", " ",  "\t",    "\n",   "\r",          "^",     "-",       "/",
        "*",      "?",      ":", "<",  "&&",    "\\",   "'",           "1e999", "0",       "1,500",
        "table(", "min(",   "x", "t",  "mK",    "degC", "°",           "²",     "⁻",       "−",
        "\u00A0", "\uFEFF", "%", "%s", "since", "lg",   "99999999999", "^-12",  "[solid]", "[parameters]",
    };
    GString *text = g_string_new(seed);
    for (guint count = 1 + support_pick(random, 4); count > 0; count--) {
        const gsize at = support_pick(random, text->len + 1), wanted = support_pick(random, 12);
        const gssize length = (gssize)MIN(wanted, text->len - at);
        const guint action = support_pick(random, 20);

        if (action == 0)
            g_string_insert_c(text, (gssize)at, (char)support_pick(random, 256));
        else if (action < 5)
            g_string_erase(text, (gssize)at, length);
        else if (action < 8)
            g_string_insert_len(text, support_pick(random, text->len + 1), text->str + at, length);
        else
            g_string_insert(text, (gssize)at, tokens[support_pick(random, G_N_ELEMENTS(tokens))]);
    }
    return text;
}

/* An accepted value gives finite numbers or a message. */
static void evaluate_section(const Section *section, const DocumentSection *typed)
{
    for (int i = 0; i < typed->entry_count; i++) {
        const Value *value = section_value(section, typed->entries[i].key);
        g_autoptr(GError) error = NULL;
        Vec3 result;
        if (value && value_evaluate(value, vec3(0.1, -2.0, 0.0), 0.7, &result, &error))
            g_assert_true(isfinite(result.x) && isfinite(result.y) && isfinite(result.z));
        else if (value)
            g_assert_nonnull(error);
    }
}

static void check_document(const Document *document, const char *path)
{
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Case) loaded = case_from_document(flexure_schema(), document, path, problems);

    for (int i = 0; i < problems_count(problems); i++) {
        const Problem *problem = problems_nth(problems, i);
        g_assert_true(g_str_has_prefix(problem->text, path) && g_utf8_validate(problem->text, -1, NULL));
        g_assert_null(strchr(problem->text, '\n'));
    }
    for (int i = 0; i < document_section_count(document); i++) {
        const DocumentSection *typed = document_section(document, i);
        const Section *section = case_find(loaded, typed->kind, typed->name);
        if (section)
            evaluate_section(section, typed);
    }
}

static void check_edits(Document *document, GRand *random)
{
    const int count = document_section_count(document);
    if (count == 0)
        return;

    const int section = (int)support_pick(random, count);
    document_set(document, section, "size", "1 mm");
    g_assert_cmpstr(document_get(document, section, "size"), ==, "1 mm");
    document_remove(document, section, "size");
    document_add_section(document, "patch", "new");
    g_assert_cmpint(document_section_count(document), ==, count + 1);
    document_rename_section(document, section, "other");
    document_remove_section(document, section);
    g_assert_cmpint(document_section_count(document), ==, count);
}

static void test_files(void)
{
    g_autoptr(GRand) random = support_fuzz_random();
    g_autofree char *path = support_source_path("tests/unit/samples/format-1.flx");
    g_autoptr(Document) sample = document_load(path, NULL);

    for (guint run = support_fuzz_runs(); run > 0; run--) {
        g_autoptr(GBytes) bytes = g_string_free_to_bytes(mutate(random, document_text(sample)));
        g_autoptr(Document) document = document_from_bytes(bytes, NULL);
        if (!document)
            continue;
        g_autoptr(GBytes) saved = document_to_bytes(document);
        g_assert_true(g_bytes_equal(bytes, saved));
        check_document(document, path);
        check_edits(document, random);
    }
}

static void test_values(void)
{
    static const char *const seeds[] = {
        "[boundary b]\npressure=x < 1 && t > 0 ? min(1e5*y, 2^-t) : sin(pi/2) [N/mm²]",
        "[boundary b]\ntraction=(0, table(0 0; 1 2,5), −3 kPa)",
        "[boundary b]\nforce=table(0 0 0; 10 1 -2) [kN]",
        "[heat]\n[material m]\nconductivity=20 Btu/(h ft °F)",
        "[parameters]\na=1.5e3 10^-6 kg.m2/s**3 K-1",
        "[monitor m]\nline=(0, 1) mm; (2, 3) [in]",
    };
    g_autoptr(GRand) random = support_fuzz_random();
    for (guint run = 5 * support_fuzz_runs(); run > 0; run--) {
        const char *seed = seeds[run % G_N_ELEMENTS(seeds)], *value = strchr(seed, '=') + 1;
        g_autoptr(GString) text = mutate(random, value);
        g_string_prepend_len(text, seed, value - seed);
        g_autoptr(Document) document = document_from_text(text->str);
        check_document(document, "case.flx");
    }
}

static void test_overrides(void)
{
    g_autoptr(GRand) random = support_fuzz_random();
    g_autofree char *path = support_write("case.flx", "[mesh]\nsource = .\n[parameters]\nn = 1\n", -1);
    for (guint run = support_fuzz_runs(); run > 0; run--) {
        g_autoptr(GString) text = mutate(random, run % 2 ? "patch a.faces=1; 2" : "parameters.n=2");
        const char *overrides[] = {text->str, NULL};
        g_autoptr(Problems) problems = problems_new();
        g_autoptr(Case) loaded = case_load(flexure_schema(), path, overrides, problems);
        g_assert_true((loaded != NULL) == problems_pass(problems, NULL));
    }
}

static void test_tables(void)
{
    static const char *const seeds[] = {"Title\ntime [ms],p (kPa)\n0,0\n\"1,000.5\",2e3\n",
                                        "t;p\ns;Pa\n0;0\n0,5;-1.250,5;\n", "# note\n0\t1\n2\t3"};
    g_autoptr(GRand) random = support_fuzz_random();
    g_autoptr(Document) document = document_from_text("[boundary b]\npressure = table(\"load.csv\")\n");
    g_autofree char *path = support_path("case.flx");

    for (guint run = support_fuzz_runs(); run > 0; run--) {
        g_autoptr(GString) text = mutate(random, seeds[run % G_N_ELEMENTS(seeds)]);
        g_free(support_write("load.csv", text->str, (gssize)text->len));
        check_document(document, path);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/case-fuzz/files", test_files);
    g_test_add_func("/case-fuzz/values", test_values);
    g_test_add_func("/case-fuzz/overrides", test_overrides);
    g_test_add_func("/case-fuzz/tables", test_tables);
    return g_test_run();
}
