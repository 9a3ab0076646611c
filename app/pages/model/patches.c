#include "pages/model/patches.h"
#include "model/contact_sections.h"
#include "model/registry.h"

static const double RADIANS_PER_DEGREE = G_PI / 180;

static bool is_patch(Address address)
{
    return g_str_equal(address.kind, "patch");
}

static Address address_at(const Document *document, int index)
{
    return (Address){document_section(document, index)->kind, document_section(document, index)->name};
}

const Key *patches_key(const Session *session, Address address)
{
    const Key *key = schema_find_key(flexure_schema(), address.kind, "patches");
    const bool by_points = edits_get(session->project, address, "point") != NULL ||
                           edits_get(session->project, address, "line") != NULL;
    const bool by_parts = edits_get(session->project, address, "regions") != NULL;
    return (by_points || by_parts) && edits_get(session->project, address, "patches") == NULL ? NULL : key;
}

GStrv patches_of_section(const Session *session, Address address)
{
    const Key *key = patches_key(session, address);
    const char *typed = key != NULL ? edits_get(session->project, address, key->name) : NULL;
    if (typed != NULL)
        return syntax_split_names(typed);
    const bool by_name = is_patch(address) || (key != NULL && (key->flags & KEY_DEFAULTS_TO_NAME));
    return g_strdupv((char *[]){by_name ? (char *)address.name : NULL, NULL});
}

