/* Every new point is the mean of some corners of a cell. Standard shapes split into their own kind. A mesh
 * with any other shape gets one cell at each corner of each cell. */
#include "mesh/edit/split.h"

#include "base/text.h"
#include "mesh/core/elements.h"
#include "mesh/core/finish.h"
#include "mesh/core/limits.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const Mesh *mesh;
    Elements *elements;
    GHashTable *means;  /* GBytes of rising points -> the point that is their mean */
    GPtrArray *parents; /* those keys, for each new point */
    int cad_face;       /* of the elements being added */
} Splitter;

/* Bit k of an entry says that corner k is in the mean. */
static const guint8 line_parts[2][2] = {{1, 3}, {3, 2}};
static const guint8 triangle_parts[4][3] = {{1, 3, 5}, {3, 2, 6}, {5, 6, 4}, {3, 6, 5}};
static const guint8 quadrilateral_parts[4][4] = {
    {1, 3, 15, 9}, {3, 2, 6, 15}, {15, 6, 4, 12}, {9, 15, 12, 8}};
static const guint8 tetrahedron_tips[4][4] = {{1, 3, 5, 9}, {3, 2, 6, 10}, {5, 6, 4, 12}, {9, 10, 12, 8}};

/* The octahedron between the tips: each of its diagonals, then the ring round it. */
static const guint8 octahedra[3][6] = {{3, 12, 5, 9, 10, 6}, {5, 10, 3, 6, 12, 9}, {9, 6, 3, 5, 12, 10}};

static int mean_point(Splitter *self, const int *points, int count)
{
    if (count == 1)
        return *points;

    g_autoptr(GArray) sorted = g_array_append_vals(integers_new(), points, count);
    integers_sort_unique(sorted);

    g_autoptr(GBytes) key = g_bytes_new(sorted->data, sorted->len * sizeof(int));
    int point = GPOINTER_TO_INT(g_hash_table_lookup(self->means, key)); /* 0 is an old point */
    if (point == 0) {
        point = elements_add_point(self->elements, mesh_mean_point(self->mesh, points, count));
        g_ptr_array_add(self->parents, key);
        g_hash_table_insert(self->means, g_steal_pointer(&key), GINT_TO_POINTER(point));
    }
    return point;
}

static int middle(Splitter *self, int first, int second)
{
    return mean_point(self, (const int[]){first, second}, 2);
}

static int masked_mean(Splitter *self, const int *corners, guint8 mask)
{
    int points[SHAPE_CORNER_LIMIT];
    int count = 0;

    for (int k = 0; k < SHAPE_CORNER_LIMIT; k++)
        if (mask >> k & 1)
            points[count++] = corners[k];
    return mean_point(self, points, count);
}

static void add_parts(Splitter *self, CellShape shape, const int *corners, const void *masks, int parts)
{
    const int size = shape_facts(shape)->corner_count;
    int points[SHAPE_CORNER_LIMIT] = {0};

    for (int part = 0; part < parts; part++) {
        for (int k = 0; k < size; k++)
            points[k] = masked_mean(self, corners, ((const guint8 *)masks)[part * size + k]);
        elements_add(self->elements, shape, points, size, self->cad_face);
    }
}

/* A wedge or a hexahedron: the parts of its base, in two layers. */
static void split_prism(Splitter *self, CellShape shape, const int *corners, const void *base_parts)
{
    const int size = shape_facts(shape)->corner_count / 2;
    guint8 masks[SHAPE_CORNER_LIMIT] = {0};

    for (int part = 0; part < 8; part++) {
        for (int k = 0; k < 2 * size; k++) {
            const guint8 base = ((const guint8 *)base_parts)[part / 2 * size + k % size];
            const guint8 height = line_parts[part % 2][k / size];

            masks[k] = (height & 1 ? base : 0) | (height & 2 ? base << size : 0);
        }
        add_parts(self, shape, corners, masks, 1);
    }
}

