/* Fluent's .msh and the mesh in its .cas, as text or binary: lists in brackets, numbers in hexadecimal. */
#include "base/integers.h"
#include "base/text.h"
#include "mesh/core/box.h"
#include "mesh/core/limits.h"
#include "mesh/import/readers.h"
#include "mesh/import/scanner.h"

#include <glib/gi18n-lib.h>

/* A point is on an axis within this share of the diagonal: the round-off of single precision. */
#define AXIS_SHARE 1e-7

enum {
    SECTION_DIMENSION = 2,
    SECTION_NODES = 10,
    SECTION_CELLS = 12,
    SECTION_FACES = 13,
    SECTION_SOLVER_ZONE = 39,
    SECTION_ZONE = 45,
    SECTION_CELL_TREE = 58,
    SECTION_FACE_TREE = 59,
    SINGLE_PRECISION = 2000, /* added to the above for binary data */
    DOUBLE_PRECISION = 3000,

    ZONE_INTERIOR = 2,
    FACES_MIXED = 0,
    FACES_POLYGONAL = 5,
};

/* The header of a section: its items are numbered from first to last. */
typedef struct {
    int id, first, last, type, form;
    bool of_cells;
} Zone;

typedef struct {
    Scanner scanner;
    int dimension;
    int real_size; /* of the section in hand; 0 for text */
    GArray *points, *starts, *corners, *owner, *neighbour;
    GArray *zones;             /* Zone, with first and last as our indices */
    GHashTable *names, *types; /* of zones, by id */
} Reader;

