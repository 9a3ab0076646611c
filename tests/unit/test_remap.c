/* Arrays go from one mesh to another, on any number of ranks. */
#include "base/parallel.h"
#include "discretisation/spaces.h"
#include "discretisation/transfer/remap.h"
#include "mesh/edit/cleave.h"
#include "mesh_support.h"

typedef double (*Field)(Vec3 x);

typedef struct {
    Domain *domain;
    Space *space;
} Laid;

static void laid_clear(Laid *self)
{
    space_free(self->space);
    domain_free(self->domain);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Laid, laid_clear)

/* Takes the mesh. The zones may be NULL. */
static Laid lay(Mesh *mesh, const int *zones, const SpaceType *type)
{
    g_autofree int *one_zone = g_new0(int, mesh->cell_count);
    Domain *domain = domain_distribute(mesh, zones ? zones : one_zone);

    mesh_free(mesh);
    return (Laid){domain, space_new(type, domain, false)};
}

static Mesh *grid(CellShape shape, int count, double jitter)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(count);

    return grid_mesh(shape, count, jitter, random);
}

static Remap *remap_between(Laid from, Laid to)
{
    g_autoptr(GError) error = NULL;
    Remap *remap = remap_new(from.space, to.space, &error);

    g_assert_no_error(error);
    return remap;
}

static double linear(Vec3 x)
{
    return 1.0 + 2.0 * x.x - 3.0 * x.y + 0.5 * x.z;
}

static double quadratic(Vec3 x)
{
    return linear(x) + x.x * x.x - 2.0 * x.x * x.y + 3.0 * x.y * x.y + x.z * (x.z + x.x - x.y);
}

/* Zero for x > 0.4. */
static double hump(Vec3 x)
{
    return pow(MAX(0.4 - x.x, 0.0), 2.0) * exp(3.0 * x.y + x.z);
}

static double *evaluate(Field field, const Vec3 *positions, int count)
{
    double *values = g_new0(double, count + 1);

    for (int i = 0; i < count; i++)
        values[i] = field(positions[i]);
    return values;
}

static void assert_equal(const double *values, const double *expected, int count, double bound)
{
    for (int i = 0; i < count; i++)
        g_assert_cmpfloat_with_epsilon(values[i], expected[i], bound);
}

static void check_nodes(const Remap *remap, Field field, double bound)
{
    const int count = remap->to->nodes->owned;
    g_autofree double *from = evaluate(field, remap->from->nodes->position, remap->from->nodes->owned);
    g_autofree double *expected = evaluate(field, remap->to->nodes->position, count);
    g_autofree double *to = g_new0(double, count + 1);

    g_assert_true(remap_nodes(remap, 1, from, to, NULL));
    assert_equal(to, expected, count, bound);
}

static void check_points(const Remap *remap, void (*map)(const Remap *, int, const double *, double *),
                         Field field, double bound)
{
    const int count = remap->to->point_count;
    g_autofree double *from = evaluate(field, remap->from->point_position, remap->from->point_count);
    g_autofree double *expected = evaluate(field, remap->to->point_position, count);
    g_autofree double *to = g_new0(double, count + 1);

    map(remap, 1, from, to);
    assert_equal(to, expected, count, bound);
}

static double integral(const Space *space, const double *values)
{
    return parallel_dot(space->point_volume, values,
                        space->points_per_cell * space->domain->size.owned_cells);
}

static void check_conservation(const Remap *remap)
{
    g_autofree double *from = evaluate(hump, remap->from->point_position, remap->from->point_count);
    g_autofree double *to = g_new0(double, remap->to->point_count + 1);

    remap_conserved(remap, from, NULL, to, NULL);
    support_assert_close(integral(remap->to, to), integral(remap->from, from), "integral");
}

