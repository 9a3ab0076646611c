#include "driver/consistency.h"

#include "case/lookup.h"
#include "mesh/core/box.h"
#include "model/registry.h"

#include <glib/gi18n-lib.h>

/* Flags the members of the sets that a key names; a name that the mesh lacks is a problem. */
static bool *named_members(const Section *section, const char *key, const char *const *names,
                           const GPtrArray *sets, const char *what, int total, Problems *problems)
{
    bool *members = g_new0(bool, total + 1);

    for (; names && *names; names++) {
        const MeshSet *set = mesh_set_find(sets, *names);

        if (!set) {
            g_autofree const char **known = mesh_set_names(sets);

            problems_unknown_name(problems, section, key, what, *names, known);
        }
        for (guint k = 0; set && k < set->members->len; k++)
            members[mesh_set_member(set, k)] = true;
    }
    return members;
}

static bool *faces_of(const Section *section, const Mesh *mesh, Problems *problems)
{
    return named_members(section, "patches", section_names(section, "patches"), mesh->patches, _("patch"),
                         mesh->face_count, problems);
}

static void assign_material(const Case *problem, int zone, const Mesh *mesh, int *cell_zone,
                            Problems *problems)
{
    const Section *material = case_nth(problem, "material", zone);
    const bool everywhere = !section_has(material, "regions");
    g_autofree bool *cells = named_members(material, "regions", section_names(material, "regions"),
                                           mesh->regions, _("region"), mesh->cell_count, problems);
    int rival = -1;

    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (!everywhere && !cells[cell])
            continue;
        rival = MAX(rival, cell_zone[cell]);
        cell_zone[cell] = zone;
    }
    if (rival >= 0)
        problems_error(
            problems, material, "regions",
            _("some of its cells are already of [material %s]; a material with no \"regions\" takes all"),
            section_name(case_nth(problem, "material", rival)));
}

static int *assign_materials(const Case *problem, const Mesh *mesh, Problems *problems)
{
    int *cell_zone = g_new(int, mesh->cell_count + 1);

    for (int cell = 0; cell < mesh->cell_count; cell++)
        cell_zone[cell] = -1;
    for (int zone = 0; zone < case_count(problem, "material"); zone++)
        assign_material(problem, zone, mesh, cell_zone, problems);

    for (guint i = 0; i < mesh->regions->len; i++) {
        const MeshSet *region = g_ptr_array_index(mesh->regions, i);
        guint k = 0;

        while (k < region->members->len && cell_zone[mesh_set_member(region, k)] >= 0)
            k++;
        if (k < region->members->len)
            problems_error(
                problems, case_section(problem, "mesh"), NULL,
                _("the region \"%s\" has no material; add a [material NAME] section with \"regions = %s\""),
                region->name, region->name);
    }
    return cell_zone;
}

static void check_conflicts(const PhysicsKind *kind, const Section *first, const Section *second,
                            Problems *problems)
{
    for (const ConditionType *const *type = kind->conditions; *type; type++)
        for (const char *const *key = (*type)->conflicts; key && *key; key++)
            if (section_gives(second, (*type)->name) && section_gives(first, *key))
                problems_error(
                    problems, second, (*type)->name,
                    _("contradicts \"%s\" of [boundary %s] on the same faces; a face can have only one "
                      "of the two"),
                    *key, section_name(first));
}

/* A bit for the medium on either side of a face. Between two media a face is on the boundary of each. */
static unsigned media_at(const Mesh *mesh, const Medium *zone_medium, const int *cell_zone, int face)
{
    const int cells[] = {mesh->owner[face], mesh->neighbour[face]};
    unsigned media = 0;

    for (int i = 0; i < 2; i++)
        if (cells[i] >= 0 && cell_zone[cells[i]] >= 0)
            media |= 1U << zone_medium[cell_zone[cells[i]]];
    return media;
}

