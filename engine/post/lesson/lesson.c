#include "post/lesson/lesson.h"

#include "base/expression.h"
#include "base/text.h"
#include "case/fingerprint.h"
#include "case/syntax.h"
#include "case/table.h"
#include "driver/analyses/keys.h"
#include "post/lesson/prose.h"
#include "post/lesson/reference.h"

#include <glib/gi18n-lib.h>

static const SectionKind kinds[] = {
    {"lesson"}, {"parameters"}, {"slider", .named = true}, {"plot", .named = true}};

static const Key lesson_keys[] = {
    {"format", .type = KEY_INTEGER, .fallback = "1", .minimum = {BOUND_INCLUDED, 1},
     .maximum = {BOUND_INCLUDED, 1}},
    {"field", .type = KEY_TEXT},
    {0},
};

static const Key slider_keys[] = {
    {"label", .type = KEY_TEXT},
    {"key", .type = KEY_TEXT},
    {"value", .type = KEY_TEXT},
    {"unit", .type = KEY_TEXT},
    {"from", .type = KEY_NUMBER, .flags = KEY_REQUIRED},
    {"to", .type = KEY_NUMBER, .flags = KEY_REQUIRED},
    {"step", .type = KEY_NUMBER, .minimum = {BOUND_EXCLUDED, 0}},
    {"logarithmic", .type = KEY_BOOLEAN, .fallback = "false"},
    {0},
};

static const Key plot_keys[] = {
    {"monitor", .type = KEY_TEXT, .flags = KEY_REQUIRED},
    {"quantity", .type = KEY_TEXT, .flags = KEY_REQUIRED},
    {"along", .type = KEY_TEXT, .flags = KEY_REQUIRED},
    {"reference", .type = KEY_TEXT},
    {"terms", .type = KEY_INTEGER, .fallback = "1", .minimum = {BOUND_INCLUDED, 1},
     .maximum = {BOUND_INCLUDED, 200}},
    {"points", .type = KEY_TEXT},
    {"where", .type = KEY_TEXT},
    {"peak", .type = KEY_BOOLEAN, .fallback = "false"},
    {"source", .type = KEY_TEXT},
    {0},
};

static const Schema *lesson_schema(void)
{
    static const KeyGroup groups[] = {
        {"lesson", .keys = lesson_keys}, {"slider", .keys = slider_keys}, {"plot", .keys = plot_keys}};
    static Schema *schema;

    if (g_once_init_enter(&schema)) {
        Schema *made = schema_new();

        for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
            schema_add_section(made, &kinds[i]);
        for (gsize i = 0; i < G_N_ELEMENTS(groups); i++)
            schema_add_group(made, &groups[i]);
        g_once_init_leave(&schema, made);
    }
    return schema;
}

char *lesson_path(const char *case_path, const char *language)
{
    const gsize stem = strlen(case_path) - (g_str_has_suffix(case_path, ".flx") ? strlen(".flx") : 0);

    return g_strdup_printf("%.*s%s%s.lesson", (int)stem, case_path, language ? "." : "",
                           language ? language : "");
}

