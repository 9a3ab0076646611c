/* Numbered edges, and the marks on edges and points through every edit of a mesh. */
#include "mesh/core/edges.h"
#include "mesh/edit/cleave.h"
#include "mesh/edit/portion.h"
#include "mesh/edit/split.h"
#include "mesh_support.h"

static const CellShape shapes[] = {SHAPE_TRIANGLE, SHAPE_QUADRILATERAL, SHAPE_TETRAHEDRON,
                                   SHAPE_PYRAMID,  SHAPE_WEDGE,         SHAPE_HEXAHEDRON};

/* Euler's formula, for a ball or a disc and for each cell. */
static void check_edges(const Mesh *mesh)
{
    g_autoptr(Edges) edges = edges_new(mesh);
    g_autofree int *corners = g_new(int, shape_most_corners(mesh));

    if (mesh->dimension == 3)
        g_assert_cmpint(mesh->point_count - edges->count + mesh->face_count - mesh->cell_count, ==, 1);
    else
        g_assert_cmpint(mesh->point_count - edges->count + mesh->cell_count, ==, 1);
    for (int edge = 0; edge < edges->count; edge++) {
        g_assert_cmpint(edges->ends[edge][0], <, edges->ends[edge][1]);
        g_assert_cmpint(edges_find(edges, edges->ends[edge][0], edges->ends[edge][1]), ==, edge);
        g_assert_cmpint(edges_find(edges, edges->ends[edge][1], edges->ends[edge][0]), ==, edge);
        g_assert_cmpint(edges_find(edges, edges->ends[edge][0], edges->ends[edge][0]), ==, -1);
    }
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const CellShapeFacts *facts = shape_facts(shape_of_cell(mesh, cell, corners));
        const int more = mesh->dimension == 3 ? adjacency_size(&mesh->cell_faces, cell) - 2 : 0;

        g_assert_cmpint(adjacency_size(&edges->cell_edges, cell), ==,
                        adjacency_size(&mesh->cell_points, cell) + more);
        for (int k = 0; k < facts->edge_count; k++) {
            const int edge = adjacency_row(&edges->cell_edges, cell)[k];
            const int first = corners[facts->edges[k][0]], second = corners[facts->edges[k][1]];

            g_assert_cmpint(edge, >=, 0);
            g_assert_cmpint(edges->ends[edge][0], ==, MIN(first, second));
            g_assert_cmpint(edges->ends[edge][1], ==, MAX(first, second));
        }
    }
}

static void test_numbering(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
        g_autoptr(Mesh) mesh = grid_mesh(shapes[i], 3, 0.1, random);

        check_edges(mesh);
        g_assert_true(mesh_split(&mesh, 1, NULL)); /* pyramids give polyhedra */
        check_edges(mesh);
        g_assert_cmpuint(mesh->marks.edges->len, ==, 0);
    }
}

static void test_split(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
        g_autoptr(Mesh) mesh = bent_grid_mesh(shapes[i], 2, random);

        g_assert_true(mesh_split(&mesh, shapes[i] == SHAPE_PYRAMID ? 1 : 2, NULL));
        if (shapes[i] != SHAPE_PYRAMID)
            assert_bent(mesh);
        for (int face = 0; face < mesh->face_count; face++) {
            const int *corners = adjacency_row(&mesh->face_points, face);
            const int size = adjacency_size(&mesh->face_points, face);

            for (int k = 0; mesh->neighbour[face] == MESH_OUTSIDE && k < size; k++)
                assert_bent_edge(mesh, corners[k], corners[(k + 1) % size]);
        }
    }
}

static void test_portion_and_cleave(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);

    for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
        g_autoptr(Mesh) mesh = bent_grid_mesh(shapes[i], 3, random);
        g_autofree bool *keep = g_new(bool, mesh->cell_count);
        g_autofree bool *cut = g_new(bool, mesh->face_count);
        const int points = mesh->point_count;

        for (int cell = 0; cell < mesh->cell_count; cell++)
            keep[cell] = cell % 2;
        for (int face = 0; face < mesh->face_count; face++)
            cut[face] = mesh->neighbour[face] >= 0 && keep[mesh->owner[face]] != keep[mesh->neighbour[face]];

        g_autoptr(Mesh) portion = mesh_portion(mesh, keep);
        assert_bent(portion);
        g_free(mesh_cleave(mesh, cut));
        g_assert_cmpint(mesh->point_count, >, points);
        assert_bent(mesh);
    }
}

