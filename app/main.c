/* flexure-gui [--run] [CASE] */
#include "base/error.h"
#include "base/installation.h"
#include "config.h"
#include "recovery.h"
#include "widgets/common.h"
#include "widgets/manual.h"
#include "widgets/viewport.h"

#include <gtksourceview/gtksource.h>
#include <locale.h>

static const char APPLICATION_ID[] = "org.flexure.Flexure";

static const struct {
    const char *action;
    const char *keys[3];
} shortcuts[] = {
    {"app.new-window", {"<Control>n"}}, {"app.manual", {"F1"}},
    {"app.quit", {"<Control>q"}},       {"window.close", {"<Control>w"}},
    {"win.import", {"<Control>i"}},     {"win.open", {"<Control>o"}},
    {"win.save", {"<Control>s"}},       {"win.save-as", {"<Control><Shift>s"}},
    {"win.undo", {"<Control>z"}},       {"win.redo", {"<Control><Shift>z", "<Control>y"}},
    {"win.run", {"<Control>r", "F5"}},  {"win.stop", {"<Control>period"}},
    {"win.remesh", {"<Control>m"}},     {"win.export-picture", {"<Control>e"}},
    {"win.page::model", {"<Alt>1"}},    {"win.page::text", {"<Alt>2"}},
    {"win.page::results", {"<Alt>3"}},
};

static void activate_new_window(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    flexure_window_open(application, NULL, false);
}

/* Each window may still ask about its unsaved work. */
static void activate_quit(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    g_autolist(GtkWindow) windows =
        g_list_copy_deep(gtk_application_get_windows(application), (GCopyFunc)(GCallback)g_object_ref, NULL);
    for (const GList *window = windows; window != NULL; window = window->next)
        gtk_window_close(window->data);
}

static void activate_manual(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    manual_show(gtk_application_get_active_window(application));
}

static void activate_about(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    adw_show_about_window(gtk_application_get_active_window(application), "application-name", "Flexure",
                          "application-icon", APPLICATION_ID, "version", FLEXURE_VERSION, "comments",
                          _("Stress, heat and flow, by the finite volume method"), "license-type",
                          GTK_LICENSE_GPL_3_0, NULL);
}

static void on_startup(GtkApplication *application)
{
    static const GActionEntry entries[] = {
        {"new-window", activate_new_window},
        {"quit", activate_quit},
        {"manual", activate_manual},
        {"about", activate_about},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries), application);
    for (size_t index = 0; index < G_N_ELEMENTS(shortcuts); index++)
        gtk_application_set_accels_for_action(application, shortcuts[index].action, shortcuts[index].keys);
    gtk_source_init();
    gtk_window_set_default_icon_name(APPLICATION_ID);
    viewport_choose_window_renderer();
}

static int on_local_options(GApplication *application, GVariantDict *options)
{
    if (g_variant_dict_contains(options, "version")) {
        g_print("flexure-gui %s\n", FLEXURE_VERSION);
        return 0;
    }
    if (g_variant_dict_contains(options, "run") && !g_variant_dict_contains(options, G_OPTION_REMAINING)) {
        g_printerr("flexure-gui: %s\n", _("--run needs a case"));
        return FLEXURE_ERROR_INPUT;
    }
    return -1;
}

static int on_command_line(GtkApplication *application, GApplicationCommandLine *command_line)
{
    GVariantDict *options = g_application_command_line_get_options_dict(command_line);
    const bool is_first = gtk_application_get_windows(application) == NULL;
    g_autofree const char **arguments = NULL;
    g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &arguments);

    FlexureWindow *window = NULL;
    for (const char **argument = arguments; argument != NULL && *argument != NULL; argument++) {
        g_autoptr(GFile) file = g_application_command_line_create_file_for_arg(command_line, *argument);
        window =
            flexure_window_open(application, g_file_peek_path(file), g_variant_dict_contains(options, "run"));
    }
    if (window == NULL)
        window = flexure_window_open(application, NULL, false);
    if (is_first)
        recovery_offer(window);
    return 0;
}

int main(int argc, char **argv)
{
    static const GOptionEntry options[] = {
        {"run", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Start solving the case at once")},
        {"version", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Print the version")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_("[CASE]")},
        {NULL},
    };
    setlocale(LC_ALL, "");
    installation_use_translations();
    g_set_application_name("Flexure");
    viewport_prefer_desktop_opengl();

    g_autoptr(AdwApplication) application =
        adw_application_new(APPLICATION_ID, G_APPLICATION_HANDLES_COMMAND_LINE);
    g_application_add_main_option_entries(G_APPLICATION(application), options);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_local_options), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "command-line", G_CALLBACK(on_command_line), NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