GStrv patches_known(const Session *session)
{
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    const Case *problem_case = flexure_project_case(session->project);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    if (facts != NULL)
        g_strv_builder_addv(names, (const char **)facts->patches);
    for (int index = 0; index < case_count(problem_case, "patch"); index++) {
        const char *name = section_name(case_nth(problem_case, "patch", index));
        if (facts == NULL || !g_strv_contains((const char *const *)facts->patches, name))
            g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}

int patches_use_count(const Session *session, const char *patch)
{
    const Document *document = edits_document(session->project);
    int count = 0;
    for (int index = 0; index < document_section_count(document); index++) {
        g_auto(GStrv) names = patches_of_section(session, address_at(document, index));
        count += !is_patch(address_at(document, index)) && g_strv_contains((const char *const *)names, patch);
    }
    return count;
}

static void add_pick(FaceSet *faces, const Section *patch, const char *key, int index)
{
    const Vec3 value = value_constant(section_list_value(patch, key, index));
    if (g_str_equal(key, "faces"))
        face_set_add_cad_face(faces, (int)value.x);
    else
        face_set_add_smooth(faces, (Point){{value.x, value.y, value.z}}, section_number(patch, "angle"));
}

static const char *const pick_keys[] = {"faces", "seeds"};

static bool is_picked(const Session *session, const char *patch)
{
    const Address address = {"patch", patch};
    return edits_section(session->project, address) != NULL &&
           edits_get(session->project, address, "where") == NULL &&
           (edits_get(session->project, address, "faces") != NULL ||
            edits_get(session->project, address, "seeds") != NULL);
}

FaceSet *patches_faces(const Session *session, const char *const *names)
{
    FaceSet *faces = face_set_new(flexure_preview_mesh(session->preview));
    for (; *names != NULL; names++) {
        if (!is_picked(session, *names)) {
            face_set_add_patch(faces, *names);
            continue;
        }
        const Section *patch = edits_section(session->project, (Address){"patch", *names});
        for (size_t key = 0; key < G_N_ELEMENTS(pick_keys); key++)
            for (int index = 0; index < section_list_length(patch, pick_keys[key]); index++)
                add_pick(faces, patch, pick_keys[key], index);
    }
    return faces;
}

FaceSet *patches_whole_face(const Session *session, int face, double degrees)
{
    const PreviewMesh *model = flexure_preview_mesh(session->preview);
    FaceSet *faces = face_set_new(model);
    if (preview_mesh_cad_face(model, face) > 0)
        face_set_add_cad_face(faces, preview_mesh_cad_face(model, face));
    else
        face_set_add_smooth(faces, preview_mesh_face_centre(model, face), RADIANS_PER_DEGREE * degrees);
    return faces;
}

static bool is_mirror(const Case *problem_case, const Section *boundary)
{
    g_autoptr(GPtrArray) types = case_conditions(problem_case);
    for (guint index = 0; index < types->len; index++) {
        const ConditionType *type = types->pdata[index];
        if (type->glyph == GLYPH_SYMMETRY && section_gives(boundary, type->name))
            return true;
    }
    return false;
}

int patches_symmetry_planes(const Session *session, Plane planes[MOST_MIRRORS])
{
    const Case *problem_case = flexure_project_case(session->project);
    if (flexure_preview_mesh(session->preview) == NULL)
        return 0;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (int index = 0; index < case_count(problem_case, "boundary"); index++) {
        const Section *boundary = case_nth(problem_case, "boundary", index);
        g_auto(GStrv) names = patches_of_section(session, (Address){"boundary", section_name(boundary)});
        if (is_mirror(problem_case, boundary))
            g_strv_builder_addv(builder, (const char **)names);
    }
    g_auto(GStrv) symmetric = g_strv_builder_end(builder);
    g_autoptr(FaceSet) faces = patches_faces(session, (const char *const *)symmetric);
    return face_set_planes(faces, planes, MOST_MIRRORS);
}

char *patches_own(const Session *session, Address address)
{
    if (is_patch(address))
        return g_strdup(address.name);
    g_auto(GStrv) names = patches_of_section(session, address);
    for (char **name = names; *name != NULL; name++)
        if (is_picked(session, *name) && patches_use_count(session, *name) == 1)
            return g_strdup(*name);
    return NULL;
}

/* Writes the section's list less one name and with another; either may be NULL. Names of nothing drop out. */
static void relist(const Session *session, Address address, const char *removed, const char *added)
{
    g_auto(GStrv) names = patches_of_section(session, address);
    const bool typed = edits_get(session->project, address, "patches") != NULL;
    g_auto(GStrv) known = patches_known(session);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (char **name = names; *name != NULL; name++)
        if (g_strcmp0(*name, removed) != 0 && g_strcmp0(*name, added) != 0 &&
            (typed || g_strv_contains((const char *const *)known, *name)))
            g_strv_builder_add(builder, *name);
    if (added != NULL)
        g_strv_builder_add(builder, added);
    g_auto(GStrv) kept = g_strv_builder_end(builder);

    const bool names_own = kept[0] != NULL ? kept[1] == NULL && g_str_equal(kept[0], address.name)
                                           : !g_strv_contains((const char *const *)known, address.name);
    g_autofree char *list = syntax_join_names((const char *const *)kept);
    edits_put(session->project, address, "patches",
              names_own && (patches_key(session, address)->flags & KEY_DEFAULTS_TO_NAME) ? NULL : list);
}

/* Takes out of a patch the picks that hold the face. Returns whether any pick is left. */
static bool unpick(const Session *session, Address address, int face)
{
    const Section *patch = edits_section(session->project, address);
    bool any_left = false;
    for (size_t key = 0; key < G_N_ELEMENTS(pick_keys); key++) {
        const int count = section_list_length(patch, pick_keys[key]);
        if (count == 0)
            continue;
        g_auto(GStrv) picks = syntax_split(edits_get(session->project, address, pick_keys[key]), ';');
        g_autoptr(GString) kept = g_string_new(NULL);
        for (int index = 0; index < count && picks[index] != NULL; index++) {
            g_autoptr(FaceSet) faces = face_set_new(flexure_preview_mesh(session->preview));
            add_pick(faces, patch, pick_keys[key], index);
            if (!face_set_contains(faces, face))
                g_string_append_printf(kept, "%s%s", kept->len > 0 ? "; " : "", picks[index]);
        }
        edits_put(session->project, address, pick_keys[key], kept->len > 0 ? kept->str : NULL);
        any_left = any_left || kept->len > 0;
    }
    return any_left;
}

static void pick(const Session *session, Address patch, int face, double degrees)
{
    const PreviewMesh *model = flexure_preview_mesh(session->preview);
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    const int cad_face = preview_mesh_cad_face(model, face);
    const char *key = cad_face > 0 ? "faces" : "seeds";
    g_autofree char *item =
        cad_face > 0 ? g_strdup_printf("%d", cad_face)
                     : shown_point(preview_mesh_face_centre(model, face), facts->dimension, facts->diagonal);
    const char *typed = edits_get(session->project, patch, key);
    g_autofree char *list =
        typed != NULL && *typed != '\0' ? g_strjoin("; ", typed, item, NULL) : g_strdup(item);
    edits_put(session->project, patch, key, list);
    if (cad_face == 0 && g_strcmp0(edits_get(session->project, patch, "faces"), "") == 0)
        edits_put(session->project, patch, "faces", NULL);
    g_autofree char *angle = g_strdup_printf("%.0f deg", degrees);
    if (cad_face == 0 && edits_get(session->project, patch, "angle") == NULL)
        edits_put(session->project, patch, "angle", angle);
}

/* The first of the section's patches that holds the face, or NULL. */
static char *holder_of(const Session *session, Address address, int face)
{
    g_auto(GStrv) names = patches_of_section(session, address);
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(FaceSet) faces = patches_faces(session, (const char *const[]){*name, NULL});
        if (face_set_contains(faces, face))
            return g_strdup(*name);
    }
    return NULL;
}

