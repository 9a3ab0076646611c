#include "driver/patch_types.h"

#include "base/parallel.h"
#include "case/implied.h"
#include "case/lookup.h"
#include "mesh/edit/cleave.h"
#include "model/cuts.h"
#include "model/registry.h"

#include <glib/gi18n-lib.h>

static void flag_patch(const Mesh *mesh, const char *name, bool *faces)
{
    const MeshSet *patch = mesh_set_find(mesh->patches, name);

    for (guint k = 0; patch && k < patch->members->len; k++)
        faces[mesh_set_member(patch, k)] = true;
}

static void flag_section(const Mesh *mesh, const Section *section, bool *faces)
{
    for (const char *const *name = section_names(section, "patches"); name && *name; name++)
        flag_patch(mesh, *name, faces);
}

static guint count_unflagged(const MeshSet *patch, const bool *faces)
{
    guint count = 0;

    for (guint k = 0; k < patch->members->len; k++)
        count += !faces[mesh_set_member(patch, k)];
    return count;
}

/* The names of the planes of symmetry that the case says nothing of, each with its NUL. */
static void list_symmetry_planes(const Case *problem, const Mesh *mesh, GByteArray *names)
{
    g_autofree bool *claimed = g_new0(bool, mesh->face_count + 1);

    for (const char *const *kind = NAMES("boundary", "contact"); *kind; kind++)
        for (int i = 0; i < case_count(problem, *kind); i++)
            flag_section(mesh, case_nth(problem, *kind, i), claimed);
    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        if (patch->type.role == PATCH_SYMMETRY && count_unflagged(patch, claimed) == patch->members->len)
            g_byte_array_append(names, (const guint8 *)patch->name, strlen(patch->name) + 1);
    }
}

static bool takes_axisymmetry(const Case *problem, MeshPlane plane, Problems *problems)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);

    for (guint i = 0; plane == PLANE_STRESS && i < kinds->len; i++) {
        const char *name = ((const SectionKind *)kinds->pdata[i])->name;
        const Key *key = schema_find_key(case_schema(problem), name, "plane");

        if (key && g_strv_contains(key->choices, "stress") &&
            !section_has(case_section(problem, name), "plane"))
            problems_warning(problems, case_section(problem, name), "plane",
                             _("the mesh has plane stress elements, but the default is plane strain; write "
                               "\"plane = stress\" or \"plane = strain\""));
    }
    for (guint i = 0; plane == PLANE_AXISYMMETRIC && i < kinds->len; i++) {
        const Section *section = case_section(problem, ((const SectionKind *)kinds->pdata[i])->name);

        if (section_has(section, "plane") && !g_str_equal(section_text(section, "plane"), "axisymmetric")) {
            problems_warning(problems, section, "plane",
                             _("the mesh file is axisymmetric, but this makes the model plane; remove the "
                               "key to keep it so"));
            return false;
        }
    }
    return plane == PLANE_AXISYMMETRIC;
}

void patch_types_adopt(Case *problem, const Mesh *whole, Problems *problems)
{
    g_autoptr(GByteArray) names = g_byte_array_new();

    if (parallel_any(whole && takes_axisymmetry(problem, whole->origin.plane, problems)))
        case_imply_axisymmetric(problem);
    if (whole)
        list_symmetry_planes(problem, whole, names);
    g_byte_array_set_size(names, (guint)parallel_max(names->len));
    MPI_Bcast(names->data, (int)names->len, MPI_BYTE, 0, PETSC_COMM_WORLD);
    for (guint at = 0; at < names->len; at += strlen((const char *)names->data + at) + 1)
        case_imply_symmetry(problem, (const char *)names->data + at, problems);
}

static bool sets_condition(const Section *boundary, const PhysicsKind *kind)
{
    const ConditionFlags acting =
        CONDITION_PRESCRIBES | CONDITION_LOADS | CONDITION_PRESSES | CONDITION_RESISTS;

    for (const ConditionType *const *type = kind->conditions; *type; type++)
        if ((*type)->flags & acting && section_has(boundary, (*type)->name))
            return true;
    return section_has(boundary, "symmetry");
}

