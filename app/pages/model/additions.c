#include "pages/model/additions.h"

#include "document/places.h"
#include "pages/model/form.h"
#include "widgets/common.h"

/* A new section. An empty value is for the user to fill in: a made-up one could pass unnoticed. */
typedef struct {
    Session *session;
    const char *kind, *name;
    const char *key, *value; /* or NULL */
} Addition;

static void on_add(GtkWidget *row, const Addition *addition)
{
    g_autofree char *name = session_unused_name(addition->session, addition->kind, addition->name);
    const Address address = {addition->kind, name};
    document_add_section(edits_document(addition->session->project), addition->kind, name);
    if (g_str_equal(addition->kind, "patch") || g_str_equal(addition->kind, "contact"))
        edits_put(addition->session->project, address,
                  g_str_equal(addition->kind, "patch") ? "faces" : "patches", "");
    if (addition->key != NULL)
        edits_put(addition->session->project, address, addition->key, addition->value);
    flexure_project_commit(addition->session->project, NULL);
    g_autofree char *place = place_of(address, NULL);
    widget_go_to_place(row, place, addition->key != NULL && *addition->value == '\0' ? addition->key : "");
}

static void offer(GtkWidget *list, const char *label, const char *help, const Addition *addition)
{
    GtkWidget *row = action_row_new(label, help, "list-add-symbolic");
    Addition *kept = g_memdup2(addition, sizeof *addition);
    g_object_set_data_full(G_OBJECT(row), "addition", kept, g_free);
    g_signal_connect(row, "activated", G_CALLBACK(on_add), kept);
    gtk_list_box_append(GTK_LIST_BOX(list), row);
}

static void offer_keys(GtkWidget *list, Session *session, const char *kind)
{
    g_autoptr(GPtrArray) groups =
        schema_active_groups(flexure_schema(), edits_document(session->project), kind, -1);
    if (g_str_equal(kind, "boundary") && edits_index(session->project, (Address){"solid", ""}) >= 0)
        offer(list, _("Fixed support"), _("Holds the faces still."),
              &(Addition){session, kind, "fixed", "displacement", "(0, 0, 0)"});

    /* The single components of a vector are left to the form, to keep this list short. */
    for (guint index = 0; index < groups->len; index++) {
        const KeyGroup *group = groups->pdata[index];
        for (const Key *key = group->keys; key->name != NULL; key++)
            if (!(key->flags & (KEY_RARE | KEY_DEFAULTS_TO_NAME)) &&
                !g_regex_match_simple("-[xyz]$", key->name, 0, 0))
                offer(
                    list, _(key->label), _(key->help),
                    &(Addition){session, kind, key->name, key->name, key->type == KEY_BOOLEAN ? "true" : ""});
    }
}

static void offer_contacts(GtkWidget *list, Session *session)
{
    const char *const rigid = _("Pick the faces that it may touch.");
    offer(list, _("Pair of surfaces"), _("Pick faces on two parts."),
          &(Addition){session, "contact", "pair"});
    offer(list, _("Rigid plane"), rigid, &(Addition){session, "contact", "plane", "rigid", "plane"});
    offer(list, _("Rigid cylinder"), rigid, &(Addition){session, "contact", "cylinder", "rigid", "cylinder"});
    offer(list, _("Rigid sphere"), rigid, &(Addition){session, "contact", "sphere", "rigid", "sphere"});
}

GtkWidget *additions_new(Session *session, const SectionKind *kind)
{
    GtkWidget *list = boxed_list_new();
    if (g_str_equal(kind->name, "patch")) {
        const MeshFacts *facts = flexure_preview_facts(session->preview);
        if (facts == NULL || facts->has_cad_faces)
            offer(list, _("Finer cells on some faces"), _("Pick the faces, and give them a size."),
                  &(Addition){session, kind->name, "fine", "size", ""});
        offer(list, _("Named patch"), _(kind->help), &(Addition){session, kind->name, kind->name});
    } else if (g_str_equal(kind->name, "contact")) {
        offer_contacts(list, session);
    } else if (g_str_equal(kind->name, "cohesive")) {
        offer(list, _("Surface that may crack"),
              _("Choose a patch inside the mesh, or hide a part and pick faces."),
              &(Addition){session, kind->name, "crack"});
    } else if (form_takes_few_keys(kind->name)) {
        offer_keys(list, session, kind->name);
    } else {
        offer(list, _("Enter your own values"), NULL, &(Addition){session, kind->name, kind->name});
    }
    return list;
}