char *lesson_find(const char *case_path)
{
    for (const char *const *language = g_get_language_names(); *language; language++) {
        g_autofree char *path = lesson_path(case_path, g_str_equal(*language, "C") ? NULL : *language);

        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    return NULL;
}

static const char *text_or(const Section *section, const char *key, const char *fallback)
{
    return section_has(section, key) ? section_text(section, key) : fallback;
}

static void slider_clear(gpointer data)
{
    Slider *slider = data;

    g_free(slider->kind);
    g_free(slider->section);
    g_free(slider->key);
    g_free(slider->pattern);
}

/* "material steel.youngs-modulus" */
static void read_address(Slider *slider, const char *address)
{
    const char *dot = strrchr(address, '.');
    const char *space = dot ? address + MIN(strcspn(address, " "), (gsize)(dot - address)) : NULL;
    g_autofree char *kind = dot ? syntax_trim(address, space) : g_strdup("parameters");

    slider->kind = syntax_keyword(kind);
    slider->section = dot ? syntax_trim(space, dot) : g_strdup("");
    address = dot ? dot + 1 : address;
    slider->key = g_str_equal(slider->kind, "parameters") ? g_strdup(address) : syntax_keyword(address);
}

static Slider read_slider(const Section *section, Problems *problems)
{
    Slider slider = {section_name(section),
                     text_or(section, "label", section_name(section)),
                     text_or(section, "unit", ""),
                     .unit = {1.0, 0.0},
                     .from = section_number(section, "from"),
                     .to = section_number(section, "to"),
                     .step = section_number(section, "step"),
                     .logarithmic = section_boolean(section, "logarithmic")};
    g_autofree char *usual = g_strchomp(g_strconcat("{} ", slider.unit_name, NULL));
    g_autoptr(GError) unit_error = NULL;
    g_autoptr(GError) name_error = NULL;

    read_address(&slider, text_or(section, "key", slider.name));
    slider.pattern = g_strdup(text_or(section, "value", usual));
    if (!expression_check_name(slider.name, &name_error))
        problems_error(problems, section, NULL, "%s", name_error->message);
    if (*slider.unit_name && !unit_parse_any(slider.unit_name, &slider.unit, &unit_error))
        problems_error(problems, section, "unit", "%s", unit_error->message);
    if (!strstr(slider.pattern, "{}"))
        problems_error(problems, section, "value", _("needs {} where the number goes"));
    if (!(slider.to > slider.from))
        problems_error(problems, section, "to", _("must be above from"));
    if (slider.logarithmic && !(slider.from > 0.0))
        problems_error(problems, section, "from", _("a logarithmic range must lie above zero"));
    return slider;
}

static GArray *read_points(const Section *section, Problems *problems)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Table) table = table_from_text(section_text(section, "points"), &error);
    GArray *points = g_array_new(FALSE, FALSE, sizeof(ChartPoint));

    if (!table || table->columns != 2)
        problems_error(problems, section, "points", "%s",
                       error ? error->message : _("each row needs two numbers"));
    for (int row = 0; table && table->columns == 2 && row < table->rows; row++)
        g_array_append_vals(points, &(ChartPoint){table_at(table, row, 0), table_at(table, row, 1)}, 1);
    return points;
}

static void plot_clear(gpointer plot)
{
    g_clear_pointer(&((LessonPlot *)plot)->points, g_array_unref);
}

static LessonPlot read_plot(const Lesson *self, const Section *section, Problems *problems)
{
    static const char *const axes[] = {"time", "distance", "x", "y", "z", NULL};
    LessonPlot plot = {section,
                       section_name(section),
                       section_text(section, "monitor"),
                       section_text(section, "quantity"),
                       section_text(section, "along"),
                       text_or(section, "source", _("Known answer"))};

    for (guint i = 0; i < self->sliders->len; i++)
        if (g_str_equal(g_array_index(self->sliders, Slider, i).name, plot.along))
            plot.slider = &g_array_index(self->sliders, Slider, i);
    if (!plot.slider && !g_strv_contains(axes, plot.along))
        problems_error(problems, section, "along",
                       _("must be time, distance, x, y, z or the name of a slider"));
    if (section_has(section, "points") && section_has(section, "reference"))
        problems_error(problems, section, "points", _("give either reference or points, not both"));
    if (section_has(section, "points"))
        plot.points = read_points(section, problems);
    return plot;
}

/* The lesson's parameters may use the sliders, so they are judged with a case. */
static bool pass_settings(const Problems *problems, GError **error)
{
    g_autoptr(GString) faults = g_string_new("");

    for (int i = 0; i < problems_count(problems); i++) {
        const Problem *fault = problems_nth(problems, i);

        if (fault->severity == PROBLEM_ERROR && g_strcmp0(fault->kind, "parameters") != 0)
            g_string_append_printf(faults, faults->len ? "\n%s" : "%s", fault->text);
    }
    return faults->len == 0 || text_refuse(error, "%s", faults->str);
}

