#include "driver/consistency.h"

#include "mesh/core/box.h"

#include <glib/gi18n.h>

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

/* On one face the first of each row excludes the others. */
static const struct {
    const char *physics;
    const char *keys[10];
} exclusions[] = {
    {"solid",
     {"symmetry", "displacement", "displacement-x", "displacement-y", "displacement-z", "normal-displacement",
      "traction", "force", "pressure"}},
    {"solid", {"displacement", "traction", "force", "pressure"}},
    {"solid", {"normal-displacement", "pressure"}},
    {"heat", {"symmetry", "temperature", "heat-flux", "heat-transfer-coefficient"}},
    {"heat", {"temperature", "heat-flux", "heat-transfer-coefficient"}},
    {"pore-pressure", {"symmetry", "pore-pressure"}},
};

static bool has_condition(const Section *boundary, const char *key)
{
    return g_str_equal(key, "symmetry") ? section_boolean(boundary, key) : section_has(boundary, key);
}

static void check_exclusions(const Case *problem, const Section *first, const Section *second,
                             Problems *problems)
{
    for (gsize i = 0; i < G_N_ELEMENTS(exclusions); i++) {
        const char *const *keys = exclusions[i].keys;

        if (!case_section(problem, exclusions[i].physics) || !has_condition(first, keys[0]))
            continue;
        for (const char *const *key = keys + 1; *key; key++)
            if (has_condition(second, *key))
                problems_error(
                    problems, second, *key,
                    _("contradicts \"%s\" of [boundary %s] on the same faces; a face can have only one "
                      "of the two"),
                    keys[0], section_name(first));
    }
}

static void check_boundaries(const Case *problem, const Mesh *mesh, Problems *problems)
{
    const int count = case_count(problem, "boundary");
    g_autoptr(GPtrArray) faces = g_ptr_array_new_with_free_func(g_free);

    for (int i = 0; i < count; i++)
        g_ptr_array_add(faces, faces_of(case_nth(problem, "boundary", i), mesh, problems));
    for (int i = 0; i < count; i++) {
        const Section *boundary = case_nth(problem, "boundary", i);
        const bool *own = g_ptr_array_index(faces, i);
        g_autofree bool *meets = g_new0(bool, count);
        bool inside = false;

        for (int face = 0; face < mesh->face_count; face++) {
            inside |= own[face] && mesh->neighbour[face] != MESH_OUTSIDE;
            for (int j = 0; own[face] && j < count; j++)
                meets[j] |= ((const bool *)g_ptr_array_index(faces, j))[face];
        }
        if (inside)
            problems_error(problems, boundary, "patches", "%s",
                           _("some of these faces lie inside the mesh, where no condition can act"));
        for (int j = 0; j < count; j++)
            if (meets[j])
                check_exclusions(problem, boundary, case_nth(problem, "boundary", j), problems);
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

static void check_vectors(const Case *problem, const Mesh *mesh, Problems *problems)
{
    static const char *const vectors[][2] = {
        {"solid", "gravity"},         {"solid", "initial-velocity"},
        {"boundary", "displacement"}, {"boundary", "traction"},
        {"boundary", "force"},        {"monitor", "point"},
        {"fluid", "gravity"},         {"fluid", "initial-velocity"},
        {"boundary", "velocity"},     {"boundary", "mesh-displacement"},
    };

    for (gsize k = 0; k < G_N_ELEMENTS(vectors); k++) {
        for (int i = 0; i < case_count(problem, vectors[k][0]); i++) {
            const Section *section = case_nth(problem, vectors[k][0], i);

            check_vector(section, vectors[k][1], section_value(section, vectors[k][1]), mesh, problems);
        }
    }
    for (int i = 0; i < case_count(problem, "monitor"); i++) {
        const Section *monitor = case_nth(problem, "monitor", i);

        for (int end = 0; end < section_list_length(monitor, "line"); end++)
            check_vector(monitor, "line", section_list_value(monitor, "line", end), mesh, problems);
    }
}

static void check_plane(const Case *problem, const char *kind, const char *usual, const Mesh *mesh,
                        Problems *problems)
{
    const Section *section = case_section(problem, kind);
    const Box box = box_of_points(mesh->points, mesh->point_count);

    if (!section)
        return;
    if (mesh->dimension == 3 && !g_str_equal(section_text(section, "plane"), usual))
        problems_error(problems, section, "plane", "%s", _("is for 2-D meshes, and this one is 3-D"));
    else if (g_str_equal(section_text(section, "plane"), "axisymmetric") && box.low.x < -1e-9 * box.high.x)
        problems_error(problems, section, "plane", "%s",
                       _("x is the radius of an axisymmetric body, but the mesh reaches below x = 0"));
    for (int i = 0; mesh->dimension == 2 && i < case_count(problem, "boundary"); i++) {
        const Section *boundary = case_nth(problem, "boundary", i);

        if (section_has(boundary, "displacement-z"))
            problems_error(problems, boundary, "displacement-z", "%s",
                           _("the mesh is 2-D, and has no z component"));
    }
}

int *consistency_check(const Case *problem, const Mesh *mesh, Problems *problems)
{
    check_boundaries(problem, mesh, problems);
    check_monitors(problem, mesh, problems);
    check_vectors(problem, mesh, problems);
    check_plane(problem, "solid", "strain", mesh, problems);
    check_plane(problem, "fluid", "planar", mesh, problems);
    return assign_materials(problem, mesh, problems);
}
