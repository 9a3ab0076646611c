/* The files that we write, read back by the reader that is tested against VTK's own files. */
#include "mesh/import/scanner.h"
#include "mesh/import/vtu_file.h"
#include "mesh_support.h"
#include "output/preview.h"
#include "output/vtk_grid.h"

static GArray *read_array(const char *path, const char *element, const char *name)
{
    g_autoptr(GString) contents = read_source_file(path, NULL);
    g_autoptr(VtuFile) file = vtu_file_open(contents, NULL);
    GArray *values = vtu_file_array(file, 0, element, name, NULL);

    g_assert_nonnull(values);
    return values;
}

static int count_of(const char *path, const char *element, const char *name, double value)
{
    g_autoptr(GArray) values = read_array(path, element, name);
    int count = 0;

    for (guint i = 0; i < values->len; i++)
        count += g_array_index(values, double, i) == value;
    return count;
}

static void test_cells(void)
{
    static const char *const samples[] = {"v41.msh", "polyhedra.vtu", "foam-plane"};

    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_auto(Loaded) original = load_sample(samples[i], "");
        g_autoptr(VtkGrid) grid = vtk_grid_new(original.mesh, original.mesh->cell_count, NULL);
        g_autofree char *path = support_path("grid.vtu");

        g_assert_true(vtk_grid_write(grid, path, NULL, 0, NULL));

        g_auto(Loaded) again = load_source(path, "");
        support_assert_close(region_volume(again.mesh, NULL), region_volume(original.mesh, NULL), samples[i]);
        g_assert_cmpint(again.mesh->face_count, ==, original.mesh->face_count);
    }
}

/* The array of positions is larger than one block of compression. */
static void test_zones_and_arrays(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(Mesh) mesh = grid_mesh(SHAPE_QUADRILATERAL, 120, 0.2, random);
    g_autofree int *zones = g_new(int, mesh->cell_count);
    g_autofree char *path = support_path("grid.vtu");

    for (int cell = 0; cell < mesh->cell_count; cell++)
        zones[cell] = cell < 120 ? 5 : 2;

    g_autoptr(VtkGrid) grid = vtk_grid_new(mesh, 119 * 120, zones);
    g_assert_cmpint(vtk_grid_point_count(grid), ==, 121 * (2 + 119));
    g_assert_cmpint(vtk_grid_point_zones(grid)[0], ==, 5);

    g_autofree Vec3 *positions = g_new(Vec3, vtk_grid_point_count(grid));
    for (int i = 0; i < vtk_grid_point_count(grid); i++)
        positions[i] = mesh->points[vtk_grid_mesh_points(grid)[i]];

    const VtkArray arrays[] = {{"a<\"&", 1, .on_cells = true, .integers = zones},
                               {"place", 3, .reals = positions->at}};
    g_assert_true(vtk_grid_write(grid, path, arrays, 2, NULL));
    g_assert_cmpint(count_of(path, "CellData", "a<\"&", 2), ==, 118 * 120);

    g_autoptr(GArray) points = read_array(path, "Points", NULL);
    g_autoptr(GArray) field = read_array(path, "PointData", "place");
    g_assert_cmpmem(field->data, field->len * sizeof(double), points->data, points->len * sizeof(double));
    g_assert_cmpmem(field->data, field->len * sizeof(double), positions,
                    vtk_grid_point_count(grid) * sizeof(Vec3));
}

static void test_unwritable(void)
{
    g_autofree char *path = support_path("absent/step.pvtu");
    g_autoptr(GError) error = NULL;

    g_assert_false(vtk_write_pieces(path, (const char *[]){"piece.vtu", NULL}, NULL, 0, &error));
    support_assert_contains(error->message, "cannot write");
}

/* The block has 6 faces on its inlet, and as many between its halves. */
static void test_preview(void)
{
    g_auto(Loaded) block = load_sample("v41.msh", "");
    g_auto(Loaded) plane = load_sample("foam-plane", "");
    g_autofree char *path = support_path("preview.vtu");

    g_assert_true(preview_write(block.mesh, path, NULL));
    g_assert_cmpint(count_of(path, "CellData", "kind", PREVIEW_INTERIOR_FACE), ==, 6);
    g_assert_cmpint(count_of(path, "CellData", "kind", PREVIEW_WORST_CELL), ==, 20);
    g_assert_cmpint(count_of(path, "CellData", "patch:inlet", 1), ==, 6);
    g_assert_cmpint(count_of(path, "CellData", "cad-face", 1), ==, 2);
    g_assert_true(preview_write(plane.mesh, path, NULL));
    g_assert_cmpint(count_of(path, "CellData", "kind", PREVIEW_BOUNDARY_FACE), ==, 4);
    g_assert_cmpint(count_of(path, "CellData", "kind", PREVIEW_PLANE_CELL), ==, 1);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/vtk/cells", test_cells);
    g_test_add_func("/vtk/zones-and-arrays", test_zones_and_arrays);
    g_test_add_func("/vtk/unwritable", test_unwritable);
    g_test_add_func("/vtk/preview", test_preview);
    return g_test_run();
}
