#include "output/terminal.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

struct Terminal {
    bool redraws;
    bool drawn;
    gint64 last_drawn;
    double fraction;
    gint64 steps;
    JsonObject *problem, *monitors; /* the last of these events */
};

Terminal *terminal_new(void)
{
    Terminal *self = g_new0(Terminal, 1);
    const char *told = g_getenv(TERMINAL_VARIABLE);

    self->redraws =
        told ? g_str_equal(told, "1") : isatty(STDOUT_FILENO) && !g_getenv("OMPI_COMM_WORLD_SIZE");
    return self;
}

void terminal_free(Terminal *self)
{
    g_clear_pointer(&self->problem, json_object_unref);
    g_clear_pointer(&self->monitors, json_object_unref);
    g_free(self);
}

static void wipe(Terminal *self)
{
    if (self->drawn)
        g_print("\r\033[K");
    self->drawn = false;
}

static void draw(Terminal *self, const char *text)
{
    const int width = 24;
    char bar[32] = {0};

    for (int i = 0; i < width; i++)
        bar[i] = i < self->fraction * width ? '#' : '.';
    wipe(self);
    g_print("[%s] %3.0f%%  %s", bar, 100.0 * self->fraction, text);
    self->drawn = true;
    self->last_drawn = g_get_monotonic_time();
}

static bool is_due(const Terminal *self)
{
    return self->redraws && g_get_monotonic_time() - self->last_drawn > G_USEC_PER_SEC / 10;
}

static void show_residual(Terminal *self, JsonObject *event)
{
    g_autofree char *text =
        g_strdup_printf(_("step %d of %d, %s residual %.1e"), (int)json_object_get_int_member(event, "step"),
                        (int)self->steps, json_object_get_string_member(event, "equation"),
                        json_object_get_double_member_with_default(event, "residual", 0.0));

    draw(self, text);
}

static void show_progress(Terminal *self, JsonObject *event)
{
    const int tenths_before = (int)(10.0 * self->fraction);
    g_autofree char *text =
        g_strdup_printf(_("step %d of %d, t = %s s"), (int)json_object_get_int_member(event, "step"),
                        (int)self->steps, text_of_number(json_object_get_double_member(event, "time")).text);

    self->fraction = json_object_get_double_member(event, "fraction");
    if (is_due(self))
        draw(self, text);
    else if (!self->redraws && self->steps > 1 && (int)(10.0 * self->fraction) > tenths_before)
        g_print("%s\n", text);
}

static void show_monitors(JsonObject *event)
{
    JsonObject *values = json_object_get_object_member(event, "values");
    g_autoptr(GList) names = json_object_get_members(values);

    for (const GList *name = names; name; name = name->next) {
        const double value = json_object_get_double_member_with_default(values, name->data, 0.0);

        if (value != 0.0 && !g_str_equal(name->data, "time"))
            g_print("  %-32s %s\n", (const char *)name->data, text_of_number(value).text);
    }
}

/* Each list in the event holds the eigenvalues of one analysis. Like monitors, it goes by its name in the
 * files. */
static void show_eigenvalues(JsonObject *event)
{
    g_autoptr(GList) names = json_object_get_members(event);

    for (const GList *name = names; name; name = name->next) {
        JsonNode *member = json_object_get_member(event, name->data);
        JsonArray *values = JSON_NODE_HOLDS_ARRAY(member) ? json_node_get_array(member) : NULL;

        for (guint i = 0; values && i < json_array_get_length(values); i++)
            g_print("  %-28s %3u %s\n", i == 0 ? (const char *)name->data : "", i + 1,
                    text_of_number(json_array_get_double_element(values, i)).text);
    }
}

static void show_end(Terminal *self, JsonObject *event)
{
    wipe(self);
    if (json_object_get_int_member(event, "exit-status") != 0 || !self->problem)
        return;
    if (self->monitors)
        show_monitors(self->monitors);
    g_print(_("Solved in %.1f s. The results, in SI units, are in %s\n"),
            json_object_get_double_member(event, "seconds"),
            json_object_get_string_member(self->problem, "output"));
}

void terminal_show(Terminal *self, JsonObject *event)
{
    const char *name = json_object_get_string_member(event, "event");

    if (g_str_equal(name, "stage") && self->redraws) {
        draw(self, g_str_equal(json_object_get_string_member(event, "stage"), "mesh") ? _("meshing")
                                                                                      : _("setting up"));
    } else if (g_str_equal(name, "problem")) {
        wipe(self);
        self->problem = json_object_ref(event);
        self->steps = json_object_get_int_member(event, "steps");
        g_print(_("%s: %d cells\n"), json_object_get_string_member(event, "title"),
                (int)json_object_get_int_member(event, "cells"));
    } else if (g_str_equal(name, "residual") && is_due(self)) {
        show_residual(self, event);
    } else if (g_str_equal(name, "monitors")) {
        g_clear_pointer(&self->monitors, json_object_unref);
        self->monitors = json_object_ref(event);
    } else if (g_str_equal(name, "modes")) {
        wipe(self);
        show_eigenvalues(event);
    } else if (g_str_equal(name, "progress")) {
        show_progress(self, event);
    } else if (g_str_equal(name, "warning")) {
        wipe(self);
        g_printerr(_("warning: %s\n"), json_object_get_string_member(event, "message"));
    } else if (g_str_equal(name, "end")) {
        show_end(self, event);
    }
}