static void remove_section(const Session *session, Address address)
{
    document_remove_section(edits_document(session->project), edits_index(session->project, address));
}

/* A patch that is itself being edited stays, and asks for faces. */
static void drop_empty_patch(const Session *session, Address address, const char *patch)
{
    if (is_patch(address)) {
        edits_put(session->project, address, "faces", "");
        return;
    }
    remove_section(session, (Address){"patch", patch});
    if (edits_get(session->project, address, "patches") != NULL)
        relist(session, address, patch, NULL);
}

/* The two sides of a contact lie on two parts, and each has a patch of its own. */
static char *own_for_face(const Session *session, Address address, int face)
{
    if (!g_str_equal(address.kind, "contact") || contact_is_rigid(edits_section(session->project, address)))
        return patches_own(session, address);
    g_auto(GStrv) names = patches_of_section(session, address);
    for (char **name = names; *name != NULL; name++) {
        g_autoptr(FaceSet) faces = patches_faces(session, (const char *const[]){*name, NULL});
        if (is_picked(session, *name) && patches_use_count(session, *name) == 1 &&
            face_set_is_on_part(faces, face))
            return g_strdup(*name);
    }
    return NULL;
}

void patches_toggle_face(const Session *session, Address address, int face, double degrees)
{
    g_autofree char *own = own_for_face(session, address, face);
    g_autofree char *holder = holder_of(session, address, face);
    if (holder == NULL && own == NULL) {
        own = session_unused_name(session, "patch", address.name);
        relist(session, address, NULL, own);
    }
    const Address patch = {"patch", own};
    if (holder == NULL) {
        pick(session, patch, face, degrees);
    } else if (g_strcmp0(holder, own) != 0) {
        relist(session, address, holder, NULL);
    } else if (!unpick(session, patch, face)) {
        drop_empty_patch(session, address, own);
    }
    flexure_project_commit(session->project, NULL);
}

void patches_remove_section(const Session *session, Address address)
{
    g_auto(GStrv) names = patches_of_section(session, address);
    for (char **name = names; !is_patch(address) && *name != NULL; name++) {
        const Address patch = {"patch", *name};
        if (is_picked(session, *name) && patches_use_count(session, *name) == 1 &&
            edits_index(session->project, patch) >= 0 &&
            !patch_shapes_mesh(edits_document(session->project), edits_index(session->project, patch)))
            remove_section(session, patch);
    }
    remove_section(session, address);
    flexure_project_commit(session->project, NULL);
}

static void rename_section(const Session *session, Address address, const char *name)
{
    document_rename_section(edits_document(session->project), edits_index(session->project, address), name);
}

static void rename_patch(const Session *session, const char *old_name, const char *name)
{
    g_autoptr(Document) before = document_copy(edits_document(session->project));
    rename_section(session, (Address){"patch", old_name}, name);
    for (int index = 0; index < document_section_count(before); index++) {
        g_auto(GStrv) names = patches_of_section(session, address_at(before, index));
        if (!is_patch(address_at(before, index)) && g_strv_contains((const char *const *)names, old_name))
            relist(session, address_at(before, index), old_name, name);
    }
}

void patches_rename_section(const Session *session, Address address, const char *name)
{
    g_autofree char *own = patches_own(session, address);
    g_autofree char *free_name = session_unused_name(session, "patch", name);
    if (is_patch(address)) {
        rename_patch(session, address.name, name);
    } else {
        /* A section that names its patch by default has to spell it out under a new name. */
        g_auto(GStrv) names = patches_of_section(session, address);
        g_auto(GStrv) known = patches_known(session);
        if (names[0] != NULL && edits_get(session->project, address, "patches") == NULL &&
            g_strv_contains((const char *const *)known, names[0])) {
            g_autofree char *list = syntax_join_names((const char *const *)names);
            edits_put(session->project, address, "patches", list);
        }
        rename_section(session, address, name);
        if (g_strcmp0(own, address.name) == 0)
            rename_patch(session, own, free_name);
    }
    flexure_project_commit(session->project, NULL);
}
