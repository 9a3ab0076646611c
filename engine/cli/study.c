/* flexure study */
#include "cli/study.h"

#include "base/nearest.h"
#include "base/text.h"
#include "case/fingerprint.h"
#include "cli/commands.h"
#include "config.h"
#include "driver/results.h"
#include "output/folder.h"
#include "post/charts/shown_units.h"
#include "post/charts/svg.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

enum {
    MOST_LEVELS = 20,
    MOST_PROCESSES = 4096,
};

static bool is_wanted(const Study *study, const Finding *finding)
{
    return !study->quantity || g_str_equal(study->quantity, finding->column);
}

static void print_findings(const Study *study, const Findings *findings, StudyKind kind)
{
    printf("\n%s\n\n", findings->method);
    for (guint i = 0; i < findings->findings->len; i++) {
        const Finding *finding = findings->findings->pdata[i];
        const char *name = *finding->column == '.' ? finding->title : finding->column;

        if (is_wanted(study, finding))
            printf("%c %-36s %s%*s  %s\n", finding->doubtful ? '!' : ' ', name, finding->value,
                   (int)MAX(28 - g_utf8_strlen(finding->value, -1), 0), "", finding->remark);
    }
    (void)fflush(stdout);
    for (guint i = 0; i < findings->warnings->len; i++)
        (void)fprintf(stderr, _("warning: %s\n"), (const char *)findings->warnings->pdata[i]);
    printf(_("\nThe numbers, in SI units, and the plots are in %s/%s.*\n"), study->folder, study_name(kind));
}

static bool write_files(const Study *study, StudyKind kind, GError **error)
{
    json_set_texts(study->file, "warnings", study->warnings);

    g_autoptr(Findings) findings = findings_new(study->file);
    g_autoptr(GPtrArray) charts = g_ptr_array_new();
    for (guint i = 0; i < findings->findings->len; i++)
        if (is_wanted(study, findings->findings->pdata[i]))
            g_ptr_array_add(charts, ((Finding *)findings->findings->pdata[i])->chart);

    g_autofree char *json = json_text(study->file, TRUE);
    g_autofree char *svg = svg_of_charts(charts);
    g_autofree char *json_name = g_strconcat(study_name(kind), ".json", NULL);
    g_autofree char *svg_name = g_strconcat(study_name(kind), ".svg", NULL);
    if (!atomic_file_write(study->folder, svg_name, svg, error) ||
        !atomic_file_write(study->folder, json_name, json, error))
        return false;
    if (!study->batch.events->json)
        print_findings(study, findings, kind);
    return true;
}

/* The files beside the folder of the runs are Flexure's only if that folder is. Returns its lock. */
static int claim_folder(const Study *study, GError **error)
{
    if (g_file_test(study->runs_folder, G_FILE_TEST_IS_SYMLINK)) {
        text_refuse(error, _("%s is a link; remove it"), study->runs_folder);
        return -1;
    }
    for (const char *const *ending = (const char *const[]){".json", ".svg", ".csv", NULL}; *ending;
         ending++) {
        g_autofree char *path = g_strconcat(study->runs_folder, *ending, NULL);

        if (!folder_is_claimed(study->runs_folder) && g_file_test(path, G_FILE_TEST_EXISTS)) {
            text_refuse(error, _("%s is in the way; move it, or choose another folder with --output"), path);
            return -1;
        }
    }
    return folder_claim(study->runs_folder, error);
}

static void carry_out(Study *study, StudyKind kind, const char *output, GError **error)
{
    static bool (*const kinds[])(Study *, GError **) = {study_refine, study_adapt, study_sweep};
    g_autoptr(Case) problem = load_case_alone(study->batch.path, study->batch.overrides, error);
    g_autofree char *folder = problem ? results_folder(study->batch.path, output, error) : NULL;

    if (!folder)
        return;

    g_autofree char *runs_folder = g_build_filename(folder, study_name(kind), NULL);
    g_autofree char *fingerprint = case_fingerprint(problem);
    g_autoptr(JsonObject) file = json_object_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) overrides = case_overrides(problem);
    study->problem = problem;
    study->folder = folder;
    study->runs_folder = runs_folder;
    study->file = file;
    study->warnings = warnings;

    const int lock = claim_folder(study, error);
    if (lock < 0)
        return;
    json_object_set_int_member(file, "format", STUDY_FORMAT);
    json_set_text(file, "version", FLEXURE_VERSION);
    json_set_text(file, "fingerprint", fingerprint);
    json_set_texts(file, "overrides", overrides);
    json_object_set_boolean_member(file, "transient", case_section(problem, "time") != NULL);
    kinds[kind](study, error);
    if (json_child(file, "quantities"))
        write_files(study, kind, *error ? NULL : error);
    g_close(lock, NULL);
}

/* "1%" or "0.01". */
static bool read_tolerance(const char *text, double *tolerance)
{
    char *end = NULL;

    *tolerance = g_ascii_strtod(text, &end);
    end += strspn(end, " ");
    if (g_str_equal(end, "%"))
        *tolerance /= 100.0;
    return (!*end || g_str_equal(end, "%")) && *tolerance > 0.0 && *tolerance < 1.0;
}