static void reader_clear(Reader *reader)
{
    GArray *arrays[] = {reader->points, reader->starts,    reader->corners,
                        reader->owner,  reader->neighbour, reader->zones};

    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        if (arrays[i])
            g_array_unref(arrays[i]);
    g_hash_table_unref(reader->names);
    g_hash_table_unref(reader->types);
    scanner_clear(&reader->scanner);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

static void close_brackets(Scanner *scanner, int depth)
{
    for (bool quoted = false; depth > 0 && scanner->at < scanner->end; scanner->at++) {
        quoted = *scanner->at != '\n' && quoted != (*scanner->at == '"');
        depth += quoted ? 0 : (*scanner->at == '(') - (*scanner->at == ')');
    }
    if (depth > 0)
        scanner_fail(scanner, _("the file ends too early"));
}

static Zone read_header(Scanner *scanner)
{
    int fields[5] = {0};

    scanner_expect(scanner, "(");
    for (int i = 0; i < 5 && scanner_peek(scanner) != ')'; i++)
        fields[i] = scanner_range(scanner, scanner_hexadecimal(scanner), 0, G_MAXINT / 2, _("a number"));
    close_brackets(scanner, 1);
    return (Zone){fields[0], fields[1], fields[2], fields[3], fields[4]};
}

static int open_items(Reader *reader, Zone zone)
{
    if (zone.id == 0 || zone.last < zone.first)
        return 0;
    scanner_expect(&reader->scanner, "(");
    return scanner_count(&reader->scanner, zone.last - zone.first + 1, 4);
}

static void read_nodes(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    const Zone zone = read_header(scanner);
    const int count = open_items(reader, zone);

    if (zone.form != 0 && reader->dimension == 0)
        reader->dimension = scanner_range(scanner, zone.form, 2, 3, _("the dimension"));
    if (count == 0)
        return;
    scanner_range(scanner, reader->dimension, 2, 3, _("the dimension"));
    scanner_range(scanner, zone.first, 1, (int)((scanner->end - scanner->start) / 4), _("a node's number"));
    if (!scanner->fault && reader->points->len < (guint)zone.last)
        g_array_set_size(reader->points, zone.last);
    for (int i = 0; i < count && !scanner->fault; i++)
        g_array_index(reader->points, Vec3, zone.first - 1 + i) =
            scanner_position(scanner, zone.form == 3 ? 3 : reader->dimension, reader->real_size);
    scanner_expect(scanner, ")");
}

static int read_index(Reader *reader, int low, int high)
{
    Scanner *scanner = &reader->scanner;

    return scanner_range(
        scanner, reader->real_size ? scanner_binary_integer(scanner, 4) : scanner_hexadecimal(scanner), low,
        high, _("an index"));
}

static void read_face(Reader *reader, int form)
{
    const int least = MAX(reader->dimension, 2), most = least == 2 ? 2 : LIMIT_FACE_CORNERS;
    const int stated =
        form == FACES_MIXED || form == FACES_POLYGONAL ? read_index(reader, 0, G_MAXINT) : form;
    const int size =
        scanner_range(&reader->scanner, stated, least, most, _("the number of a face's corners"));

    for (int k = 0; k < size; k++)
        integers_add(reader->corners, read_index(reader, 1, G_MAXINT) - 1);
    integers_add(reader->starts, (int)reader->corners->len);

    const int first = read_index(reader, 0, G_MAXINT) - 1;
    const int second = read_index(reader, first < 0, G_MAXINT) - 1;
    if (first < 0)
        integers_reverse(integers_of(reader->corners) + reader->corners->len - size, size);
    integers_add(reader->owner, first < 0 ? second : first);
    integers_add(reader->neighbour, first < 0 ? MESH_OUTSIDE : second);
}

static void read_faces(Reader *reader)
{
    Zone zone = read_header(&reader->scanner);
    const int count = open_items(reader, zone);

    if (count == 0)
        return;
    zone.first = (int)reader->owner->len;
    for (int i = 0; i < count && !reader->scanner.fault; i++)
        read_face(reader, zone.form);
    zone.last = (int)reader->owner->len - 1;
    scanner_expect(&reader->scanner, ")");
    g_array_append_val(reader->zones, zone);
}

static void read_cells(Reader *reader)
{
    const Zone header = read_header(&reader->scanner);
    const Zone zone = {header.id, MAX(header.first - 1, 0), header.last - 1, .of_cells = true};

    if (zone.id != 0)
        g_array_append_val(reader->zones, zone);
}

/* Here alone the zone's number is decimal. */
static void read_name(Reader *reader)
{
    Scanner *scanner = &reader->scanner;

    scanner_expect(scanner, "(");

    const int id = scanner_range(scanner, scanner_integer(scanner), 0, G_MAXINT, _("a zone's number"));
    g_hash_table_insert(reader->types, GINT_TO_POINTER(id), scanner_word(scanner));
    g_hash_table_insert(reader->names, GINT_TO_POINTER(id), scanner_word(scanner));
    close_brackets(scanner, 1);
}

static void read_section(Reader *reader)
{
    Scanner *scanner = &reader->scanner;

    scanner_expect(scanner, "(");

    const gint64 index = scanner_integer(scanner);
    const bool binary = index >= SINGLE_PRECISION && index < DOUBLE_PRECISION + 1000;
    const gint64 kind = binary ? index % 1000 : index;
    reader->real_size = !binary ? 0 : index >= DOUBLE_PRECISION ? 8 : 4;
    scanner->binary |= binary;
    if (kind == SECTION_DIMENSION)
        reader->dimension = scanner_range(scanner, scanner_integer(scanner), MAX(reader->dimension, 2),
                                          reader->dimension ? reader->dimension : 3, _("the dimension"));
    else if (kind == SECTION_NODES)
        read_nodes(reader);
    else if (kind == SECTION_CELLS)
        read_cells(reader);
    else if (kind == SECTION_FACES)
        read_faces(reader);
    else if (kind == SECTION_ZONE || kind == SECTION_SOLVER_ZONE)
        read_name(reader);
    else if (kind == SECTION_CELL_TREE || kind == SECTION_FACE_TREE)
        scanner_fail(scanner, _("the mesh has hanging nodes; convert it to polyhedra in Fluent first"));
    if (binary && scanner_peek(scanner) != ')')
        scanner_skip_past(scanner, "End of Binary Section");
    close_brackets(scanner, 1);
}

static bool check_indices(Mesh *mesh, GError **error)
{
    for (int face = 0; face < mesh->face_count; face++) {
        if (adjacency_size(&mesh->face_points, face) < mesh->dimension)
            return text_refuse(error, _("faces come before the dimension is stated"));
        mesh->cell_count = MAX(mesh->cell_count, MAX(mesh->owner[face], mesh->neighbour[face]) + 1);
    }
    if (mesh->cell_count > mesh->face_count)
        return text_refuse(error, _("a face names cell %d, which is not defined"), mesh->cell_count);
    for (int k = 0; k < mesh->face_points.start[mesh->face_count]; k++)
        if (mesh->face_points.item[k] >= mesh->point_count)
            return text_refuse(error, _("a face uses node %d, which is not defined"),
                               mesh->face_points.item[k] + 1);
    return true;
}

/* Writers differ on which side of a face its first cell lies. The boundary must enclose a positive volume. */
static void turn_faces_outward(Mesh *mesh)
{
    double volume = 0.0;

    for (int face = 0; face < mesh->face_count; face++) {
        const int *corners = adjacency_row(&mesh->face_points, face);

        if (mesh->neighbour[face] != MESH_OUTSIDE)
            continue;

        const Vec3 first = vec_sub(mesh->points[corners[0]], mesh->points[0]);
        for (int k = 1; k < adjacency_size(&mesh->face_points, face); k++) {
            const Vec3 turn = vec_cross(vec_sub(mesh->points[corners[k - 1]], mesh->points[0]),
                                        vec_sub(mesh->points[corners[k]], mesh->points[0]));

            volume += mesh->dimension == 2 ? turn.z : vec_dot(first, turn);
        }
    }
    for (int face = 0; volume < 0.0 && face < mesh->face_count; face++)
        integers_reverse(mesh->face_points.item + mesh->face_points.start[face],
                         adjacency_size(&mesh->face_points, face));
}

/* The word in the zone's declaration, which is the later choice, goes before the code in its header. */
static PatchType face_zone_type(const Reader *reader, const Zone *zone)
{
    static const struct {
        int code;
        PatchType type;
    } types[] = {
        {ZONE_INTERIOR, {PATCH_PLAIN, "interior"}},
        {3, {PATCH_WALL, "wall"}},
        {4, {PATCH_OPENING, "pressure-inlet"}},
        {4, {PATCH_OPENING, "inlet-vent"}},
        {4, {PATCH_OPENING, "intake-fan"}},
        {5, {PATCH_OPENING, "pressure-outlet"}},
        {5, {PATCH_OPENING, "outlet-vent"}},
        {5, {PATCH_OPENING, "exhaust-fan"}},
        {7, {PATCH_SYMMETRY, "symmetry"}},
        {8, {PATCH_PERIODIC, "shadow"}},
        {8, {PATCH_PERIODIC, "periodic-shadow"}},
        {9, {PATCH_OPENING, "pressure-far-field"}},
        {10, {PATCH_OPENING, "velocity-inlet"}},
        {12, {PATCH_PERIODIC, "periodic"}},
        {14, {PATCH_OTHER, "fan"}},
        {14, {PATCH_OTHER, "porous-jump"}},
        {14, {PATCH_OTHER, "radiator"}},
        {20, {PATCH_OPENING, "mass-flow-inlet"}},
        {20, {PATCH_OPENING, "mass-flow-outlet"}},
        {24, {PATCH_INTERFACE, "interface"}},
        {25, {PATCH_INTERFACE, "overset"}},
        {36, {PATCH_OPENING, "outflow"}},
        {37, {PATCH_SYMMETRY, "axis"}},
    };
    const char *word = g_hash_table_lookup(reader->types, GINT_TO_POINTER(zone->id));

    for (gsize i = 0; word && i < G_N_ELEMENTS(types); i++)
        if (g_str_equal(word, types[i].type.name))
            return types[i].type;
    /* Grid generators add 1000 to the code of a zone that does not conform. */
    for (gsize i = 0; i < G_N_ELEMENTS(types); i++)
        if (zone->type % 1000 == types[i].code)
            return types[i].type;
    return word ? (PatchType){PATCH_OTHER, g_intern_string(word)} : (PatchType){PATCH_PLAIN};
}

static bool is_interior(const Zone *zone, PatchType type)
{
    return g_strcmp0(type.name, "interior") == 0 && zone->type == ZONE_INTERIOR;
}

static bool name_zones(const Reader *reader, Mesh *mesh, GError **error)
{
    gint64 members = 0;

    if (reader->zones->len > LIMIT_SETS)
        return text_refuse(error, _("there are more than %d named sets"), LIMIT_SETS);
    for (guint i = 0; i < reader->zones->len; i++) {
        const Zone *zone = &g_array_index(reader->zones, Zone, i);
        const char *name = g_hash_table_lookup(reader->names, GINT_TO_POINTER(zone->id));
        g_autofree char *numbered = g_strdup_printf("%s-%d", zone->of_cells ? "region" : "patch", zone->id);
        const PatchType type = zone->of_cells ? (PatchType){PATCH_PLAIN} : face_zone_type(reader, zone);

        if (is_interior(zone, type))
            continue;

        MeshSet *set =
            mesh_set_ensure(zone->of_cells ? mesh->regions : mesh->patches, name ? name : numbered);
        const int last = zone->of_cells ? MIN(zone->last, mesh->cell_count - 1) : zone->last;

        set->type = type;
        members += MAX(last - zone->first + 1, 0);
        if (members > (gint64)mesh->cell_count + mesh->face_count)
            return text_refuse(error, _("the zones overlap"));
        for (int member = zone->first; member <= last; member++)
            integers_add(set->members, member);
    }
    return true;
}

/* The largest distance of the "axis" zones from the x and the y axis. False if there is none. */
static bool measure_axis(const Mesh *mesh, double *from_x, double *from_y)
{
    bool found = false;

    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        for (guint k = 0; g_strcmp0(patch->type.name, "axis") == 0 && k < patch->members->len; k++) {
            const Vec3 centre =
                mesh_mean_point(mesh, adjacency_row(&mesh->face_points, mesh_set_member(patch, k)), 2);

            *from_x = fmax(*from_x, fabs(centre.y));
            *from_y = fmax(*from_y, fabs(centre.x));
            found = true;
        }
    }
    return found;
}