static void check_boundaries(const Case *problem, const Mesh *mesh, const int *cell_zone, Problems *problems)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);
    const int count = case_count(problem, "boundary");
    g_autofree Medium *zone_medium = g_new0(Medium, case_count(problem, "material") + 1);
    g_autoptr(GPtrArray) faces = g_ptr_array_new_with_free_func(g_free);

    for (int zone = 0; zone < case_count(problem, "material"); zone++)
        zone_medium[zone] = case_has_medium(problem, MEDIUM_SOLID)
                                ? material_medium(case_nth(problem, "material", zone))
                                : MEDIUM_FLUID;
    for (int i = 0; i < count; i++)
        g_ptr_array_add(faces, faces_of(case_nth(problem, "boundary", i), mesh, problems));
    for (int i = 0; i < count; i++) {
        const Section *boundary = case_nth(problem, "boundary", i);
        const bool *own = g_ptr_array_index(faces, i);
        g_autofree unsigned *meets = g_new0(unsigned, count); /* in which media */
        bool inside = false;

        for (int face = 0; face < mesh->face_count; face++) {
            const unsigned media = own[face] ? media_at(mesh, zone_medium, cell_zone, face) : 0;

            inside |= media && mesh->neighbour[face] != MESH_OUTSIDE && (media & (media - 1)) == 0;
            for (int j = 0; media && j < count; j++)
                meets[j] |= ((const bool *)g_ptr_array_index(faces, j))[face] ? media : 0;
        }
        if (inside)
            problems_error(problems, boundary, "patches", "%s",
                           _("some of these faces lie inside the mesh, where no condition can act"));
        for (int j = 0; j < count; j++)
            for (guint k = 0; k < kinds->len; k++)
                if (meets[j] >> ((const PhysicsKind *)kinds->pdata[k])->section.medium & 1)
                    check_conflicts(kinds->pdata[k], boundary, case_nth(problem, "boundary", j), problems);
    }
}

static void check_monitors(const Case *problem, const Mesh *mesh, Problems *problems)
{
    for (int i = 0; i < case_count(problem, "monitor"); i++) {
        const Section *monitor = case_nth(problem, "monitor", i);
        const char *const region[] = {section_text(monitor, "region"), NULL};

        g_free(faces_of(monitor, mesh, problems));
        g_free(
            named_members(monitor, "region", region, mesh->regions, _("region"), mesh->cell_count, problems));
    }
}

static void check_vector(const Section *section, const char *key, const Value *value, const Mesh *mesh,
                         Problems *problems)
{
    const int tries = 7;

    if (value && mesh->dimension == 3 && value_components(value) == 2)
        problems_error(problems, section, key, "%s", _("the mesh is 3-D, so three components are needed"));
    for (int i = 0; value && mesh->dimension == 2 && i < tries; i++) {
        Vec3 result;

        if (value_evaluate(value, mesh->points[(gint64)mesh->point_count * i / tries], pow(10.0, i - 3),
                           &result, NULL) &&
            result.z != 0.0)
            problems_error(problems, section, key, "%s",
                           _("the mesh is 2-D, so the z component must be zero"));
    }
}

static void check_vectors(const Case *problem, const char *kind, const Mesh *mesh, Problems *problems)
{
    g_autoptr(GPtrArray) groups = schema_groups(case_schema(problem), kind);

    for (guint g = 0; g < groups->len; g++) {
        for (const Key *key = ((const KeyGroup *)groups->pdata[g])->keys; key->name; key++) {
            for (int i = 0;
                 (key->type == KEY_VECTOR || key->flags & KEY_OR_VECTOR) && i < case_count(problem, kind);
                 i++) {
                const Section *section = case_nth(problem, kind, i);

                for (int k = 0; k < section_list_length(section, key->name); k++)
                    check_vector(section, key->name, section_list_value(section, key->name, k), mesh,
                                 problems);
            }
        }
    }
}

static void check_plane(const Case *problem, const PhysicsKind *kind, const Mesh *mesh, Problems *problems)
{
    const Section *section = case_section(problem, kind->section.name);
    const Key *key = schema_find_key(case_schema(problem), kind->section.name, "plane");
    const Box box = box_of_points(mesh->points, mesh->point_count);

    if (key && mesh->dimension == 3 && !g_str_equal(section_text(section, "plane"), key->fallback))
        problems_error(problems, section, "plane", "%s", _("is for 2-D meshes, and this one is 3-D"));
    else if (key && g_str_equal(section_text(section, "plane"), "axisymmetric") &&
             box.low.x < -1e-9 * box.high.x)
        problems_error(problems, section, "plane", "%s",
                       _("x is the radius of an axisymmetric body, but the mesh reaches below x = 0"));
    for (int i = 0; mesh->dimension == 2 && i < case_count(problem, "boundary"); i++) {
        const Section *boundary = case_nth(problem, "boundary", i);

        for (const ConditionType *const *type = kind->conditions; *type; type++)
            if ((*type)->flags & CONDITION_ONLY_3D && section_gives(boundary, (*type)->name))
                problems_error(problems, boundary, (*type)->name, "%s",
                               _("the mesh is 2-D, and has no z component"));
    }
}

int *consistency_check(const Case *problem, const Mesh *mesh, Problems *problems)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);
    int *cell_zone = assign_materials(problem, mesh, problems);

    check_boundaries(problem, mesh, cell_zone, problems);
    check_monitors(problem, mesh, problems);
    check_vectors(problem, "boundary", mesh, problems);
    check_vectors(problem, "monitor", mesh, problems);
    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        check_vectors(problem, kind->section.name, mesh, problems);
        check_plane(problem, kind, mesh, problems);
    }
    return cell_zone;
}
