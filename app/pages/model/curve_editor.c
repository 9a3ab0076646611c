#include "pages/model/curve_editor.h"

#include "base/units.h"
#include "widgets/common.h"
#include "widgets/plot.h"

#include <math.h>

enum {
    CURVE_SAMPLES = 40,
    SEED_INTERVALS = 4,
    MOST_ROWS = 200
};

struct _FlexureCurveEditor {
    AdwWindow parent_instance;
    GtkBox *headings, *rows;
    GtkEditable *unit;
    GtkLabel *note;
    GtkWidget *table;
    FlexurePlot *plot;

    Session *session;
    char *kind, *section;
    const Key *key;
    int components;
};

G_DEFINE_FINAL_TYPE(FlexureCurveEditor, flexure_curve_editor, ADW_TYPE_WINDOW)

static const double SHOWN_STRAIN = 0.2;
static const char *const component_names[] = {"x", "y", "z"};

static Address address_of(FlexureCurveEditor *self)
{
    return (Address){self->kind, self->section};
}

static bool is_over_strain(FlexureCurveEditor *self)
{
    return self->key->flags & KEY_VARIES_WITH_STRAIN;
}

static const char *variable_label(FlexureCurveEditor *self)
{
    return is_over_strain(self) ? _("Plastic strain") : _("Time (s)");
}

static const Value *value_of(FlexureCurveEditor *self)
{
    const Section *section = edits_section(self->session->project, address_of(self));
    return section != NULL ? section_value(section, self->key->name) : NULL;
}

/* One component at a time, in the unit of the table; NaN where it has no value. */
static double number_at(FlexureCurveEditor *self, double time, int component)
{
    const char *name = gtk_editable_get_text(self->unit);
    Unit unit;
    Vec3 result;
    if (value_of(self) == NULL || !unit_parse(name, self->key->dimension, name, &unit, NULL) ||
        !value_evaluate(value_of(self), (Vec3){0}, time, &result, NULL))
        return NAN;
    return ((double[]){result.x, result.y, result.z}[component] - unit.offset) / unit.scale;
}

/* The times of a table's rows; for any other value, even intervals up to the end of the case. */
static GArray *telling_times(FlexureCurveEditor *self, int intervals)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    const int rows = value_of(self) != NULL ? value_table_rows(value_of(self)) : 0;
    for (int index = 0; index < (rows > 0 ? rows : intervals + 1); index++) {
        double time = (is_over_strain(self) ? SHOWN_STRAIN : edits_end_time(self->session->project)) * index /
                      intervals;
        if (rows > 0)
            value_table_row(value_of(self), index, &time, &(Vec3){0});
        g_array_append_val(times, time);
    }
    return times;
}

static void update_plot(FlexureCurveEditor *self)
{
    g_autofree char *label =
        g_strdup_printf("%s (%s)", _(self->key->label), gtk_editable_get_text(self->unit));
    g_autoptr(Chart) chart = chart_new(variable_label(self), label);
    g_autoptr(GArray) times = telling_times(self, CURVE_SAMPLES);
    for (int component = 0; component < self->components; component++)
        for (guint index = 0; index < times->len; index++)
            chart_add(chart, self->components > 1 ? component_names[component] : "",
                      g_array_index(times, double, index),
                      number_at(self, g_array_index(times, double, index), component));
    flexure_plot_show(self->plot, chart, _("The curve appears here."));

    const Problem *problem = edits_problem(self->session->project, address_of(self), self->key->name);
    const char *note = !gtk_widget_get_visible(self->table) ? _("This table is too long to edit here.")
                       : value_of(self) != NULL && value_table_rows(value_of(self)) == 0
                           ? _("Editing a row replaces the present value with this table.")
                           : _("Linear between the rows, and constant beyond them.");
    g_autofree char *text = problem != NULL ? sentence_of(problem->message) : g_strdup(note);
    gtk_label_set_text(self->note, text);
    widget_set_class(self->note, "error", problem != NULL);
}

static void write_table(FlexureCurveEditor *self)
{
    g_autoptr(GString) text = g_string_new("table(");
    for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)); row != NULL;
         row = gtk_widget_get_next_sibling(row)) {
        g_string_append(text, gtk_widget_get_prev_sibling(row) != NULL ? "; " : "");
        for (GtkWidget *cell = gtk_widget_get_first_child(row); GTK_IS_ENTRY(cell);
             cell = gtk_widget_get_next_sibling(cell))
            g_string_append_printf(text, "%s%s", gtk_widget_get_prev_sibling(cell) != NULL ? " " : "",
                                   gtk_editable_get_text(GTK_EDITABLE(cell)));
    }
    const char *unit = gtk_editable_get_text(self->unit);
    g_string_append_printf(text, *unit != '\0' ? ") [%s]" : ")%s", unit);
    edits_set(self->session->project, address_of(self), self->key->name, text->str);
}

static void on_remove_row(FlexureCurveEditor *self, GtkWidget *button)
{
    gtk_box_remove(self->rows, gtk_widget_get_parent(button));
    write_table(self);
}

