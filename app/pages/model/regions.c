#include "pages/model/regions.h"

#include "model/registry.h"
#include "pages/model/patches.h"

static const Case *case_of(const Session *session)
{
    return flexure_project_case(session->project);
}

static Address material_address(const Session *session, int index)
{
    return (Address){"material", section_name(case_nth(case_of(session), "material", index))};
}

static Medium medium_of(const Session *session, int index)
{
    return material_medium(case_nth(case_of(session), "material", index));
}

static void put_usual_law(const Session *session, Address material, Medium medium)
{
    edits_put(session->project, material, "law",
              medium_physics(flexure_schema(), medium)->usual_law(case_of(session)));
}

static GStrv regions_of(const Session *session, Address material)
{
    const char *typed = edits_get(session->project, material, "regions");
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    return typed != NULL ? syntax_split_names(typed)
                         : g_strdupv(facts != NULL ? facts->regions : (char *[]){NULL});
}

Medium regions_medium(const Session *session, const char *region)
{
    for (int index = 0; index < case_count(case_of(session), "material"); index++) {
        g_auto(GStrv) regions = regions_of(session, material_address(session, index));
        if (g_strv_contains((const char *const *)regions, region))
            return medium_of(session, index);
    }
    return NO_MEDIUM;
}

/* A material that is left with no region is removed, since it would otherwise take all. Returns whether it
 * was.
 */
static bool set_member(const Session *session, Address material, const char *region, bool member)
{
    g_auto(GStrv) before = regions_of(session, material);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (g_strv_contains((const char *const *)before, region) == member)
        return false;
    for (char **name = before; *name != NULL; name++)
        if (!g_str_equal(*name, region))
            g_strv_builder_add(builder, *name);
    if (member)
        g_strv_builder_add(builder, region);

    g_auto(GStrv) after = g_strv_builder_end(builder);
    g_autofree char *text = syntax_join_names((const char *const *)after);
    if (*after == NULL)
        document_remove_section(edits_document(session->project), edits_index(session->project, material));
    else
        edits_put(session->project, material, "regions", text);
    return *after == NULL;
}

static void add_blank_material(const Session *session, const char *region, Medium medium)
{
    g_autofree char *name = session_unused_name(session, "material", region);
    g_autofree char *regions = syntax_join_names((const char *const[]){region, NULL});
    edits_put(session->project, (Address){"material", name}, "regions", regions);
    put_usual_law(session, (Address){"material", name}, medium);
}

static void switch_physics(const Session *session, Medium medium, bool on)
{
    const Address address = {medium_physics(flexure_schema(), medium)->section.name, ""};
    if (on && edits_index(session->project, address) < 0)
        document_add_section(edits_document(session->project), address.kind, "");
    const char *const dependents[] = {address.kind, "coupling"};
    for (size_t index = 0; !on && index < G_N_ELEMENTS(dependents); index++)
        if (edits_index(session->project, (Address){dependents[index], ""}) >= 0)
            document_remove_section(edits_document(session->project),
                                    edits_index(session->project, (Address){dependents[index], ""}));
}

/* The validated case is that of before the change until the commit, so its sections can be walked meanwhile.
 */
bool regions_set_medium(const Session *session, const char *region, Medium medium)
{
    bool placed = false;
    bool removed = false;
    int others = 0; /* materials of the other medium that stay */
    for (int index = 0; index < case_count(case_of(session), "material"); index++) {
        const Address material = material_address(session, index);
        const Medium own = medium_of(session, index);
        const bool takes = !placed && own == medium;
        /* A law that goes without saying in one medium has to be named beside another. */
        const char *law = section_text(case_nth(case_of(session), "material", index), "law");
        if (law != NULL && edits_get(session->project, material, "law") == NULL)
            edits_put(session->project, material, "law", law);
        const bool gone = set_member(session, material, region, takes);
        placed = placed || takes;
        removed = removed || gone;
        others += own != medium && !gone;
    }
    if (!placed)
        add_blank_material(session, region, medium);
    switch_physics(session, medium, true);
    if (removed && others == 0)
        switch_physics(session, medium == MEDIUM_FLUID ? MEDIUM_SOLID : MEDIUM_FLUID, false);
    flexure_project_commit(session->project, NULL);
    return removed;
}

bool regions_hand_over(const Session *session, const char *material, Medium medium)
{
    const Address heir = {"material", material};
    if (!case_is_coupled(case_of(session)))
        return false;
    if (edits_get(session->project, heir, "law") == NULL)
        put_usual_law(session, heir, medium);
    for (int index = 0; index < case_count(case_of(session), "material"); index++) {
        const Address old = material_address(session, index);
        const bool blank =
            document_section(edits_document(session->project), edits_index(session->project, old))
                ->entry_count <= 2;
        if (medium_of(session, index) != medium || (medium == MEDIUM_SOLID && !blank))
            continue;
        g_autofree char *regions = g_strdup(edits_get(session->project, old, "regions"));
        edits_put(session->project, heir, "regions", regions);
        document_remove_section(edits_document(session->project), edits_index(session->project, old));
        return true;
    }
    return false;
}

FaceSet *regions_interface(const Session *session)
{
    char *const *regions = flexure_preview_facts(session->preview)->regions;
    FaceSet *faces = face_set_new(flexure_preview_mesh(session->preview));
    g_autoptr(GArray) media = g_array_new(FALSE, FALSE, sizeof(Medium));
    for (int index = 0; regions[index] != NULL; index++)
        g_array_append_vals(media, &(Medium){regions_medium(session, regions[index])}, 1);
    for (guint fluid = 0; fluid < media->len; fluid++)
        for (guint solid = 0; g_array_index(media, Medium, fluid) == MEDIUM_FLUID && solid < media->len;
             solid++)
            if (g_array_index(media, Medium, solid) == MEDIUM_SOLID)
                face_set_add_between(faces, (int)fluid, (int)solid);
    return faces;
}

static bool is_within(const PreviewMesh *model, const FaceSet *part, const FaceSet *whole)
{
    for (int face = 0; face < preview_mesh_face_count(model); face++)
        if (face_set_contains(part, face) && !face_set_contains(whole, face))
            return false;
    return true;
}

GStrv regions_interface_patches(const Session *session, const FaceSet *interface)
{
    const PreviewMesh *model = flexure_preview_mesh(session->preview);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(FaceSet) covered = face_set_new(model);
    for (char **name = flexure_preview_facts(session->preview)->patches; *name != NULL; name++) {
        g_autoptr(FaceSet) faces = patches_faces(session, (const char *const[]){*name, NULL});
        if (is_within(model, faces, interface) && !is_within(model, faces, covered)) {
            g_strv_builder_add(builder, *name);
            face_set_add_patch(covered, *name);
        }
    }
    return is_within(model, interface, covered) ? g_strv_builder_end(builder) : g_new0(char *, 1);
}