static void test_fields(void)
{
    static const struct {
        CellShape shape;
        int count;
    } pairs[][2] = {
        {{SHAPE_QUADRILATERAL, 5}, {SHAPE_TRIANGLE, 8}}, {{SHAPE_TRIANGLE, 9}, {SHAPE_QUADRILATERAL, 4}},
        {{SHAPE_HEXAHEDRON, 4}, {SHAPE_TETRAHEDRON, 3}}, {{SHAPE_TETRAHEDRON, 3}, {SHAPE_WEDGE, 4}},
        {{SHAPE_TRIANGLE, 4}, {SHAPE_QUADRILATERAL, 1}}, /* a second rank has no cell */
    };
    const SpaceType *const types[] = {space_type_named("quadratic"), space_type_named("classic")};

    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        for (int k = 0; k < 4; k++) {
            g_auto(Laid) from = lay(grid(pairs[i][0].shape, pairs[i][0].count, 0.15), NULL, types[k / 2]);
            g_auto(Laid) to = lay(grid(pairs[i][1].shape, pairs[i][1].count, 0.15), NULL, types[k % 2]);
            g_autoptr(Remap) remap = remap_between(from, to);

            /* The quadratic scheme keeps the weights of its fit in single precision. */
            check_nodes(remap, k / 2 == 0 ? quadratic : linear, k / 2 == 0 ? 1e-6 : 1e-10);
            check_points(remap, remap_interpolated, linear, 1e-10);
            check_conservation(remap);
        }
    }
}

static void conserve(const Remap *remap, int width G_GNUC_UNUSED, const double *from, double *to)
{
    remap_conserved(remap, from, NULL, to, NULL);
}

static void test_same_mesh(void)
{
    for (int k = 0; k < 4; k++) {
        const CellShape shape = k / 2 ? SHAPE_TETRAHEDRON : SHAPE_TRIANGLE;
        const SpaceType *type = k % 2 ? space_type_named("classic") : space_type_named("quadratic");
        g_auto(Laid) from = lay(grid(shape, 3, 0.15), NULL, type);
        g_auto(Laid) to = lay(grid(shape, 3, 0.15), NULL, type);
        g_autoptr(Remap) remap = remap_between(from, to);

        check_nodes(remap, hump, 1e-12);
        check_points(remap, remap_interpolated, hump, 1e-12);
        check_points(remap, remap_nearest, hump, 1e-12);
        check_points(remap, conserve, hump, 1e-12);
    }
}

static void test_conservation_leaves_the_far_field(void)
{
    g_auto(Laid) from = lay(grid(SHAPE_QUADRILATERAL, 8, 0.15), NULL, space_type_named("quadratic"));
    g_auto(Laid) to = lay(grid(SHAPE_TRIANGLE, 11, 0.15), NULL, space_type_named("quadratic"));
    g_autoptr(Remap) remap = remap_between(from, to);
    g_autofree double *before = evaluate(hump, from.space->point_position, from.space->point_count);
    g_autofree double *after = g_new0(double, to.space->point_count + 1);

    remap_conserved(remap, before, NULL, after, NULL);
    for (int point = 0; point < to.space->point_count; point++)
        if (to.space->point_position[point].x > 0.6)
            g_assert_cmpfloat_with_epsilon(after[point], 0.0, 1e-15);
}

typedef enum {
    BORDER_OF_MATERIALS,
    BORDER_OF_BODIES,
    BORDER_CRACK, /* from y = 0 to y = 3/4 */
} Border;

static double wave(double y)
{
    return 0.1 * sin(2.0 * G_PI * y);
}

/* Which side of the line x = 1/2 + wave(y) a cell is on. */
static int side_of(Vec3 centre)
{
    return centre.x > 0.5;
}