/* Cutting along the shortest diagonal keeps the cells from getting flatter at each split. */
static void split_tetrahedron(Splitter *self, const int *corners)
{
    const guint8 *chosen = octahedra[0];
    double shortest = INFINITY;

    add_parts(self, SHAPE_TETRAHEDRON, corners, tetrahedron_tips, 4);
    for (int i = 0; i < 3; i++) {
        Vec3 diagonal = {0};

        for (int k = 0; k < 4; k++)
            diagonal = vec_add_scaled(diagonal, octahedra[i][0] >> k & 1 ? 1.0 : -1.0,
                                      self->mesh->points[corners[k]]);
        if (vec_norm(diagonal) < shortest) {
            shortest = vec_norm(diagonal);
            chosen = octahedra[i];
        }
    }
    for (int k = 0; k < 4; k++)
        add_parts(self, SHAPE_TETRAHEDRON, corners,
                  (const guint8[]){chosen[0], chosen[1], chosen[2 + k], chosen[2 + (k + 1) % 4]}, 1);
}

static void split_polygon(Splitter *self, const int *corners, int count)
{
    for (int k = 0; k < count; k++)
        elements_add(self->elements, SHAPE_QUADRILATERAL,
                     (const int[]){corners[k], middle(self, corners[k], corners[(k + 1) % count]),
                                   mean_point(self, corners, count),
                                   middle(self, corners[k], corners[(k + count - 1) % count])},
                     4, self->cad_face);
}

/* Where a face meets a corner, seen from outside the cell. */
typedef struct {
    int next, centre, previous;
} Sector;

static void add_corner_cell(Splitter *self, int cell, int corner, int centre)
{
    const Mesh *mesh = self->mesh;
    g_autoptr(GArray) sectors = g_array_new(FALSE, FALSE, sizeof(Sector));
    g_autoptr(GArray) stream = integers_new();

    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const int *points = adjacency_row(&mesh->face_points, face);
        const int count = adjacency_size(&mesh->face_points, face);
        const int turn = mesh->owner[face] == cell ? 1 : -1;

        for (int k = 0; k < count; k++)
            if (points[k] == corner)
                g_array_append_vals(sectors,
                                    &(Sector){middle(self, corner, points[(k + count + turn) % count]),
                                              mean_point(self, points, count),
                                              middle(self, corner, points[(k + count - turn) % count])},
                                    1);
    }
    integers_add(stream, 0);
    for (guint i = 0; i < sectors->len; i++) {
        const Sector own = g_array_index(sectors, Sector, i);

        g_array_append_vals(stream, (const int[]){4, corner, own.next, own.centre, own.previous}, 5);
        for (guint k = 0; k < sectors->len; k++)
            if (g_array_index(sectors, Sector, k).previous == own.next)
                g_array_append_vals(
                    stream,
                    (const int[]){4, own.centre, own.next, g_array_index(sectors, Sector, k).centre, centre},
                    5);
    }
    *integers_of(stream) = (int)stream->len / 5;
    elements_add(self->elements, SHAPE_POLYHEDRON, integers_of(stream), (int)stream->len, 0);
}

static void split_at_corners(Splitter *self, int cell)
{
    const int *corners = adjacency_row(&self->mesh->cell_points, cell);
    const int count = adjacency_size(&self->mesh->cell_points, cell);

    for (int k = 0; k < count; k++)
        add_corner_cell(self, cell, corners[k], mean_point(self, corners, count));
}

static void split_shape(Splitter *self, CellShape shape, const int *corners, int count)
{
    if (shape == SHAPE_LINE)
        add_parts(self, shape, corners, line_parts, 2);
    else if (shape == SHAPE_TRIANGLE)
        add_parts(self, shape, corners, triangle_parts, 4);
    else if (shape == SHAPE_TETRAHEDRON)
        split_tetrahedron(self, corners);
    else if (shape == SHAPE_WEDGE)
        split_prism(self, shape, corners, triangle_parts);
    else if (shape == SHAPE_HEXAHEDRON)
        split_prism(self, shape, corners, quadrilateral_parts);
    else
        split_polygon(self, corners, count);
}

/* first gives the first element of each cell or face, and one past the last. */
static void carry_sets(const GPtrArray *sets, const int *first, Elements *elements)
{
    for (guint i = 0; i < sets->len; i++) {
        const MeshSet *set = sets->pdata[i];
        const MeshSet *group = mesh_set_add_like(elements->groups, set);

        for (guint k = 0; k < set->members->len; k++)
            for (int part = first[mesh_set_member(set, k)]; part < first[mesh_set_member(set, k) + 1]; part++)
                integers_add(group->members, part);
    }
}

