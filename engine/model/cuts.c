#include "model/cuts.h"

#include "base/integers.h"
#include "mesh/core/geometry.h"
#include "mesh/edit/cleave.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *kind;
    const Section *section;
    GArray *sides[2]; /* faces. Until the mesh is cut, the first has all that lie inside it. */
    bool by_regions, inside;
} Cut;

static void cut_clear(gpointer data)
{
    g_array_unref(((Cut *)data)->sides[0]);
    g_array_unref(((Cut *)data)->sides[1]);
}

char *cuts_side_name(const char *kind, const Section *section, int side)
{
    return g_strdup_printf("[%s %s] %d", kind, section_name(section), side);
}

const char *cuts_key(const Section *section)
{
    return section_names(section, "patches") && *section_names(section, "patches") ? "patches" : "regions";
}

char *cuts_patches_text(const Section *section)
{
    g_autofree char *joined = g_strjoinv("\", \"", (char **)section_names(section, cuts_key(section)));

    return g_strdup_printf("\"%s\"", joined);
}

/* Adds a patch's faces to a side, and returns how many of them lie inside the mesh. */
static guint add_faces(const Mesh *mesh, const char *name, GArray *side)
{
    const MeshSet *patch = mesh_set_find(mesh->patches, name);
    guint inside = 0;

    for (guint k = 0; k < patch->members->len; k++)
        inside += mesh->neighbour[mesh_set_member(patch, k)] != MESH_OUTSIDE;
    g_array_append_vals(side, patch->members->data, patch->members->len);
    integers_sort_unique(side);
    return inside;
}

static bool names_exist(const Mesh *mesh, const Cut *cut, Problems *problems)
{
    const GPtrArray *sets = cut->by_regions ? mesh->regions : mesh->patches;
    g_autofree const char **known = mesh_set_names(sets);
    bool all = true;

    for (const char *const *name = section_names(cut->section, cuts_key(cut->section)); *name; name++) {
        if (!mesh_set_find(sets, *name)) {
            problems_unknown_name(problems, cut->section, cuts_key(cut->section),
                                  cut->by_regions ? _("region") : _("patch"), *name, known);
            all = false;
        }
    }
    return all;
}

/* For each cell, a bit for each of the section's two regions that holds it. */
static unsigned char *parts_of_cells(const Mesh *mesh, const Cut *cut)
{
    unsigned char *parts = g_new0(unsigned char, mesh->cell_count + 1);

    for (int side = 0; side < 2; side++) {
        const MeshSet *region = mesh_set_find(mesh->regions, section_names(cut->section, "regions")[side]);

        for (guint k = 0; k < region->members->len; k++)
            parts[mesh_set_member(region, k)] |= 1 << side;
    }
    return parts;
}

static void read_regions(const Mesh *mesh, Cut *cut, Problems *problems)
{
    g_autofree unsigned char *parts = parts_of_cells(mesh, cut);
    g_autofree char *names = cuts_patches_text(cut->section);

    cut->inside = true;
    if (memchr(parts, 3, mesh->cell_count)) {
        problems_error(problems, cut->section, "regions", _("%s have cells in common"), names);
        return;
    }
    for (int face = 0; face < mesh->face_count; face++)
        if (mesh->neighbour[face] != MESH_OUTSIDE &&
            (parts[mesh->owner[face]] | parts[mesh->neighbour[face]]) == 3)
            integers_add(cut->sides[0], face);
}

/* Each side is the whole surface of its region. */
static void list_region_surfaces(const Mesh *mesh, Cut *cut)
{
    g_autofree unsigned char *parts = parts_of_cells(mesh, cut);

    g_array_set_size(cut->sides[0], 0);
    for (int face = 0; face < mesh->face_count; face++)
        if (mesh->neighbour[face] == MESH_OUTSIDE && parts[mesh->owner[face]] != 0)
            integers_add(cut->sides[parts[mesh->owner[face]] - 1], face);
}