static const char *column_name(FlexureCurveEditor *self, int column)
{
    return column == 0            ? variable_label(self)
           : self->components > 1 ? component_names[column - 1]
                                  : _("Value");
}

static GtkWidget *add_row(FlexureCurveEditor *self, double time)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    for (int column = 0; column <= self->components; column++) {
        const double number = column == 0 ? time : number_at(self, time, column - 1);
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(text, sizeof text, "%.12g", isfinite(number) ? number : 0);
        GtkWidget *cell = g_object_new(GTK_TYPE_ENTRY, "text", text, "width-chars", 5, "max-width-chars", 5,
                                       "hexpand", TRUE, NULL);
        widget_set_name(cell, column_name(self, column));
        object_listen(cell, "changed", G_CALLBACK(write_table), self);
        gtk_box_append(GTK_BOX(row), cell);
    }
    GtkWidget *remove = icon_button_new("list-remove-symbolic", _("Remove Row"));
    object_listen(remove, "clicked", G_CALLBACK(on_remove_row), self);
    gtk_box_append(GTK_BOX(row), remove);
    gtk_box_append(self->rows, row);
    return row;
}

static double time_of_row(GtkWidget *row)
{
    return g_ascii_strtod(gtk_editable_get_text(GTK_EDITABLE(gtk_widget_get_first_child(row))), NULL);
}

/* The new row keeps the spacing of the last two. */
static void on_add_row(FlexureCurveEditor *self)
{
    GtkWidget *last = gtk_widget_get_last_child(GTK_WIDGET(self->rows));
    GtkWidget *before = last != NULL ? gtk_widget_get_prev_sibling(last) : NULL;
    const double spacing = before != NULL ? time_of_row(last) - time_of_row(before) : 1;
    GtkWidget *row = add_row(self, last != NULL ? time_of_row(last) + spacing : 0);
    gtk_widget_grab_focus(gtk_widget_get_first_child(row));
    write_table(self);
}

/* The unit in the value's brackets, or else the usual one. */
static char *first_unit(FlexureCurveEditor *self)
{
    const char *typed = edits_get(self->session->project, address_of(self), self->key->name);
    const char *bracket = typed != NULL && g_str_has_suffix(typed, "]") ? strrchr(typed, '[') : NULL;
    return bracket != NULL ? g_strndup(bracket + 1, strlen(bracket) - 2)
                           : g_strdup(dimension_display_unit(self->key->dimension));
}

static void fill(FlexureCurveEditor *self)
{
    const Value *value = value_of(self);
    const MeshFacts *facts = flexure_preview_facts(self->session->preview);
    self->components = self->key->type != KEY_VECTOR ? 1
                       : value != NULL               ? value_components(value)
                       : facts != NULL               ? facts->dimension
                                                     : 3;
    g_autofree char *unit = first_unit(self);
    gtk_editable_set_text(self->unit, unit);
    for (int column = 0; column <= self->components; column++)
        gtk_box_append(self->headings, gtk_label_new(column_name(self, column)));
    g_autoptr(GArray) times =
        telling_times(self, value != NULL && value_varies_in_time(value) ? SEED_INTERVALS : 1);
    gtk_widget_set_visible(self->table, times->len <= MOST_ROWS);
    for (guint index = 0; times->len <= MOST_ROWS && index < times->len; index++)
        add_row(self, g_array_index(times, double, index));
}

void flexure_curve_editor_present(GtkWidget *parent, Session *session, Address address, const Key *key)
{
    FlexureCurveEditor *self = g_object_new(FLEXURE_TYPE_CURVE_EDITOR, "transient-for",
                                            gtk_widget_get_root(parent), "title", _(key->label), NULL);
    self->session = session;
    self->kind = g_strdup(address.kind);
    self->section = g_strdup(address.name);
    self->key = key;
    fill(self);
    object_listen(self->unit, "changed", G_CALLBACK(write_table), self);
    object_listen(session->project, "changed", G_CALLBACK(update_plot), self);
    update_plot(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void flexure_curve_editor_finalize(GObject *object)
{
    g_free(FLEXURE_CURVE_EDITOR(object)->kind);
    g_free(FLEXURE_CURVE_EDITOR(object)->section);
    G_OBJECT_CLASS(flexure_curve_editor_parent_class)->finalize(object);
}

static void flexure_curve_editor_class_init(FlexureCurveEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flexure_curve_editor_finalize;
    g_type_ensure(FLEXURE_TYPE_PLOT);
    gtk_widget_class_set_template_from_resource(widget_class, RESOURCE_PATH "/curve-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, table);
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, headings);
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, rows);
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, unit);
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, plot);
    gtk_widget_class_bind_template_child(widget_class, FlexureCurveEditor, note);
    gtk_widget_class_bind_template_callback(widget_class, on_add_row);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void flexure_curve_editor_init(FlexureCurveEditor *self)
{
    widget_init_template(self);
}
