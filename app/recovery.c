#include "recovery.h"

#include "document/files.h"
#include "widgets/common.h"

static void on_response(GtkWindow *dialog, const char *response, GPtrArray *drafts)
{
    FlexureWindow *window = FLEXURE_WINDOW(gtk_window_get_transient_for(dialog));
    for (guint index = 0; index < drafts->len; index++) {
        if (g_str_equal(response, "restore"))
            flexure_window_restore(window, drafts->pdata[index]);
        else
            (g_str_equal(response, "discard") ? draft_discard : draft_release)(drafts->pdata[index]);
    }
    g_ptr_array_unref(drafts);
}

void recovery_offer(FlexureWindow *window)
{
    g_autoptr(GPtrArray) drafts = drafts_claim_abandoned();
    if (drafts->len == 0)
        return;
    g_autoptr(GString) body = g_string_new(_("Flexure closed before these cases were saved:"));
    for (guint index = 0; index < drafts->len; index++) {
        g_autofree char *path = NULL;
        g_autofree char *text = NULL;
        g_autofree char *name = draft_read(drafts->pdata[index], &path, &text) ? files_stem(path) : NULL;
        if (name != NULL)
            g_string_append_printf(body, "\n%s", name);
    }
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(window), _("Restore Unsaved Work?"), body->str));
    adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"), "restore",
                                     _("_Restore"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "restore", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "restore");
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), g_steal_pointer(&drafts));
    widget_name_controls(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}