static void read_crack(const Mesh *mesh, Cut *cut, Problems *problems)
{
    cut->inside = true;
    for (const char *const *name = section_names(cut->section, "patches"); *name; name++)
        if (add_faces(mesh, *name, cut->sides[0]) < mesh_set_find(mesh->patches, *name)->members->len)
            problems_error(problems, cut->section, "patches",
                           _("\"%s\" has faces on the boundary; a cohesive surface lies inside the mesh, and "
                             "the cells on its two sides share its faces"),
                           *name);
}

static bool sides_share_faces(const Cut *cut)
{
    g_autoptr(GArray) both = g_array_copy(cut->sides[0]);

    integers_sort_unique(g_array_append_vals(both, cut->sides[1]->data, cut->sides[1]->len));
    return both->len < cut->sides[0]->len + cut->sides[1]->len;
}

static void read_pair(const Mesh *mesh, Cut *cut, Problems *problems)
{
    const char *const *names = section_names(cut->section, "patches");
    const bool rigid = contact_is_rigid(cut->section);
    g_autofree char *patches = cuts_patches_text(cut->section);
    guint inside = 0, total = 0;

    for (int i = 0; names[i]; i++) {
        inside += add_faces(mesh, names[i], cut->sides[0]);
        total += mesh_set_find(mesh->patches, names[i])->members->len;
    }
    cut->inside = inside > 0;
    if (inside > 0 && (rigid || inside < total)) {
        problems_error(problems, cut->section, "patches",
                       rigid ? _("some faces of %s lie inside the mesh, where a rigid shape cannot reach")
                             : _("some faces of %s lie inside the mesh and some on its boundary; give two "
                                 "sides on the boundary, or only the surface where two parts meet"),
                       patches);
    } else if (!rigid && !cut->inside && g_strv_length((char **)names) != 2) {
        problems_error(problems, cut->section, "patches",
                       _("needs two patches, one for each side, or a rigid shape; it has %s"), patches);
    } else if (!rigid && !cut->inside) {
        g_array_set_size(cut->sides[0], 0);
        add_faces(mesh, names[0], cut->sides[0]);
        add_faces(mesh, names[1], cut->sides[1]);
        if (sides_share_faces(cut))
            problems_error(problems, cut->section, "patches",
                           _("%s have faces in common, and a face cannot touch itself"), patches);
    }
}

static void claim_faces(const GArray *cuts, const Cut *cut, int *claims, Problems *problems)
{
    for (guint k = 0; cut->inside && k < cut->sides[0]->len; k++) {
        int *claim = &claims[integers_of(cut->sides[0])[k]];

        if (*claim > 0) {
            const Cut *other = &g_array_index(cuts, Cut, *claim - 1);

            problems_error(problems, cut->section, cuts_key(cut->section),
                           _("some of these faces belong to [%s %s] already"), other->kind,
                           section_name(other->section));
            return;
        }
        *claim = (int)cuts->len + 1;
    }
}

/* What sorts the faces of a cut, and their twins, into two sides. */
typedef struct {
    const Mesh *mesh;
    const int *twins;
    Geometry *geometry;
    Adjacency point_faces;
    int *cell_region;
} Sorter;

/* Adds a face to a side, with the boundary that carries on smoothly from it: a part may slide beyond the
 * faces that it touched at first. Taken is 0 for a free face of the cut, -1 for any other free face. */
static void grow_side(const Sorter *self, int seed, GArray *side, int *taken)
{
    const double smooth = cos(G_PI / 6.0);
    const Mesh *mesh = self->mesh;

    if (taken[seed] > 0)
        return;
    taken[seed] = 1;
    integers_add(side, seed);
    for (guint next = side->len - 1; next < side->len; next++) {
        const int face = integers_of(side)[next];
        const Vec3 normal = vec_unit(self->geometry->face_area[face]);

        for (int k = mesh->face_points.start[face]; k < mesh->face_points.start[face + 1]; k++) {
            for (int i = 0; i < adjacency_size(&self->point_faces, mesh->face_points.item[k]); i++) {
                const int other = adjacency_row(&self->point_faces, mesh->face_points.item[k])[i];

                if (taken[other] <= 0 && mesh->neighbour[other] == MESH_OUTSIDE &&
                    (taken[other] == 0 || self->twins[other] < 0) &&
                    vec_dot(normal, vec_unit(self->geometry->face_area[other])) > smooth) {
                    taken[other] = 1;
                    integers_add(side, other);
                }
            }
        }
    }
}