static bool check_options(Study *study, bool refine, bool adapt, const char *tolerance, GError **error)
{
    const char *fault = NULL;

    if (refine + adapt + (study->sweeps != NULL) != 1)
        fault = _("give one of --refine, --adapt and --sweep");
    else if (!refine && (study->by || study->ratio != 0.0))
        fault = _("--by and --ratio go with --refine");
    else if (!adapt && (tolerance || study->max_cells))
        fault = _("--tolerance and --max-cells go with --adapt");
    else if (study->levels && (study->sweeps || study->levels < 3 || study->levels > MOST_LEVELS))
        fault = _("--levels goes with --refine or --adapt, and is from 3 to 20");
    else if (study->ratio != 0.0 && !(study->ratio >= 1.2 && study->ratio <= 4.0))
        fault = _("--ratio must be from 1.2 to 4");
    else if (tolerance && !read_tolerance(tolerance, &study->tolerance))
        fault = _("--tolerance must be a fraction or a percentage, such as 0.01 or 1%");
    else if (study->batch.ranks < 1 || study->batch.ranks > MOST_PROCESSES || study->batch.jobs < 0 ||
             study->max_cells < 0)
        fault = _("--ranks, --jobs and --max-cells must be positive, and --ranks at most 4096");
    if (fault)
        return text_refuse(error, "flexure study: %s", fault);
    if (study->batch.jobs == 0)
        study->batch.jobs = MAX((int)g_get_num_processors() / study->batch.ranks, 1);
    return true;
}

int command_study(char **arguments)
{
    Study study = {.batch.ranks = 1};
    gboolean refine = FALSE, adapt = FALSE, resume = FALSE, json = FALSE;
    g_autofree char *output = NULL;
    g_autofree char *tolerance = NULL;
    const GOptionEntry entries[] = {
        {"refine", 0, 0, G_OPTION_ARG_NONE, &refine,
         N_("Solve on finer meshes, and give each monitor an error band"), NULL},
        {"by", 0, 0, G_OPTION_ARG_STRING, &study.by,
         N_("Refine by remesh, split, time, or the name of a parameter"), N_("WAY")},
        {"levels", 0, 0, G_OPTION_ARG_INT, &study.levels, N_("Solve N times; with --adapt, at most"), "N"},
        {"ratio", 0, 0, G_OPTION_ARG_DOUBLE, &study.ratio, N_("Refine by this factor each time"), "R"},
        {"adapt", 0, 0, G_OPTION_ARG_NONE, &adapt,
         N_("Remesh by the error map until a quantity meets a tolerance"), NULL},
        {"tolerance", 0, 0, G_OPTION_ARG_STRING, &tolerance,
         N_("The relative error to adapt to; 1% by default"), N_("ERROR")},
        {"max-cells", 0, 0, G_OPTION_ARG_INT, &study.max_cells, N_("Stop adapting once a mesh has N cells"),
         "N"},
        {"sweep", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &study.sweeps,
         N_("Solve for a list \"1, 2, 5 mm\" or a range \"FROM:TO:COUNT mm\" of a parameter or SECTION.KEY"),
         N_("NAME=VALUES")},
        {"quantity", 'q', 0, G_OPTION_ARG_STRING, &study.quantity,
         N_("The one to adapt for, or to print and plot"), N_("MONITOR.QUANTITY")},
        {"jobs", 'j', 0, G_OPTION_ARG_INT, &study.batch.jobs,
         N_("Solve N runs side by side; by default as the cores allow"), "N"},
        {"ranks", 'n', 0, G_OPTION_ARG_INT, &study.batch.ranks, N_("Solve each run on N processes"), "N"},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("Write the results here, not beside the case"),
         N_("DIR")},
        {"set", 's', 0, G_OPTION_ARG_FILENAME_ARRAY, &study.batch.overrides,
         N_("Override or add one key of the case"), N_("SECTION.KEY=VALUE")},
        {"resume", 0, 0, G_OPTION_ARG_NONE, &resume, N_("Keep the runs that are solved already"), NULL},
        {"events", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON Lines in place of the progress bar"), NULL},
        {0},
    };
    g_auto(GStrv) own = g_strdupv(arguments);
    g_autoptr(GError) error = NULL;

    if (parse_options(
            &own, _("CASE"),
            _("Solves a case several times: to find its error, to adapt its mesh, or to sweep a value."),
            entries, 1, &error) &&
        check_options(&study, refine, adapt, tolerance, &error) && batch_prepare("study", &error)) {
        g_autoptr(Events) events = events_new(json);
        g_autoptr(GTimer) timer = g_timer_new();

        study.batch.path = own[1];
        study.batch.resume = resume;
        study.batch.events = events;
        carry_out(&study, refine ? STUDY_REFINE : adapt ? STUDY_ADAPT : STUDY_SWEEP, output, &error);
        events_send(events, event_of_end(error, g_timer_elapsed(timer, NULL)));
    }
    g_free(study.by);
    g_free(study.quantity);
    g_strfreev(study.sweeps);
    g_strfreev(study.batch.overrides);
    return report_outcome(error);
}
