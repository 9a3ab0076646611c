/* flexure lesson */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/solved.h"
#include "post/lesson/comparison.h"

#include <glib/gi18n-lib.h>

static void print_block(const Block *block)
{
    static const char *const plain[][2] = {
        {"<sub>", "_"}, {"</sub>", ""}, {"<sup>", "^("},  {"</sup>", ")"}, {"<b>", ""},   {"</b>", ""},
        {"&lt;", "<"},  {"&gt;", ">"},  {"&quot;", "\""}, {"&apos;", "'"}, {"&amp;", "&"}};
    static const char *const openings[] = {"", "\n", "\n", "- ", "    "};
    g_autoptr(GString) text = g_string_new(block->markup);

    for (gsize i = 0; i < G_N_ELEMENTS(plain); i++)
        g_string_replace(text, plain[i][0], plain[i][1], 0);
    printf("%s%s\n", openings[block->kind], text->str);
}

static void print_lesson(const Lesson *lesson, const Case *problem)
{
    for (guint i = 0; i < lesson->blocks->len; i++)
        print_block(&g_array_index(lesson->blocks, Block, i));
    printf("\n");
    for (guint i = 0; i < lesson->sliders->len; i++) {
        const Slider *slider = &g_array_index(lesson->sliders, Slider, i);
        const double now = slider_read(slider, problem);
        g_autofree char *value = slider_text(slider, isnan(now) ? slider->from : now);

        printf(_("%s, %g to %g: --set \"%s%s%s.%s=%s\"\n"), slider->label, slider->from, slider->to,
               slider->kind, *slider->section ? " " : "", slider->section, slider->key, value);
        if (isnan(now))
            (void)fprintf(stderr,
                          _("warning: the case does not give %s as \"%s\", so the references are left out\n"),
                          slider->key, slider->pattern);
    }
}

static void compare(const RunBatch *batch, const Lesson *lesson, const char *output, GError **error)
{
    g_autofree char *folder = results_folder(batch->path, output, error);
    g_autoptr(Case) problem = NULL;
    g_autoptr(Outcome) outcome = NULL;

    if (!folder || !find_or_solve(*batch, folder, &problem, &outcome, error))
        return;
    if (!outcome_is_solved(outcome))
        (void)fprintf(stderr, _("warning: %s\n"),
                      _("The run did not finish; these are the last results that it wrote."));
    for (guint i = 0; i < lesson->plots->len && !*error; i++) {
        const LessonPlot *plot = &g_array_index(lesson->plots, LessonPlot, i);
        const Comparison comparison = comparison_load(lesson, plot, problem, outcome->folder);
        g_autofree char *text = comparison_text(&comparison);

        if (chart_is_empty(comparison.chart))
            section_set_error(plot->section, "quantity", error, _("the results have no %s for this monitor"),
                              plot->quantity);
        else
            printf("%s: %s\n", plot->title, *text ? text : _("There is no reference for these values."));
        chart_unref(comparison.chart);
    }
}

static void teach(const RunBatch *batch, bool with_results, const char *output, GError **error)
{
    g_autoptr(Case) problem = load_case_alone(batch->path, batch->overrides, error);
    g_autofree char *path = lesson_find(batch->path);
    g_autofree char *usual = lesson_path(batch->path, NULL);

    if (!problem ||
        (!path && !text_refuse(error, _("%s has no lesson; write one in %s"), batch->path, usual)))
        return;

    g_autoptr(Lesson) lesson = lesson_load(path, error);
    if (!lesson || !lesson_check(lesson, problem, error))
        return;
    if (with_results)
        compare(batch, lesson, output, error);
    else
        print_lesson(lesson, problem);
}

int command_lesson(char **arguments)
{
    RunBatch batch = {.ranks = 1};
    gboolean with_results = FALSE;
    g_autofree char *output = NULL;
    const GOptionEntry entries[] = {
        {"compare", 0, 0, G_OPTION_ARG_NONE, &with_results,
         N_("Set the results against the references, solving if need be"), NULL},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
         N_("Look for the results here, not beside the case"), N_("DIR")},
        {"set", 's', 0, G_OPTION_ARG_FILENAME_ARRAY, &batch.overrides,
         N_("Override or add one key of the case"), N_("SECTION.KEY=VALUE")},
        {"ranks", 'n', 0, G_OPTION_ARG_INT, &batch.ranks, N_("Solve on N processes of this machine"), "N"},
        {0},
    };
    g_auto(GStrv) own = g_strdupv(arguments);
    g_autoptr(GError) error = NULL;

    if (parse_options(&own, _("CASE"), _("Checks the lesson beside a case, and prints it."), entries, 1,
                      &error) &&
        batch_prepare("lesson", &error)) {
        g_autoptr(Events) events = events_new(false);

        batch.path = own[1];
        batch.events = events;
        teach(&batch, with_results, output, &error);
    }
    g_strfreev(batch.overrides);
    return report_outcome(error);
}
