/* Input beyond the limits in docs/case-file.md is refused, under a cap on memory and processor time. */
#include "support.h"

#include "driver/schema.h"

#include <string.h>
#include <sys/resource.h>

/* The start, and then the piece many times with "@" replaced by a count. */
static GString *repeated(const char *start, const char *piece, int count)
{
    GString *text = g_string_new(start);
    const char *mark = strchr(piece, '@');
    for (int i = 0; i < count; i++) {
        if (mark)
            g_string_append_printf(text, "%.*s%d%s", (int)(mark - piece), piece, i, mark + 1);
        else
            g_string_append(text, piece);
    }
    return text;
}

static void assert_refused(const char *text, const char *message)
{
    g_autofree char *path = support_write("case.flx", text, -1);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(GError) error = NULL;

    g_assert_null(case_load(flexure_schema(), path, NULL, problems));
    g_assert_false(problems_pass(problems, &error));
    support_assert_contains(error->message, message);
    g_assert_cmpuint(strlen(error->message), <, 100000);
}

static void test_case_files(void)
{
    static const struct {
        const char *start, *piece;
        int count;
        const char *message;
    } cases[] = {
        {"", "\n", 1100000, "larger than the limit of 1 MiB"},
        {"", "?\n", 500000, "only the first 200 errors"},
        {"", "[monitor m@]\n", 2001, "limit of 2000 sections"},
        {"[parameters]\n", "p@ = 1\n", 1001, "limit of 1000 keys"},
        {"[patch p]\nfaces = 1", ";1", 400000, "limit of 10000 items"},
        {"[mesh]\nsize = 1", "+1", 400000, "longer than 4000 characters"},
        {"[mesh]\nsize = ", "(", 3000, "nested more than 64 deep"},
        {"[mesh]\nsize = 1 m", "(", 900000, "not a known unit"},
        {"[mesh]\nsize = ", "\"\"\" (", 200000, "longer than"},
        {"[mesh]\n", "k", 900000, "expected \"key = value\""},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = repeated(cases[i].start, cases[i].piece, cases[i].count);
        assert_refused(text->str, cases[i].message);
    }
}

static void test_tables(void)
{
    static const struct {
        const char *piece;
        int count;
        const char *message;
    } cases[] = {
        {"0123456789abcdef\n", 1000000, "larger than the limit of 16 MiB"},
        {"\n", 1000001, "limit of 1000000 lines"},
        {"1,", 3000, "lines of 4096 bytes"},
        {"a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a,a\n", 300000, "no row of numbers"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = repeated("", cases[i].piece, cases[i].count);
        g_free(support_write("load.csv", text->str, -1));
        assert_refused("[boundary b]\npressure = table(\"load.csv\")\n", cases[i].message);
    }
}

int main(int argc, char **argv)
{
    /* AddressSanitizer reserves terabytes of addresses. */
#ifndef __SANITIZE_ADDRESS__
    g_assert_cmpint(setrlimit(RLIMIT_AS, &(struct rlimit){512 << 20, 512 << 20}), ==, 0);
#endif
    g_assert_cmpint(setrlimit(RLIMIT_CPU, &(struct rlimit){120, 120}), ==, 0);
    support_init(&argc, &argv);
    g_test_add_func("/case-limits/case-files", test_case_files);
    g_test_add_func("/case-limits/tables", test_tables);
    return g_test_run();
}