/* Fluent revolves a 2-D mesh about x, where it has an axis or a case file says so. */
static bool adopt_axis(const Import *import, Mesh *mesh, GError **error)
{
    static const char setting[] = "(rp-axi? . #t)";
    const double tolerance =
        AXIS_SHARE * vec_norm(box_extent(box_of_points(mesh->points, mesh->point_count)));
    double from_x = 0.0, from_y = 0.0;

    if (!measure_axis(mesh, &from_x, &from_y) &&
        !memmem(import->contents->str, import->contents->len, setting, strlen(setting)))
        return true;
    mesh->origin.plane = PLANE_AXISYMMETRIC;
    if (from_x > tolerance)
        return from_y <= tolerance ||
               text_refuse(error,
                           _("the \"axis\" zone lies on neither the x nor the y axis; move the mesh there"));
    for (int point = 0; point < mesh->point_count; point++) {
        const double radius = fabs(mesh->points[point].y);

        mesh->points[point] = vec3(radius > tolerance ? radius : 0.0, mesh->points[point].x, 0.0);
    }
    g_ptr_array_add(
        import->warnings,
        g_strdup(_("the mesh is axisymmetric about the file's x axis: in the case and the results "
                   "x is the radius, and y runs along the axis")));
    return true;
}

Mesh *fluent_read(const Import *import, GError **error)
{
    g_auto(Reader) reader = {
        .scanner = scanner_make(import->contents),
        .points = g_array_new(FALSE, TRUE, sizeof(Vec3)),
        .starts = integers_new(),
        .corners = integers_new(),
        .owner = integers_new(),
        .neighbour = integers_new(),
        .zones = g_array_new(FALSE, FALSE, sizeof(Zone)),
        .names = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .types = g_hash_table_new_full(NULL, NULL, NULL, g_free),
    };

    integers_add(reader.starts, 0);
    while (!scanner_done(&reader.scanner))
        read_section(&reader);
    if (!scanner_pass(&reader.scanner, error))
        return NULL;

    g_autoptr(Mesh) mesh = mesh_new(reader.dimension);
    mesh->point_count = (int)reader.points->len;
    mesh->face_count = (int)reader.owner->len;
    mesh->points = (Vec3 *)(void *)g_array_free(g_steal_pointer(&reader.points), FALSE);
    mesh->face_points =
        (Adjacency){mesh->face_count, integers_steal(&reader.starts), integers_steal(&reader.corners)};
    mesh->owner = integers_steal(&reader.owner);
    mesh->neighbour = integers_steal(&reader.neighbour);
    if (!check_indices(mesh, error))
        return NULL;
    for (int point = 0; mesh->dimension == 2 && point < mesh->point_count; point++)
        mesh->points[point].z = 0.0;
    if (!name_zones(&reader, mesh, error) || (mesh->dimension == 2 && !adopt_axis(import, mesh, error)))
        return NULL;
    turn_faces_outward(mesh);
    return g_steal_pointer(&mesh);
}