static void sort_sides(const Sorter *self, Cut *cut)
{
    const Mesh *mesh = self->mesh;
    g_autoptr(GArray) faces = cut->sides[0];
    g_autofree int *taken = g_new(int, mesh->face_count + 1);

    cut->sides[0] = integers_new();
    for (int face = 0; face < mesh->face_count; face++)
        taken[face] = -1;
    for (guint k = 0; k < faces->len; k++)
        taken[integers_of(faces)[k]] = taken[self->twins[integers_of(faces)[k]]] = 0;
    for (guint k = 0; k < faces->len; k++) {
        const int face = integers_of(faces)[k];
        const int twin = self->twins[face];
        const bool twin_first = self->cell_region[mesh->owner[twin]] < self->cell_region[mesh->owner[face]];

        if (taken[face] == 0 || taken[twin] == 0) {
            grow_side(self, twin_first ? twin : face, cut->sides[0], taken);
            grow_side(self, twin_first ? face : twin, cut->sides[1], taken);
        }
    }
}

static void part_sides(const Mesh *mesh, const int *twins, GArray *cuts)
{
    g_autoptr(Geometry) geometry = geometry_new(mesh);
    g_autofree int *cell_region = mesh_cell_regions(mesh);
    Sorter sorter = {mesh, twins, geometry, adjacency_transpose(&mesh->face_points, mesh->point_count),
                     cell_region};

    for (guint i = 0; i < cuts->len; i++) {
        Cut *cut = &g_array_index(cuts, Cut, i);

        if (cut->by_regions)
            continue;
        if (cut->inside && g_str_equal(cut->kind, "contact"))
            sort_sides(&sorter, cut);
        else if (cut->inside)
            for (guint k = 0; k < cut->sides[0]->len; k++)
                integers_add(cut->sides[1], twins[integers_of(cut->sides[0])[k]]);
    }
    adjacency_clear(&sorter.point_faces);
}

static void cut_open(Mesh *mesh, const int *claims, GArray *cuts)
{
    g_autofree bool *flags = g_new0(bool, mesh->face_count + 1);
    bool any = false;

    for (int face = 0; face < mesh->face_count; face++)
        any |= flags[face] = claims[face] > 0;
    if (!any)
        return;

    g_autofree int *twins = mesh_cleave(mesh, flags);
    part_sides(mesh, twins, cuts);
}

void cuts_make(const Case *problem, Mesh *mesh, Problems *problems)
{

    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(Cut));
    g_autofree int *claims = g_new0(int, mesh->face_count + 1); /* the cut of each face, counted from 1 */

    g_array_set_clear_func(cuts, cut_clear);
    for (int i = 0; i < contact_section_count(problem); i++) {
        Cut cut = {.sides = {integers_new(), integers_new()}};

        cut.section = contact_section(problem, i, &cut.kind);
        cut.by_regions = section_has(cut.section, "regions");
        if (names_exist(mesh, &cut, problems))
            (cut.by_regions                     ? read_regions
             : g_str_equal(cut.kind, "contact") ? read_pair
                                                : read_crack)(mesh, &cut, problems);
        claim_faces(cuts, &cut, claims, problems);
        g_array_append_val(cuts, cut);
    }
    if (problems_error_count(problems) > 0)
        return;
    cut_open(mesh, claims, cuts);
    for (guint i = 0; i < cuts->len; i++)
        if (g_array_index(cuts, Cut, i).by_regions)
            list_region_surfaces(mesh, &g_array_index(cuts, Cut, i));
    for (guint i = 0; i < 2 * cuts->len; i++) {
        const Cut *cut = &g_array_index(cuts, Cut, i / 2);
        g_autofree char *name = cuts_side_name(cut->kind, cut->section, (int)i % 2);
        const GArray *side = cut->sides[i % 2];

        integers_sort_unique(
            g_array_append_vals(mesh_set_add(mesh->patches, name)->members, side->data, side->len));
    }
}
