/* OpenFOAM's polyMesh folder. Zones become regions and patches; "empty" and "wedge" patches make the mesh
 * 2-D. */
#include "base/integers.h"
#include "base/text.h"
#include "mesh/core/limits.h"
#include "mesh/import/foam_file.h"
#include "mesh/import/foam_plane.h"
#include "mesh/import/readers.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *folder;
    Mesh *mesh;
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

/* Nothing varies across an "empty" or a "wedge" patch, so one that outlives flattening is a plane of
 * symmetry. */
static PatchType patch_type(const char *name)
{
    static const struct {
        const char *pattern;
        PatchRole role;
    } roles[] = {
        {"patch", PATCH_PLAIN},
        {"wall", PATCH_WALL},
        {"*Wall", PATCH_WALL},
        {"*apped*", PATCH_PLAIN},
        {"symmetry*", PATCH_SYMMETRY},
        {"empty", PATCH_SYMMETRY},
        {"wedge", PATCH_SYMMETRY},
        {"cyclicA*MI", PATCH_INTERFACE},
        {"cyclic*", PATCH_PERIODIC},
        {"nonConformal*", PATCH_INTERFACE},
        {"processor*", PATCH_INTERFACE},
        {"overset", PATCH_INTERFACE},
        {"ggi", PATCH_INTERFACE},
        {"*Ggi", PATCH_INTERFACE},
        {"mixingPlane", PATCH_INTERFACE},
        {"*", PATCH_OTHER},
    };
    gsize row = 0;

    while (!g_pattern_match_simple(roles[row].pattern, name))
        row++;
    return (PatchType){roles[row].role, g_intern_string(name)};
}

static void read_patch(Reader *reader, FoamFile *file)
{
    Scanner *scanner = &file->scanner;
    const int total = reader->mesh->face_count;
    g_autofree char *name = scanner_word(scanner);
    gint64 start = -1, count = -1;
    g_autofree char *type = NULL;

    scanner_expect(scanner, "{");
    for (char *key; (key = foam_file_key(file)); g_free(key)) {
        if (g_str_equal(key, "type") && !type)
            type = scanner_word(scanner);
        else if (g_str_equal(key, "nFaces"))
            count = scanner_integer(scanner);
        else if (g_str_equal(key, "startFace"))
            start = scanner_integer(scanner);
        foam_file_skip_value(file);
    }

    MeshSet *patch = mesh_set_ensure(reader->mesh->patches, name);
    const int first = scanner_range(scanner, start, 0, total, "startFace");
    const int end =
        first + scanner_range(scanner, count, 0, total - MAX(first, reader->faces_in_patches), "nFaces");
    reader->faces_in_patches += end - first;
    patch->type = patch_type(type ? type : "patch");
    for (int face = first; face < end; face++)
        integers_add(patch->members, face);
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

/* Of this type, with faces, and unless names is NULL with one of those. */
static bool has_patch(const Mesh *mesh, const char *type, const char *const *names)
{
    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        if (g_strcmp0(patch->type.name, type) == 0 && patch->members->len > 0 &&
            (!names || g_strv_contains(names, patch->name)))
            return true;
    }
    return false;
}

/* A wedge stays 3-D if the case has conditions for its sides. */
Mesh *foam_read(const Import *import, GError **error)
{
    g_autofree char *folder = foam_find_folder(import->path);
    g_autoptr(Mesh) mesh = mesh_new(3);
    Reader reader = {folder, mesh};

    if (!folder) {
        text_refuse(error, _("there is no OpenFOAM polyMesh here, or in constant/polyMesh"));
        return NULL;
    }
    if (!read_files(&reader, error))
        return NULL;
    if (has_patch(mesh, "wedge", NULL) &&
        !(import->conditioned && has_patch(mesh, "wedge", import->conditioned)))
        return foam_flatten_wedge(mesh, import->warnings, error);
    if (has_patch(mesh, "empty", NULL) && !has_patch(mesh, "wedge", NULL))
        return foam_flatten_slab(mesh, import->warnings, error);
    return g_steal_pointer(&mesh);
}