static void split_faces(Splitter *self, bool at_corners)
{
    const Mesh *mesh = self->mesh;
    g_autofree int *first = g_new(int, mesh->face_count + 1);
    g_autofree bool *named = g_new0(bool, mesh->face_count);

    for (guint i = 0; i < mesh->patches->len; i++)
        for (guint k = 0; k < ((const MeshSet *)mesh->patches->pdata[i])->members->len; k++)
            named[mesh_set_member(mesh->patches->pdata[i], k)] = true;
    for (int face = 0; face < mesh->face_count; face++) {
        const int count = adjacency_size(&mesh->face_points, face);

        first[face] = elements_count(self->elements);
        self->cad_face = mesh->cad_face[face];
        if (named[face] || self->cad_face)
            split_shape(self, at_corners ? SHAPE_POLYGON : shape_of_face(count),
                        adjacency_row(&mesh->face_points, face), count);
    }
    first[mesh->face_count] = elements_count(self->elements);
    carry_sets(mesh->patches, first, self->elements);
}

static void split_cad_marks(Splitter *self)
{
    const Marks *marks = &self->mesh->marks;

    g_array_append_vals(self->elements->marks.points, marks->points->data, marks->points->len);
    for (guint i = 0; i < marks->edges->len; i++) {
        const EdgeMark *mark = marks_edge(marks, i);

        for (int k = 0; k < 2; k++)
            marks_add_edge(&self->elements->marks, mark->ends[k], middle(self, mark->ends[0], mark->ends[1]),
                           mark->cad_curve, (Vec3){0});
    }
}

/* A standard cell or face that is being split. */
typedef struct {
    CellShape shape;
    const int *corners;
} Parent;

/* The corners of the simplex, a factor of the shape, that an edge runs in. */
static guint simplex_of_edge(CellShape shape, int first, int second)
{
    if (shape == SHAPE_TRIANGLE || shape == SHAPE_TETRAHEDRON)
        return G_MAXUINT8;
    if (shape == SHAPE_WEDGE && first / 3 == second / 3)
        return first < 3 ? 07 : 070;
    return 1U << first | 1U << second;
}

/* How far the curved parent lies from the straight one where its corners' shape functions are N. The
 * serendipity function of the edge ij is 4 N_i N_j over the sum of N on the edge's simplex. */
static Vec3 parent_bulge(const Mesh *mesh, Parent parent, const double *N)
{
    const CellShapeFacts *facts = shape_facts(parent.shape);
    Vec3 bulge = {0};

    for (int edge = 0; edge < facts->edge_count; edge++) {
        const int i = facts->edges[edge][0], j = facts->edges[edge][1];
        double sum = 0.0;

        for (int k = 0; k < facts->corner_count; k++)
            sum += simplex_of_edge(parent.shape, i, j) >> k & 1 ? N[k] : 0.0;
        if (N[i] * N[j] > 0.0)
            bulge = vec_add_scaled(bulge, 4.0 * N[i] * N[j] / sum,
                                   marks_bulge(&mesh->marks, parent.corners[i], parent.corners[j]));
    }
    return bulge;
}

/* Puts an edge of a part, and its ends, on the parent's map. N is linear along every such edge. */
static void curve_edge(Splitter *self, Parent parent, const int *ends)
{
    const Mesh *mesh = self->mesh;
    double midway[SHAPE_CORNER_LIMIT] = {0};
    Vec3 chord = {0};

    for (int end = 0; end < 2; end++) {
        gsize bytes = sizeof(int);
        const int *points =
            ends[end] < mesh->point_count
                ? &ends[end]
                : g_bytes_get_data(self->parents->pdata[ends[end] - mesh->point_count], &bytes);
        const int count = (int)(bytes / sizeof(int));
        double N[SHAPE_CORNER_LIMIT] = {0};

        for (int k = 0; k < shape_facts(parent.shape)->corner_count; k++) {
            for (int i = 0; i < count; i++)
                N[k] += points[i] == parent.corners[k] ? 1.0 / count : 0.0;
            midway[k] += 0.5 * N[k];
        }

        const Vec3 bulge = parent_bulge(mesh, parent, N);
        if (vec_norm(bulge) > 0.0)
            g_array_index(self->elements->points, Vec3, ends[end]) =
                vec_add(mesh_mean_point(mesh, points, count), bulge);
        chord = vec_add_scaled(chord, 0.5, bulge);
    }

    const Vec3 bulge = vec_sub(parent_bulge(mesh, parent, midway), chord);
    if (vec_norm(bulge) > 0.0)
        marks_add_edge(&self->elements->marks, ends[0], ends[1], 0, bulge);
}

