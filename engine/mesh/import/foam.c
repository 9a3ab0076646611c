/* OpenFOAM's polyMesh folder. Zones become regions and patches; "empty" patches make the mesh 2-D. */
#include "base/text.h"
#include "mesh/core/box.h"
#include "mesh/core/elements.h"
#include "mesh/core/limits.h"
#include "mesh/import/foam_file.h"
#include "mesh/import/readers.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *folder;
    Mesh *mesh;
    GArray *empty_faces;
    int faces_in_patches;
} Reader;

static char *find_file(const char *folder, const char *name)
{
    g_autofree char *plain = g_build_filename(folder, name, NULL);
    g_autofree char *packed = g_strconcat(plain, ".gz", NULL);

    if (g_file_test(plain, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&plain);
    return g_file_test(packed, G_FILE_TEST_EXISTS) ? g_steal_pointer(&packed) : NULL;
}

char *foam_find_folder(const char *path)
{
    static const char *const places[] = {"", "polyMesh", "constant/polyMesh"};
    g_autofree char *base = g_file_test(path, G_FILE_TEST_IS_DIR) ? g_strdup(path) : g_path_get_dirname(path);

    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *folder = g_build_filename(base, places[i], NULL);
        g_autofree char *faces = find_file(folder, "faces");

        if (faces)
            return g_steal_pointer(&folder);
    }
    return NULL;
}

static void read_points(Reader *reader, FoamFile *file)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(Vec3));

    foam_file_points(file, points);
    reader->mesh->point_count = (int)points->len;
    reader->mesh->points = (Vec3 *)(void *)g_array_free(points, FALSE);
}

static void read_faces(Reader *reader, FoamFile *file)
{
    Mesh *mesh = reader->mesh;
    GArray *starts = integers_new(), *corners = integers_new();

    if (file->compact) {
        foam_file_labels(file, starts, 0, G_MAXINT);
        foam_file_labels(file, corners, 0, mesh->point_count - 1);
    } else {
        integers_add(starts, 0);
        for (int left = foam_file_open_list(file, 8); left > 0 && !file->scanner.fault; left--) {
            foam_file_labels(file, corners, 0, mesh->point_count - 1);
            integers_add(starts, (int)corners->len);
        }
        scanner_expect(&file->scanner, ")");
    }
    if (starts->len == 0 || integers_of(starts)[0] != 0 ||
        integers_of(starts)[starts->len - 1] != (int)corners->len)
        scanner_fail(&file->scanner, _("the offsets of the faces do not match their corners"));
    mesh->face_count = MAX((int)starts->len - 1, 0);
    mesh->face_points = (Adjacency){mesh->face_count, integers_steal(&starts), integers_steal(&corners)};
    for (int face = 0; face < mesh->face_count; face++)
        scanner_range(&file->scanner, adjacency_size(&mesh->face_points, face), 3, LIMIT_FACE_CORNERS,
                      _("the number of a face's corners"));
}

/* The cell on one side of each face. Old versions end the list of neighbours with -1 for the boundary. */
static int *read_side(Mesh *mesh, FoamFile *file, int lowest)
{
    GArray *cells = integers_new();

    foam_file_labels(file, cells, lowest, mesh->face_count - 1);
    if ((int)cells->len > mesh->face_count || (lowest == 0 && (int)cells->len < mesh->face_count))
        scanner_fail(&file->scanner, _("it lists %u cells for %d faces"), cells->len, mesh->face_count);
    for (guint i = 0; i < cells->len; i++)
        mesh->cell_count = MAX(mesh->cell_count, integers_of(cells)[i] + 1);
    while ((int)cells->len < mesh->face_count)
        integers_add(cells, MESH_OUTSIDE);
    return integers_steal(&cells);
}

static void read_owners(Reader *reader, FoamFile *file)
{
    reader->mesh->owner = read_side(reader->mesh, file, 0);
}

static void read_neighbours(Reader *reader, FoamFile *file)
{
    reader->mesh->neighbour = read_side(reader->mesh, file, MESH_OUTSIDE);
}

