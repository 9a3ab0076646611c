#include "mesh/core/elements.h"

#include "base/position_text.h"
#include "mesh/core/box.h"
#include "mesh/core/face_table.h"
#include "mesh/core/limits.h"

#include <glib/gi18n-lib.h>

/* A mesh counts as plane when it is thinner than this share of its diagonal; single precision passes. */
#define FLATNESS 1e-6

typedef struct {
    const Elements *elements;
    Mesh *mesh;
    FaceTable table;
    GArray *owner, *neighbour;
    int *target;    /* for each element: its cell, the face that it marks, or -1 */
    GArray *stream; /* the faces of the cell in hand: the size and the corners of each */
} Assembly;

Elements *elements_new(void)
{
    Elements *elements = g_new(Elements, 1);

    *elements = (Elements){g_array_new(FALSE, FALSE, sizeof(Vec3)),
                           g_byte_array_new(),
                           integers_new(),
                           integers_new(),
                           integers_new(),
                           mesh_sets_new(),
                           integers_new(),
                           marks_make()};
    integers_add(elements->starts, 0);
    return elements;
}

void elements_free(Elements *elements)
{
    g_array_unref(elements->points);
    g_byte_array_unref(elements->shapes);
    g_array_unref(elements->starts);
    g_array_unref(elements->corners);
    g_array_unref(elements->entities);
    g_ptr_array_unref(elements->groups);
    g_array_unref(elements->mid_sides);
    marks_clear(&elements->marks);
    g_free(elements);
}

int elements_add_point(Elements *elements, Vec3 position)
{
    g_array_append_val(elements->points, position);
    return (int)elements->points->len - 1;
}

int elements_add(Elements *elements, CellShape shape, const int *corners, int count, int entity)
{
    const guint8 code = shape;

    g_byte_array_append(elements->shapes, &code, 1);
    g_array_append_vals(elements->corners, corners, count);
    integers_add(elements->starts, (int)elements->corners->len);
    integers_add(elements->entities, entity);
    return elements_count(elements) - 1;
}

void elements_add_mid_side(Elements *elements, int first, int second, int node)
{
    if (first >= 0 && second >= 0 && node >= 0)
        g_array_append_vals(elements->mid_sides, (const int[]){first, second, node}, 3);
}

void elements_add_mid_sides(Elements *elements, int element, const int *nodes, int count)
{
    const CellShapeFacts *facts = shape_facts(elements->shapes->data[element]);
    const int *corners = elements_corners(elements, element);

    for (int k = 0; k < MIN(count, facts->edge_count); k++)
        elements_add_mid_side(elements, corners[facts->edges[k][0]], corners[facts->edges[k][1]], nodes[k]);
}

int elements_top_dimension(const Elements *elements)
{
    int dimension = 0;

    for (int element = 0; element < elements_count(elements); element++)
        dimension = MAX(dimension, elements_dimension(elements, element));
    return dimension;
}

/* Copies a face, through a map of its corners if there is one, without repeats. Returns its size. */
static int collapse(const int *face, int size, const int *map, int *result)
{
    int kept = 0;

    for (int k = 0; k < size; k++) {
        const int point = map ? map[face[k]] : face[k];

        if (kept == 0 || point != result[kept - 1])
            result[kept++] = point;
    }
    return kept > 1 && result[0] == result[kept - 1] ? kept - 1 : kept;
}

static void stream_face(Assembly *assembly, const int *face, int size, const int *map)
{
    int entry[LIMIT_FACE_CORNERS + 1];

    entry[0] = collapse(face, size, map, entry + 1);
    if (entry[0] >= assembly->mesh->dimension)
        g_array_append_vals(assembly->stream, entry, entry[0] + 1);
}

static void stream_element(Assembly *assembly, int element)
{
    const CellShapeFacts *facts = shape_facts(assembly->elements->shapes->data[element]);
    const int *corners = elements_corners(assembly->elements, element);
    const int size = elements_size(assembly->elements, element);

    g_array_set_size(assembly->stream, 0);
    if (facts->dimension == 2) {
        for (int k = 0; k < size; k++)
            stream_face(assembly, (const int[]){k, (k + 1) % size}, 2, corners);
        return;
    }

    const int *faces = facts->faces ? facts->faces : corners;
    const int *face = faces + 1;
    for (int i = 0; i < faces[0]; i++, face += *face + 1)
        stream_face(assembly, face + 1, *face, facts->faces ? corners : NULL);
}

/* A positive multiple of the signed volume, each face being a fan about the mean of its corners. */
static double streamed_volume(const Assembly *assembly)
{
    const Vec3 *x = assembly->mesh->points;
    const int *face = integers_of(assembly->stream);
    const int *end = face + assembly->stream->len;
    const Vec3 origin = x[face[1]];
    double volume = 0.0;

    for (; face < end; face += *face + 1) {
        const int size = *face;
        Vec3 sum = {0}, area = {0};

        for (int k = 0; k < (size == 2 ? 1 : size); k++) {
            const Vec3 corner = vec_sub(x[face[1 + k]], origin);

            sum = vec_add(sum, corner);
            area = vec_add(area, vec_cross(corner, vec_sub(x[face[1 + (k + 1) % size]], origin)));
        }
        volume += size == 2 ? area.z : vec_dot(sum, area) / size;
    }
    return volume;
}