static void curve_cell_parts(Splitter *self, CellShape shape, const int *corners, int first, int end)
{
    const CellShapeFacts *facts = shape_facts(shape);

    for (int part = first; part < end; part++) {
        const int *points = elements_corners(self->elements, part);

        for (int k = 0; k < facts->edge_count; k++)
            curve_edge(self, (Parent){shape, corners},
                       (const int[]){points[facts->edges[k][0]], points[facts->edges[k][1]]});
    }
}

/* Where cells are split at their corners only the faces have a map; the edges inside a cell stay straight. */
static void curve_face_parts(Splitter *self, int face)
{
    const int *corners = adjacency_row(&self->mesh->face_points, face);
    const int count = adjacency_size(&self->mesh->face_points, face);
    const Parent parent = {shape_of_face(count), corners};

    for (int k = 0; parent.shape != SHAPE_POLYGON && k < count; k++) {
        const int next = corners[(k + 1) % count];
        const int others[] = {corners[k], next, mean_point(self, corners, count)};

        for (gsize i = 0; i < G_N_ELEMENTS(others); i++)
            curve_edge(self, parent, (const int[]){middle(self, corners[k], next), others[i]});
    }
}

static Mesh *split_once(const Mesh *mesh, GError **error)
{
    g_autoptr(Elements) elements = elements_new();
    g_autoptr(GHashTable) means =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autofree int *corners = g_new(int, shape_most_corners(mesh));
    g_autofree int *first = g_new0(int, mesh->cell_count + 1);
    g_autoptr(GPtrArray) parents = g_ptr_array_new();
    Splitter self = {mesh, elements, means, parents};
    bool at_corners = false;

    g_array_append_vals(elements->points, mesh->points, mesh->point_count);
    for (int cell = 0; cell < mesh->cell_count && !at_corners; cell++) {
        const CellShape shape = shape_of_cell(mesh, cell, corners);

        at_corners = shape == SHAPE_PYRAMID || shape == SHAPE_POLYHEDRON;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        first[cell] = elements_count(elements);
        if (at_corners)
            split_at_corners(&self, cell);
        else
            split_shape(&self, shape_of_cell(mesh, cell, corners), corners,
                        adjacency_size(&mesh->cell_points, cell));
    }
    first[mesh->cell_count] = elements_count(elements);
    carry_sets(mesh->regions, first, elements);
    split_faces(&self, at_corners);
    split_cad_marks(&self);
    if (marks_curved_count(&mesh->marks) > 0) {
        for (int face = 0; at_corners && face < mesh->face_count; face++)
            curve_face_parts(&self, face);
        for (int cell = 0; !at_corners && cell < mesh->cell_count; cell++)
            curve_cell_parts(&self, shape_of_cell(mesh, cell, corners), corners, first[cell],
                             first[cell + 1]);
    }

    g_autoptr(Mesh) finer = elements_to_mesh(elements, warnings, error);
    return finer && mesh_finish(finer, error) ? g_steal_pointer(&finer) : NULL;
}

bool mesh_split(Mesh **mesh, int times, GError **error)
{
    const double cells = ldexp((*mesh)->cell_count, (*mesh)->dimension * times);

    if (times > 0 && cells > limit_cells())
        return text_refuse(error,
                           _("%d splits would give about %.1e cells, and the limit on this machine is %d"),
                           times, cells, limit_cells());
    for (int i = 0; i < times; i++) {
        Mesh *finer = split_once(*mesh, error);

        if (!finer) {
            g_prefix_error(error, "%s", _("after splitting, "));
            return false;
        }
        finer->origin = (*mesh)->origin;
        mesh_free(*mesh);
        *mesh = finer;
    }
    return true;
}
