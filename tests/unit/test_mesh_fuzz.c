/* Seeded mutation of every kind of source that we parse. FLEXURE_FUZZ_SEED and FLEXURE_FUZZ_RUNS widen it. */
#include "base/error.h"
#include "mesh/core/cautions.h"
#include "mesh/core/finish.h"
#include "mesh/description.h"
#include "mesh/import/format.h"
#include "mesh/import/script.h"
#include "mesh/import/stl.h"
#include "mesh_support.h"
#include "output/vtk_grid.h"

/* Half of the changes keep the length, since a binary file that shifts is refused at once. */
static void mutate(GRand *random, GString *text)
{
    static const char *const tokens[] = {
        "0",     "1",   "-1",   "2",  "3", "7", "42", "2147483647", "4294967296",
        "1e308", "nan", "ffff", "\n", " ", ",", "(",  ")",          "{",
        "}",     ";",   "\"",   "*",  "=", ".", "/*", "<",          "\xFF\xFF\xFF\x7F",
    };

    for (guint count = 1 + support_pick(random, 3); count > 0 && text->len > 0; count--) {
        const gsize at = support_pick(random, text->len), span = support_pick(random, 40);
        const gssize length = (gssize)MIN(span, text->len - at);
        const guint action = support_pick(random, 20);

        if (action < 5)
            text->str[at] = (char)(g_ascii_isdigit(text->str[at]) ? '0' + support_pick(random, 10)
                                                                  : support_pick(random, 256));
        else if (action < 10)
            text->str[at] = (char)(text->str[at] ^ (1 << support_pick(random, 3)));
        else if (action < 12)
            g_string_erase(text, (gssize)at, length);
        else if (action < 14)
            g_string_insert_len(text, support_pick(random, text->len), text->str + at, length);
        else if (action < 15)
            g_string_truncate(text, at);
        else
            g_string_insert(text, (gssize)at, tokens[support_pick(random, G_N_ELEMENTS(tokens))]);
    }
}

static void assert_input_error(const GError *error)
{
    g_assert_error(error, FLEXURE_ERROR, FLEXURE_ERROR_INPUT);
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
}

/* A mesh that is accepted can be described and drawn. */
static void read_mesh(MeshReader *read, const char *path, const GString *contents)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(Mesh) mesh = read(&(Import){path, contents, warnings}, &error);

    if (!mesh || !mesh_finish(mesh, &error)) {
        assert_input_error(error);
        return;
    }
    mesh_cautions(mesh, warnings);
    vtk_grid_free(vtk_grid_new(mesh, mesh->cell_count, NULL));

    g_autofree char *text = mesh_describe_text(mesh);
    g_assert_true(g_utf8_validate(text, -1, NULL));
    g_assert_cmpfloat(region_volume(mesh, NULL), >, 0.0);
}

static void read_source(const char *path, const GString *contents)
{
    const SourceFormat *format = source_format(path, contents);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(GError) error = NULL;

    if (format && format->read) {
        read_mesh(format->read, path, contents);
    } else if (format && g_str_equal(format->mesher_format, "stl")) {
        g_autoptr(Stl) stl = stl_read(contents, &error);

        if (!stl)
            assert_input_error(error);
    } else {
        script_free(script_inspect(path, contents, checksum));
    }
}

static void test_file(gconstpointer name)
{
    g_autoptr(GRand) random = support_fuzz_random();
    g_autoptr(GString) sample = sample_contents(name);
    g_autofree char *path = support_path(name);

    for (guint run = support_fuzz_runs(); run > 0; run--) {
        g_autoptr(GString) text = g_string_new_len(sample->str, (gssize)sample->len);

        mutate(random, text);
        /* With no room to spare after the text, the sanitizer sees any read past its end. */
        g_autofree char *exact = g_memdup2(text->str, text->len + 1);
        read_source(path, &(GString){exact, text->len});
    }
}

static void test_folder(gconstpointer name)
{
    static const char *const files[] = {"points", "faces", "owner", "neighbour", "boundary", "cellZones"};
    g_autoptr(GRand) random = support_fuzz_random();
    g_autofree char *folder = support_path(".");

    for (guint run = 0; run < G_N_ELEMENTS(files) + support_fuzz_runs() / 4; run++) {
        const char *file = files[run % G_N_ELEMENTS(files)];
        g_autofree char *relative = g_build_filename(name, file, NULL);
        g_autoptr(GString) sample = sample_contents(relative);
        g_autoptr(GString) text = g_string_new_len(sample->str, (gssize)sample->len);

        mutate(random, text);
        g_free(support_write(file, text->str, (gssize)text->len));
        read_mesh(foam_read, folder, NULL);
        g_free(support_write(file, sample->str, (gssize)sample->len));
    }
}

int main(int argc, char **argv)
{
    static const char *const samples[] = {
        "v22.msh",          "v22-binary.msh",   "v40.msh",          "v41.msh",           "v41-binary.msh",
        "block.inp",        "assembly.inp",     "fluent.msh",       "ascii.vtu",         "inline-zlib.vtu",
        "polyhedra.vtu",    "inline-plain.vtu", "appended-lz4.vtu", "appended-lzma.vtu", "box.stl",
        "box-binary.stl",   "block.geo",        "foam-ascii",       "foam-binary",       "foam-plane",
        "fluent-plane.msh",
    };

    support_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autofree char *name = g_strconcat("/mesh-fuzz/", samples[i], NULL);

        g_test_add_data_func(name, samples[i],
                             g_str_has_prefix(samples[i], "foam") ? test_folder : test_file);
    }
    return g_test_run();
}