static bool attach_face(Assembly *assembly, int cell, const int *corners, int size, GError **error)
{
    bool opposed = false;
    const int face = face_table_find(&assembly->table, corners, size, &opposed);

    if (face < 0) {
        face_table_add(&assembly->table, corners, size);
        integers_add(assembly->owner, cell);
        integers_add(assembly->neighbour, MESH_OUTSIDE);
        return true;
    }
    if (opposed && integers_of(assembly->neighbour)[face] == MESH_OUTSIDE) {
        integers_of(assembly->neighbour)[face] = cell;
        return true;
    }

    const PositionText place = position_text(mesh_mean_point(assembly->mesh, corners, size));
    if (integers_of(assembly->neighbour)[face] != MESH_OUTSIDE)
        return text_refuse(error, _("more than two cells share the face at %s: the mesh is not manifold"),
                           place.text);
    return text_refuse(error, _("a cell is inverted or doubled at %s: it lies over its neighbour"),
                       place.text);
}

static bool add_cell(Assembly *assembly, int element, GError **error)
{
    const int cell = assembly->mesh->cell_count++;

    assembly->target[element] = cell;
    stream_element(assembly, element);
    if (assembly->stream->len == 0)
        return text_refuse(error, _("an element has shrunk to a point or a line"));

    const bool reversed = streamed_volume(assembly) < 0.0;
    int *face = integers_of(assembly->stream);
    for (const int *end = face + assembly->stream->len; face < end; face += *face + 1) {
        if (reversed)
            integers_reverse(face + 1, *face);
        if (!attach_face(assembly, cell, face + 1, *face, error))
            return false;
    }
    return true;
}

static int marked_face(const Assembly *assembly, int element)
{
    int corners[LIMIT_FACE_CORNERS];
    bool opposed = false;
    const int size = collapse(elements_corners(assembly->elements, element),
                              elements_size(assembly->elements, element), NULL, corners);

    return size < 2 ? -1 : face_table_find(&assembly->table, corners, size, &opposed);
}

static void name_group(const Assembly *assembly, const MeshSet *group, GPtrArray *warnings)
{
    Mesh *mesh = assembly->mesh;
    MeshSet *region = NULL, *patch = NULL;
    int astray = 0;

    for (guint i = 0; i < group->members->len; i++) {
        const int element = mesh_set_member(group, i);
        const int dimension = elements_dimension(assembly->elements, element);
        const int target = assembly->target[element];

        if (dimension == mesh->dimension) {
            region = region ? region : mesh_set_ensure(mesh->regions, group->name);
            integers_add(region->members, target);
        } else if (target >= 0) {
            patch = patch ? patch : mesh_set_ensure(mesh->patches, group->name);
            patch->type = group->type;
            integers_add(patch->members, target);
        } else if (dimension == mesh->dimension - 1) {
            astray++;
        }
    }
    if (astray > 0)
        g_ptr_array_add(warnings, g_strdup_printf(_("%d of the elements of \"%s\" are not faces of any cell "
                                                    "and are left out"),
                                                  astray, group->name));
}

/* Those of a group have been reported with it. In 2-D, spare lines are common and stand for no body. */
static void warn_of_loose_surfaces(const Assembly *assembly, GPtrArray *warnings)
{
    const Elements *elements = assembly->elements;
    g_autofree bool *grouped = g_new0(bool, elements_count(elements) + 1);
    int count = 0, first = 0;

    for (guint i = 0; i < elements->groups->len; i++) {
        const MeshSet *group = g_ptr_array_index(elements->groups, i);

        for (guint k = 0; k < group->members->len; k++)
            grouped[mesh_set_member(group, k)] = true;
    }
    for (int element = 0; element < elements_count(elements); element++)
        if (elements_dimension(elements, element) == 2 && assembly->target[element] < 0 &&
            !grouped[element] && count++ == 0)
            first = element;
    if (count > 0)
        g_ptr_array_add(
            warnings,
            g_strdup_printf(_("surface elements that are not faces of any cell are left out (%d, "
                              "the first at %s); there are no shell elements, so model a sheet "
                              "as a solid"),
                            count,
                            position_text(assembly->mesh->points[*elements_corners(elements, first)]).text));
}

static void mark_faces(Assembly *assembly, GPtrArray *warnings)
{
    const Elements *elements = assembly->elements;
    Mesh *mesh = assembly->mesh;

    mesh->face_count = (int)assembly->owner->len;
    mesh->cad_face = g_new0(int, mesh->face_count + 1);
    for (int element = 0; element < elements_count(elements); element++) {
        if (elements_dimension(elements, element) != mesh->dimension - 1)
            continue;
        assembly->target[element] = marked_face(assembly, element);
        if (assembly->target[element] >= 0)
            mesh->cad_face[assembly->target[element]] = integers_of(elements->entities)[element];
    }
    mesh->owner = integers_steal(&assembly->owner);
    mesh->neighbour = integers_steal(&assembly->neighbour);
    mesh->face_points = (Adjacency){mesh->face_count, integers_steal(&assembly->table.starts),
                                    integers_steal(&assembly->table.corners)};
    for (guint i = 0; i < elements->groups->len; i++)
        name_group(assembly, g_ptr_array_index(elements->groups, i), warnings);
    if (mesh->dimension == 3 && !elements->has_spare_faces)
        warn_of_loose_surfaces(assembly, warnings);
}