static void read_patch(Reader *reader, FoamFile *file)
{
    Scanner *scanner = &file->scanner;
    const int total = reader->mesh->face_count;
    g_autofree char *name = scanner_word(scanner);
    gint64 start = -1, count = -1;
    bool empty = false;

    scanner_expect(scanner, "{");
    for (char *key; (key = foam_file_key(file)); g_free(key)) {
        if (g_str_equal(key, "type"))
            empty = scanner_accept(scanner, "empty");
        else if (g_str_equal(key, "nFaces"))
            count = scanner_integer(scanner);
        else if (g_str_equal(key, "startFace"))
            start = scanner_integer(scanner);
        foam_file_skip_value(file);
    }

    GArray *faces = empty ? reader->empty_faces : mesh_set_ensure(reader->mesh->patches, name)->members;
    const int first = scanner_range(scanner, start, 0, total, "startFace");
    const int end =
        first + scanner_range(scanner, count, 0, total - MAX(first, reader->faces_in_patches), "nFaces");
    reader->faces_in_patches += end - first;
    for (int face = first; face < end; face++)
        integers_add(faces, face);
}

static void read_boundary(Reader *reader, FoamFile *file)
{
    for (int left = scanner_range(&file->scanner, foam_file_open_list(file, 3), 0, LIMIT_SETS, _("a count"));
         left > 0 && !file->scanner.fault; left--)
        read_patch(reader, file);
    scanner_expect(&file->scanner, ")");
}

static void read_zones(FoamFile *file, const char *list_key, GPtrArray *sets, int item_count)
{
    Scanner *scanner = &file->scanner;

    if (g_ascii_isdigit(scanner_peek(scanner)) && scanner_integer(scanner) == 0)
        return;
    scanner_expect(scanner, "(");
    while (!scanner->fault && !scanner_accept(scanner, ")")) {
        scanner_range(scanner, sets->len, 0, LIMIT_SETS, _("a count"));

        g_autofree char *name = scanner_word(scanner);
        /* A zone must not add its faces to a boundary patch of the same name. */
        g_autofree char *unique = g_strconcat(name, mesh_set_find(sets, name) ? "-zone" : "", NULL);

        scanner_expect(scanner, "{");
        for (char *key; (key = foam_file_key(file)); g_free(key)) {
            if (g_str_equal(key, list_key)) {
                scanner_accept(scanner, "List<label>");
                foam_file_labels(file, mesh_set_ensure(sets, unique)->members, 0, item_count - 1);
            }
            foam_file_skip_value(file);
        }
    }
}

static void read_cell_zones(Reader *reader, FoamFile *file)
{
    read_zones(file, "cellLabels", reader->mesh->regions, reader->mesh->cell_count);
}

static void read_face_zones(Reader *reader, FoamFile *file)
{
    read_zones(file, "faceLabels", reader->mesh->patches, reader->mesh->face_count);
}

static bool read_files(Reader *reader, GError **error)
{
    static const struct {
        const char *name;
        void (*read)(Reader *reader, FoamFile *file);
        bool optional;
    } files[] = {
        {"points", read_points},
        {"faces", read_faces},
        {"owner", read_owners},
        {"neighbour", read_neighbours},
        {"boundary", read_boundary},
        {"cellZones", read_cell_zones, true},
        {"faceZones", read_face_zones, true},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = find_file(reader->folder, files[i].name);

        if (!path && files[i].optional)
            continue;
        if (!path)
            return text_refuse(error, _("the polyMesh has no file \"%s\""), files[i].name);

        g_autoptr(GString) contents = read_source_file(path, error);
        if (!contents)
            return false;

        FoamFile file = foam_file_open(contents);
        files[i].read(reader, &file);

        const bool passed = scanner_pass(&file.scanner, error);
        scanner_clear(&file.scanner);
        if (!passed) {
            g_prefix_error(error, "%s, ", files[i].name);
            return false;
        }
    }
    return true;
}