/* Flags the faces that a contact, or a condition of the physics, acts on. */
static void flag_conditions(const Case *problem, const Mesh *mesh, const PhysicsKind *physics, bool *faces)
{
    for (int i = 0; i < case_count(problem, "boundary"); i++)
        if (sets_condition(case_nth(problem, "boundary", i), physics))
            flag_section(mesh, case_nth(problem, "boundary", i), faces);
    for (int i = 0; i < 2 * contact_section_count(problem); i++) {
        const char *kind = NULL;
        const Section *section = contact_section(problem, i / 2, &kind);
        g_autofree char *name = cuts_side_name(kind, section, i % 2);

        flag_patch(mesh, name, faces);
    }
}

/* A field that is insulated by default needs no condition for it. */
static bool has_symmetry_condition(const PhysicsKind *kind)
{
    for (const ConditionType *const *type = kind->conditions; *type; type++)
        if (g_str_equal((*type)->name, "symmetry"))
            return true;
    return false;
}

static void check_symmetry(const Case *problem, const Mesh *mesh, const PhysicsKind *kind, Problems *problems)
{
    g_autofree bool *covered = g_new0(bool, mesh->face_count + 1);

    flag_conditions(problem, mesh, kind, covered);
    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        if (patch->type.role == PATCH_SYMMETRY && count_unflagged(patch, covered) > 0)
            problems_warning(
                problems, case_section(problem, "mesh"), "source",
                _("the patch \"%s\" is of type %s, but a [boundary] takes it over and leaves faces of "
                  "it with no condition for [%s]; give those \"symmetry = true\" or another condition"),
                patch->name, patch->type.name, kind->section.name);
    }
}

static void report_bare_patch(const Case *problem, const MeshSet *patch, Medium medium, Problems *problems)
{
    const Section *section = case_section(problem, "mesh");
    const PatchRole role = patch->type.role;

    if (role == PATCH_PERIODIC)
        problems_error(
            problems, section, "source",
            _("the patch \"%s\" is of type %s, and periodic boundaries are not supported; give it a "
              "condition of its own in [boundary %s]"),
            patch->name, patch->type.name, patch->name);
    else if (role == PATCH_INTERFACE) /* between a fluid and a solid, the coupling may yet join it */
        (case_is_coupled(problem) ? problems_warning
                                  : problems_error)(problems, section, "source",
                                                    _("the patch \"%s\" is of type %s, but is not joined to "
                                                      "its neighbour; merge the two sides in the "
                                                      "mesh, join solids by a [contact] with \"bonded = "
                                                      "true\", or give it a condition in [boundary %s]"),
                                                    patch->name, patch->type.name, patch->name);
    else if (role == PATCH_OPENING && medium == MEDIUM_FLUID)
        problems_warning(
            problems, section, "source",
            _("the patch \"%s\" is of type %s, but has no condition and so is a no-slip wall; give "
              "it a velocity or a pressure in [boundary %s]"),
            patch->name, patch->type.name, patch->name);
    else if (role == PATCH_OTHER)
        problems_warning(problems, section, "source",
                         _("the patch \"%s\" is of type %s, which is not supported and has no effect"),
                         patch->name, patch->type.name);
}

static void open_baffles(Mesh *mesh)
{
    g_autofree bool *cut = g_new0(bool, mesh->face_count + 1);
    bool any = false;

    for (guint i = 0; i < mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(mesh->patches, i);

        for (guint k = 0; patch->type.role == PATCH_WALL && k < patch->members->len; k++)
            any |= cut[mesh_set_member(patch, k)] =
                mesh->neighbour[mesh_set_member(patch, k)] != MESH_OUTSIDE;
    }
    if (any)
        g_free(mesh_cleave(mesh, cut));
}

void patch_types_apply(const Case *problem, Mesh *mesh, Medium medium, Problems *problems)
{
    g_autoptr(GPtrArray) kinds = case_physics(problem);
    g_autofree bool *covered = g_new0(bool, mesh->face_count + 1);

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        if (kind->section.medium != medium)
            continue;
        flag_conditions(problem, mesh, kind, covered);
        if (has_symmetry_condition(kind))
            check_symmetry(problem, mesh, kind, problems);
    }
    for (guint i = 0; i < mesh->patches->len; i++)
        if (count_unflagged(mesh->patches->pdata[i], covered) > 0)
            report_bare_patch(problem, mesh->patches->pdata[i], medium, problems);
    if (medium == MEDIUM_FLUID)
        open_baffles(mesh);
}