static void test_append(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_autoptr(Mesh) mesh = bent_grid_mesh(SHAPE_TETRAHEDRON, 2, random);
    g_autoptr(Mesh) other = bent_grid_mesh(SHAPE_WEDGE, 1, random);
    g_autoptr(Edges) edges = edges_new(other);
    const int offset = mesh->point_count;

    mesh_append(mesh, other, "second-");
    for (int edge = 0; edge < edges->count; edge++) {
        const int *ends = edges->ends[edge];

        g_assert_cmpfloat(vec_norm(vec_sub(mesh_mid_side(mesh, offset + ends[0], offset + ends[1]),
                                           mesh_mid_side(other, ends[0], ends[1]))),
                          ==, 0.0);
    }
    g_assert_cmpint(marks_cad_curve(&mesh->marks, 0, 1), ==, 1);
    g_assert_cmpint(marks_cad_curve(&mesh->marks, offset, offset + 1), ==, 2);
    g_assert_cmpint(marks_cad_vertex(&mesh->marks, offset), ==, 3);
    g_assert_cmpint(marks_cad_vertex(&mesh->marks, offset + 1), ==, 4);
}

/* Of the unit square or cube. */
static void check_cad_tags(const Mesh *mesh, int curves, int vertices)
{
    double length[13] = {0};
    guint seen = 0;

    for (guint i = 0; i < mesh->marks.edges->len; i++) {
        const EdgeMark *mark = marks_edge(&mesh->marks, i);

        g_assert_true(mark->cad_curve >= 1 && mark->cad_curve <= curves);
        length[mark->cad_curve] +=
            vec_norm(vec_sub(mesh->points[mark->ends[0]], mesh->points[mark->ends[1]]));
    }
    for (int curve = 1; curve <= curves; curve++)
        g_assert_cmpfloat_with_epsilon(length[curve], 1.0, 1e-12);
    g_assert_cmpuint(mesh->marks.points->len, ==, vertices);
    for (int i = 0; i < vertices; i++) {
        const PointMark *mark = marks_point(&mesh->marks, i);

        seen |= 1U << (mark->cad_vertex - 1);
        for (int axis = 0; axis < mesh->dimension; axis++)
            g_assert_cmpfloat_with_epsilon(fabs(mesh->points[mark->point].at[axis] - 0.5), 0.5, 1e-12);
    }
    g_assert_cmpuint(seen, ==, (1U << vertices) - 1);
}

/* The line and the point beside the box are on no cell. */
static void test_cad_tags(void)
{
    g_auto(Loaded) box = load_text("box.geo",
                                   "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1};\n"
                                   "Point(20) = {2, 0, 0}; Point(21) = {3, 0, 0}; Line(20) = {20, 21};\n",
                                   "size = 0.5\nsplits = 1");
    g_auto(Loaded) square = load_text(
        "square.geo", "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1};\n", "size = 0.3");

    check_cad_tags(box.mesh, 12, 8);
    check_cad_tags(square.mesh, 4, 4);
    for (int face = 0; face < square.mesh->face_count; face++) {
        const int *ends = adjacency_row(&square.mesh->face_points, face);

        g_assert_cmpint(marks_cad_curve(&square.mesh->marks, ends[0], ends[1]), ==,
                        square.mesh->cad_face[face]);
    }
}

static void test_tags_of_a_file(void)
{
    g_auto(Loaded) loaded = load_text("tagged.msh",
                                      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n9 5 5 5\n"
                                      "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n$Elements\n3\n"
                                      "1 15 2 0 7 4\n2 1 2 0 5 3 2\n3 4 2 0 1 1 2 3 4\n$EndElements\n",
                                      "");

    g_assert_cmpuint(loaded.mesh->marks.edges->len, ==, 1);
    g_assert_cmpuint(loaded.mesh->marks.points->len, ==, 1);
    g_assert_cmpint(marks_cad_curve(&loaded.mesh->marks, 1, 2), ==, 5);
    g_assert_cmpint(marks_cad_vertex(&loaded.mesh->marks, 3), ==, 7);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/edges/numbering", test_numbering);
    g_test_add_func("/edges/split", test_split);
    g_test_add_func("/edges/portion-and-cleave", test_portion_and_cleave);
    g_test_add_func("/edges/append", test_append);
    g_test_add_func("/edges/cad-tags", test_cad_tags);
    g_test_add_func("/edges/tags-of-a-file", test_tags_of_a_file);
    return g_test_run();
}