/* Moves a plane mesh into z = 0. */
static bool flatten(const Elements *elements, Mesh *mesh, GPtrArray *warnings, GError **error)
{
    Box box = box_empty();
    int normal = 2;

    for (int element = 0; element < elements_count(elements); element++)
        for (int k = 0; elements_dimension(elements, element) == 2 && k < elements_size(elements, element);
             k++)
            box_include(&box, mesh->points[elements_corners(elements, element)[k]]);
    while (normal >= 0 && !(box_extent(box).at[normal] <= FLATNESS * vec_norm(box_extent(box))))
        normal--;
    if (normal < 0)
        return text_refuse(error, _("there are only surfaces, and they do not lie in a plane of constant z; "
                                    "a 3-D mesh needs volume cells (in Gmsh, a Physical Volume)"));

    const int first = normal == 0 ? 1 : 0, second = normal == 2 ? 1 : 2;
    for (int point = 0; point < mesh->point_count; point++)
        mesh->points[point] = vec3(mesh->points[point].at[first], mesh->points[point].at[second], 0.0);
    if (normal != 2)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("the 2-D mesh does not lie in the x-y plane: its %c and %c "
                                          "are taken as x and y"),
                                        'x' + first, 'x' + second));
    return true;
}

static void assembly_clear(Assembly *assembly)
{
    face_table_clear(&assembly->table);
    g_clear_pointer(&assembly->owner, g_array_unref);
    g_clear_pointer(&assembly->neighbour, g_array_unref);
    g_array_unref(assembly->stream);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Assembly, assembly_clear)

static bool assemble(const Elements *elements, Mesh *mesh, int *targets, GPtrArray *warnings, GError **error)
{
    g_auto(Assembly) assembly = {elements,       mesh,           face_table_make(mesh->point_count),
                                 integers_new(), integers_new(), targets,
                                 integers_new()};
    const int most = limit_cells();

    for (int element = 0; element < elements_count(elements); element++) {
        assembly.target[element] = -1;
        if (elements_dimension(elements, element) == mesh->dimension && !add_cell(&assembly, element, error))
            return false;
        if (mesh->cell_count > most)
            return text_refuse(error, _("there are more than %d cells, the limit on this machine"), most);
    }
    mark_faces(&assembly, warnings);
    return true;
}

static void mark_edges(const Elements *elements, Mesh *mesh)
{
    const Marks *marks = &elements->marks;

    g_array_append_vals(mesh->marks.edges, marks->edges->data, marks->edges->len);
    g_array_append_vals(mesh->marks.points, marks->points->data, marks->points->len);
    for (guint i = 0; i < elements->mid_sides->len; i += 3) {
        const int *nodes = integers_of(elements->mid_sides) + i;
        const Vec3 bulge = vec_sub(mesh->points[nodes[2]], mesh_mean_point(mesh, nodes, 2));
        const double length = vec_norm(vec_sub(mesh->points[nodes[1]], mesh->points[nodes[0]]));

        if (!(vec_norm(bulge) <= ELEMENTS_STRAIGHTNESS * length))
            marks_add_edge(&mesh->marks, nodes[0], nodes[1], 0, bulge);
    }
    marks_sort(&mesh->marks);
}

static bool build(const Elements *elements, Mesh *mesh, int *targets, GPtrArray *warnings, GError **error)
{
    if (mesh->dimension < 2)
        return text_refuse(error, _("there are no 2-D or 3-D cells"));
    if (elements->groups->len > LIMIT_SETS)
        return text_refuse(error, _("there are more than %d named sets"), LIMIT_SETS);
    if (mesh->dimension == 2 && !flatten(elements, mesh, warnings, error))
        return false;
    mark_edges(elements, mesh);
    return assemble(elements, mesh, targets, warnings, error);
}

Mesh *elements_to_mapped_mesh(const Elements *elements, int *targets, GPtrArray *warnings, GError **error)
{
    g_autoptr(Mesh) mesh = mesh_new(elements_top_dimension(elements));

    mesh->point_count = (int)elements->points->len;
    mesh->points = g_memdup2(elements->points->data, elements->points->len * sizeof(Vec3));
    return build(elements, mesh, targets, warnings, error) ? g_steal_pointer(&mesh) : NULL;
}

Mesh *elements_to_mesh(const Elements *elements, GPtrArray *warnings, GError **error)
{
    g_autofree int *targets = g_new0(int, elements_count(elements) + 1);

    return elements_to_mapped_mesh(elements, targets, warnings, error);
}