/* The sides are given for each cell of the whole mesh. */
static Laid lay_divided(CellShape shape, int count, Border border, int **sides)
{
    Mesh *mesh = grid(shape, count, 0.0);
    g_autoptr(Geometry) geometry = geometry_new(mesh);
    g_autofree bool *cut = g_new0(bool, mesh->face_count);

    *sides = g_new0(int, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        (*sides)[cell] = side_of(geometry->cell_centre[cell]);
    for (int face = 0; face < mesh->face_count; face++)
        cut[face] = mesh->neighbour[face] >= 0 &&
                    (*sides)[mesh->owner[face]] != (*sides)[mesh->neighbour[face]] &&
                    (border == BORDER_OF_BODIES || geometry->face_centre[face].y < 0.75);
    if (border != BORDER_OF_MATERIALS)
        g_free(mesh_cleave(mesh, cut));
    for (Vec3 *point = mesh->points; point < mesh->points + mesh->point_count; point++)
        point->x += wave(point->y) * (1.0 - fabs(2.0 * point->x - 1.0));
    return lay(mesh, border == BORDER_OF_MATERIALS ? *sides : NULL, space_type_named("quadratic"));
}

/* The coarse mesh's chords lie 0.02 from the wave, which is over a cell of the fine one. */
static void test_sides_are_kept_apart(void)
{
    for (Border border = BORDER_OF_MATERIALS; border <= BORDER_CRACK; border++) {
        g_autofree int *old_sides = NULL;
        g_autofree int *new_sides = NULL;
        g_auto(Laid) from = lay_divided(SHAPE_QUADRILATERAL, 4, border, &old_sides);
        g_auto(Laid) to = lay_divided(SHAPE_TRIANGLE, 64, border, &new_sides);
        g_autoptr(Remap) remap = remap_between(from, to);
        g_autofree double *before = g_new0(double, from.space->point_count + 1);
        g_autofree double *after = g_new0(double, to.space->point_count + 1);

        for (int point = 0; point < from.space->point_count; point++)
            before[point] = old_sides[from.domain->cell[from.space->point_cell[point]].id];
        remap_nearest(remap, 1, before, after);
        for (int point = 0; point < to.space->point_count; point++)
            if (border != BORDER_CRACK || to.space->point_position[point].y < 0.7)
                g_assert_cmpfloat(after[point], ==,
                                  new_sides[to.domain->cell[to.space->point_cell[point]].id]);
    }
}

/* The same gap is now over two cells. Bodies are told apart by their numbers, and need no such limit. */
static void test_a_crack_too_far_off_is_refused(void)
{
    for (Border border = BORDER_OF_BODIES; border <= BORDER_CRACK; border++) {
        g_autofree int *old_sides = NULL;
        g_autofree int *new_sides = NULL;
        g_auto(Laid) from = lay_divided(SHAPE_QUADRILATERAL, 4, border, &old_sides);
        g_auto(Laid) to = lay_divided(SHAPE_QUADRILATERAL, 112, border, &new_sides);
        g_autoptr(GError) error = NULL;
        g_autoptr(Remap) remap = remap_new(from.space, to.space, &error);

        g_assert_cmpint(remap == NULL, ==, border == BORDER_CRACK);
        if (!remap)
            support_assert_contains(error->message, "its sides cannot be told apart");
    }
}

/* The square's cells have a diameter of 0.177, so 0.044 is allowed. */
static void test_another_body_is_refused(void)
{
    static const double widths[] = {1.04, 0.96, 1.05, 0.95};

    for (gsize i = 0; i < G_N_ELEMENTS(widths); i++) {
        Mesh *mesh = grid(SHAPE_QUADRILATERAL, 8, 0.0);
        g_autoptr(GError) error = NULL;

        for (int point = 0; point < mesh->point_count; point++)
            mesh->points[point].x *= widths[i];

        g_auto(Laid) from = lay(grid(SHAPE_QUADRILATERAL, 8, 0.0), NULL, space_type_named("classic"));
        g_auto(Laid) to = lay(mesh, NULL, space_type_named("classic"));
        g_autoptr(Remap) remap = remap_new(from.space, to.space, &error);
        g_assert_cmpint(remap != NULL, ==, i < 2);
        if (!remap)
            support_assert_contains(error->message, widths[i] > 1.0 ? "at (1.05, " : "at (1, ");
    }
}

static void test_other_parts_are_refused(void)
{
    g_autofree int *old_sides = NULL;
    g_autofree int *new_sides = NULL;
    g_auto(Laid) from = lay_divided(SHAPE_QUADRILATERAL, 4, BORDER_CRACK, &old_sides);
    g_auto(Laid) to = lay_divided(SHAPE_QUADRILATERAL, 4, BORDER_OF_BODIES, &new_sides);
    g_autoptr(GError) error = NULL;

    g_assert_null(remap_new(from.space, to.space, &error));
    support_assert_contains(error->message, "1 connected parts, the other 2-D with 2");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    parallel_start(NULL);
    g_test_add_func("/remap/fields", test_fields);
    g_test_add_func("/remap/same-mesh", test_same_mesh);
    g_test_add_func("/remap/conservation-leaves-the-far-field", test_conservation_leaves_the_far_field);
    g_test_add_func("/remap/sides-are-kept-apart", test_sides_are_kept_apart);
    g_test_add_func("/remap/a-crack-too-far-off-is-refused", test_a_crack_too_far_off_is_refused);
    g_test_add_func("/remap/another-body-is-refused", test_another_body_is_refused);
    g_test_add_func("/remap/other-parts-are-refused", test_other_parts_are_refused);

    const int status = g_test_run();
    parallel_stop();
    return status;
}