/* The last of the axes that an empty face is normal to, or -1. A 1-D mesh has two such axes. */
static int empty_axis(const Reader *reader, double tolerance)
{
    const Mesh *mesh = reader->mesh;
    int found = -1;

    for (guint i = 0; i < reader->empty_faces->len; i++) {
        const int face = integers_of(reader->empty_faces)[i];
        Box box = box_empty();

        for (int k = 0; k < adjacency_size(&mesh->face_points, face); k++)
            box_include(&box, mesh->points[adjacency_row(&mesh->face_points, face)[k]]);
        for (int axis = found + 1; axis < 3; axis++)
            if (box_extent(box).at[axis] <= tolerance * vec_norm(box_extent(box)))
                found = axis;
    }
    return found;
}

static void copy_sets(const GPtrArray *sets, const int *element_of, Elements *elements)
{
    for (guint i = 0; i < sets->len; i++) {
        const MeshSet *set = g_ptr_array_index(sets, i);
        const MeshSet *group = mesh_set_add(elements->groups, set->name);

        for (guint k = 0; k < set->members->len; k++)
            if (element_of[mesh_set_member(set, k)] > 0)
                integers_add(group->members, element_of[mesh_set_member(set, k)] - 1);
    }
}

/* What lies on the lower side of a slab one cell deep: a polygon for each cell, a line for each side face. */
static bool take_lower_side(const Mesh *slab, int axis, Elements *elements, GError **error)
{
    const Box box = box_of_points(slab->points, slab->point_count);
    const double middle = 0.5 * (box.low.at[axis] + box.high.at[axis]);
    g_autofree int *of_cell = g_new0(int, slab->cell_count + 1); /* elements, counted from 1 */
    g_autofree int *of_face = g_new0(int, slab->face_count + 1);
    int polygons = 0;

    for (int point = 0; point < slab->point_count; point++)
        elements_add_point(
            elements, vec_add_scaled(slab->points[point], -slab->points[point].at[axis], vec_axis(axis)));
    for (int face = 0; face < slab->face_count; face++) {
        const int size = adjacency_size(&slab->face_points, face);
        int lower[LIMIT_FACE_CORNERS], count = 0;

        for (int k = 0; k < size; k++)
            if (slab->points[adjacency_row(&slab->face_points, face)[k]].at[axis] < middle)
                lower[count++] = adjacency_row(&slab->face_points, face)[k];
        if (count == size) {
            polygons += of_cell[slab->owner[face]] ? slab->cell_count + 1 : 1;
            of_cell[slab->owner[face]] = 1 + elements_add(elements, shape_of_face(size), lower, size, 0);
        } else if (count == 2) {
            of_face[face] = 1 + elements_add(elements, SHAPE_LINE, lower, 2, 0);
        }
        if (polygons > slab->cell_count)
            break;
    }
    if (polygons != slab->cell_count)
        return text_refuse(error, _("the mesh has \"empty\" patches but is not one cell deep between them"));
    copy_sets(slab->regions, of_cell, elements);
    copy_sets(slab->patches, of_face, elements);
    return true;
}

static bool flatten(const Reader *reader, Elements *elements, GError **error)
{
    const int axis = empty_axis(reader, 1e-4);

    if (axis < 0)
        return text_refuse(error, _("the \"empty\" patches are not normal to the x, y or z axis"));
    return take_lower_side(reader->mesh, axis, elements, error);
}

Mesh *foam_read(const Import *import, GError **error)
{
    g_autofree char *folder = foam_find_folder(import->path);
    g_autoptr(Mesh) mesh = mesh_new(3);
    g_autoptr(GArray) empty_faces = integers_new();
    g_autoptr(Elements) elements = elements_new();
    Reader reader = {folder, mesh, empty_faces};

    if (!folder) {
        text_refuse(error, _("there is no OpenFOAM polyMesh here, or in constant/polyMesh"));
        return NULL;
    }
    if (!read_files(&reader, error))
        return NULL;
    if (empty_faces->len == 0)
        return g_steal_pointer(&mesh);
    return flatten(&reader, elements, error) ? elements_to_mesh(elements, import->warnings, error) : NULL;
}
