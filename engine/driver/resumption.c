#include "driver/resumption.h"

#include "base/json_read.h"
#include "base/text.h"
#include "case/fingerprint.h"
#include "case/lookup.h"
#include "output/folder.h"

#include <glib/gi18n-lib.h>

/* A checkpoint refuses another mesh or other monitors, and the rest change no step's result. */
static const char *const harmless[] = {
    "case", "mesh", "monitor", "time.end", "time.write-every", "time.checkpoint-interval", NULL};

static void add_section(JsonObject *settings, const char *kind, const Section *section)
{
    g_autoptr(GPtrArray) keys = section_keys(section);

    for (guint i = 0; i < keys->len; i++) {
        g_autofree char *name = g_strconcat(kind, *section_name(section) ? " " : "", section_name(section),
                                            ".", keys->pdata[i], NULL);
        g_autofree char *text = section_identity(section, keys->pdata[i]);

        if (!g_strv_contains(harmless, name))
            json_set_text(settings, name, text);
    }
}

JsonObject *resumption_settings(const Case *problem)
{
    const Schema *schema = case_schema(problem);
    JsonObject *settings = json_object_new();

    for (int k = 0; k < schema_kind_count(schema); k++) {
        const char *kind = schema_kind(schema, k)->name;

        for (int i = 0; !g_strv_contains(harmless, kind) && i < case_count(problem, kind); i++)
            add_section(settings, kind, case_nth(problem, kind, i));
    }
    return settings;
}

/* For a summary that holds no settings: those of the case file with that run's overrides, if its fingerprint
 * shows that the file is the same; else NULL. */
static JsonObject *recover_settings(JsonObject *summary, const Case *problem)
{
    JsonArray *texts = json_list(summary, "overrides");
    g_autofree const char **overrides = g_new0(const char *, json_length(texts) + 1);
    g_autoptr(Problems) problems = problems_new();

    for (int i = 0; i < json_length(texts); i++)
        overrides[i] = json_string_at(texts, i);

    g_autoptr(Case) earlier = case_load(case_schema(problem), case_path(problem), overrides, problems);
    g_autofree char *fingerprint = earlier ? case_fingerprint(earlier) : NULL;
    return g_strcmp0(fingerprint, json_string(summary, "fingerprint")) == 0 ? resumption_settings(earlier)
                                                                            : NULL;
}

static void note_change(const char *key, const char *before, const char *now, int step, JsonArray *changes,
                        Events *events)
{
    JsonObject *change = json_object_new();
    g_autofree char *was = *before ? text_excerpt(before) : g_strdup(_("not given"));
    g_autofree char *is = *now ? text_excerpt(now) : g_strdup(_("not given"));
    g_autofree char *message = g_strdup_printf(
        _("the case changed when the run was resumed: %s was %s, and from step %d on it is %s"), key, was,
        step, is);

    json_object_set_int_member(change, "step", step);
    json_set_text(change, "key", key);
    json_set_text(change, "before", before);
    json_set_text(change, "after", now);
    json_array_add_object_element(changes, change);
    events_warn(events, message);
}

static void compare(JsonObject *before, JsonObject *now, int step, JsonArray *changes, Events *events)
{
    g_autoptr(GList) keys = json_names(now);
    g_autoptr(GList) old_keys = json_names(before);

    for (const GList *key = keys; key; key = key->next)
        if (!g_str_equal(json_string(before, key->data), json_string(now, key->data)))
            note_change(key->data, json_string(before, key->data), json_string(now, key->data), step, changes,
                        events);
    for (const GList *key = old_keys; key; key = key->next)
        if (!json_object_has_member(now, key->data))
            note_change(key->data, json_string(before, key->data), "", step, changes, events);
}

JsonArray *resumption_review(const char *folder, const Case *problem, int first_step, Events *events)
{
    g_autoptr(JsonObject) summary = json_load(folder, FOLDER_SUMMARY);
    JsonArray *warnings = json_list(summary, "warnings");
    JsonArray *changes =
        json_list(summary, "changes") ? json_array_ref(json_list(summary, "changes")) : json_array_new();

    for (int i = 0; i < json_length(warnings); i++)
        events_warn(events, json_string_at(warnings, i));

    g_autoptr(JsonObject) now = resumption_settings(problem);
    g_autoptr(JsonObject) before = json_child(summary, "settings")
                                       ? json_object_ref(json_child(summary, "settings"))
                                       : recover_settings(summary, problem);
    if (before) {
        compare(before, now, first_step, changes, events);
    } else if (*json_string(summary, "fingerprint")) {
        g_autofree char *message =
            g_strdup_printf(_("the case file has been edited since step %d was solved, by a version that "
                              "kept no record of its keys; the later steps are of the case as it is now"),
                            first_step - 1);

        events_warn(events, message);
    }
    return changes;
}