/* The settings start at the first header. Blank lines stand in for the text, to keep the line numbers. */
static void split(Lesson *self, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GString) settings = g_string_new("");
    int count = 0;

    for (; lines[count] && !g_regex_match_simple("^\\[[^]]+\\]\\s*(#.*)?$", lines[count], 0, 0); count++)
        g_string_append_c(settings, '\n');
    for (char **line = lines + count; *line; line++) {
        g_string_append_printf(settings, "%s\n", *line);
        g_clear_pointer(line, g_free);
    }
    self->blocks = prose_parse(lines);
    self->document = document_from_text(settings->str);
}

Lesson *lesson_load(const char *path, GError **error)
{
    g_autoptr(Document) whole = document_load(path, error);
    g_autoptr(Problems) problems = problems_new();

    if (!whole)
        return NULL;

    g_autoptr(Lesson) self = g_new0(Lesson, 1);
    split(self, document_text(whole));
    self->sliders = g_array_new(FALSE, FALSE, sizeof(Slider));
    self->plots = g_array_new(FALSE, FALSE, sizeof(LessonPlot));
    g_array_set_clear_func(self->sliders, slider_clear);
    g_array_set_clear_func(self->plots, plot_clear);
    self->settings = case_from_document(lesson_schema(), self->document, path, problems);
    if (!pass_settings(problems, error))
        return NULL;
    self->field = section_text(case_section_or_defaults(self->settings, "lesson"), "field");
    for (int i = 0; i < case_count(self->settings, "slider"); i++) {
        const Slider slider = read_slider(case_nth(self->settings, "slider", i), problems);

        g_array_append_vals(self->sliders, &slider, 1);
    }
    for (int i = 0; i < case_count(self->settings, "plot"); i++) {
        const LessonPlot plot = read_plot(self, case_nth(self->settings, "plot", i), problems);

        g_array_append_vals(self->plots, &plot, 1);
    }
    return pass_settings(problems, error) ? g_steal_pointer(&self) : NULL;
}

void lesson_free(Lesson *self)
{
    g_array_unref(self->blocks);
    g_array_unref(self->sliders);
    g_array_unref(self->plots);
    case_free(self->settings);
    document_free(self->document);
    g_free(self);
}

static void check_plot(const Lesson *self, const LessonPlot *plot, const Case *problem, Problems *problems)
{
    const Section *monitor = case_find(problem, "monitor", plot->monitor);
    const bool needs_line = !plot->slider && !g_str_equal(plot->along, "time");
    g_autoptr(Reference) reference = reference_new(self, plot, problem, NAN, problems);

    if (!monitor && !(plot->slider && g_str_equal(plot->monitor, EIGENVALUE_MONITOR)))
        problems_error(problems, plot->section, "monitor", _("the case has no [monitor %s]"), plot->monitor);
    else if (monitor && needs_line != section_has(monitor, "line"))
        problems_error(
            problems, plot->section, "along",
            _("a line monitor goes along distance, x, y or z, and any other along time or a slider"));
}

bool lesson_check(const Lesson *self, const Case *problem, GError **error)
{
    g_autoptr(Problems) problems = problems_new();

    for (guint i = 0; i < self->sliders->len; i++) {
        const Slider *slider = &g_array_index(self->sliders, Slider, i);

        if (!section_typed(case_find(problem, slider->kind, slider->section), slider->key))
            problems_error(problems, case_nth(self->settings, "slider", (int)i), "key",
                           _("the case has no %s in [%s%s%s]"), slider->key, slider->kind,
                           *slider->section ? " " : "", slider->section);
    }
    for (guint i = 0; i < self->plots->len; i++)
        check_plot(self, &g_array_index(self->plots, LessonPlot, i), problem, problems);
    return problems_pass(problems, error);
}
