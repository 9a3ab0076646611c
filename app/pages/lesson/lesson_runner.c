#include "pages/lesson/lesson_runner.h"

#include "case/fingerprint.h"
#include "document/objects.h"
#include "post/study/outcome.h"

enum {
    QUICK_RUN_US = 1500000, /* a run this short is left to finish, so that the picture moves during a drag */
    PAUSE_MS = 400,         /* of the slider, before a longer one starts */
};

/* The results that a slider has had, with all else as it is. */
typedef struct {
    char *rest; /* the case, less the slider's key */
    GArray *points;
} Trail;

struct _FlexureLessonRunner {
    GObject parent_instance;
    Session *session;
    char *case_path, *path, *load_fault;
    GFileMonitor *monitor;
    Lesson *lesson;
    GPtrArray *first_texts; /* for each slider; NULL where the case lacks its key */
    GArray *trails;         /* for each plot */
    bool moved, quick;      /* a run is owed; the last was short */
    gint64 started;
    guint timer;
};

G_DEFINE_FINAL_TYPE(FlexureLessonRunner, flexure_lesson_runner, G_TYPE_OBJECT)

static Address address_of(const Slider *slider)
{
    return (Address){slider->kind, slider->section};
}

static void trail_clear(gpointer data)
{
    Trail *trail = data;
    g_free(trail->rest);
    g_array_unref(trail->points);
}

static char *rest_of(const char *text, const Slider *slider)
{
    g_autoptr(Document) document = document_from_text(text);
    const int section = document_find_section(document, slider->kind, slider->section);
    if (section >= 0)
        document_remove(document, section, slider->key);
    return g_strdup(document_text(document));
}

static void extend_trail(Trail *trail, char *rest, ChartPoint point)
{
    if (g_strcmp0(rest, trail->rest) != 0)
        g_array_set_size(trail->points, 0);
    g_free(trail->rest);
    trail->rest = rest;

    guint place = 0;
    while (place < trail->points->len && g_array_index(trail->points, ChartPoint, place).x < point.x)
        place++;
    if (place < trail->points->len && g_array_index(trail->points, ChartPoint, place).x == point.x)
        g_array_remove_index(trail->points, place);
    g_array_insert_val(trail->points, place, point);
}

/* The slider may have moved on, so the results are matched with the case that was solved. */
static void take_results(FlexureLessonRunner *self)
{
    const Session *session = self->session;
    const char *text =
        session->solved_text != NULL ? session->solved_text : document_text(edits_document(session->project));
    g_autoptr(Outcome) outcome = NULL;
    g_autoptr(Case) solved = NULL;
    g_autofree char *fingerprint = NULL;
    for (guint index = 0; index < self->trails->len; index++) {
        const LessonPlot *plot = &g_array_index(self->lesson->plots, LessonPlot, index);
        if (plot->slider == NULL || flexure_results_step_count(session->results) == 0 ||
            flexure_results_are_incomplete(session->results))
            continue;
        if (outcome == NULL) {
            g_autoptr(Document) document = document_from_text(text);
            g_autoptr(Problems) problems = problems_new();
            solved = case_from_document(flexure_schema(), document, self->case_path, problems);
            fingerprint = case_fingerprint(solved);
            outcome = outcome_load(flexure_results_folder(session->results));
        }
        g_autofree char *column = lesson_plot_column(plot);
        const ChartPoint point = {slider_read(plot->slider, solved), json_number(outcome->values, column)};
        if (outcome_belongs_to(outcome, fingerprint) && outcome_is_solved(outcome) &&
            isfinite(point.x + point.y))
            extend_trail(&g_array_index(self->trails, Trail, index), rest_of(text, plot->slider), point);
    }
    g_signal_emit_by_name(self, "changed");
}

static void load(FlexureLessonRunner *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Lesson) old = self->lesson;
    g_free(self->path);
    self->path = lesson_find(self->case_path);
    self->lesson = self->path != NULL ? lesson_load(self->path, &error) : NULL;
    replace_text(&self->load_fault, error != NULL ? error->message : NULL);

    g_ptr_array_set_size(self->first_texts, 0);
    g_array_set_size(self->trails, 0);
    for (guint index = 0; self->lesson != NULL && index < self->lesson->sliders->len; index++) {
        const Slider *slider = &g_array_index(self->lesson->sliders, Slider, index);
        g_ptr_array_add(self->first_texts,
                        g_strdup(edits_get(self->session->project, address_of(slider), slider->key)));
    }
    for (guint index = 0; self->lesson != NULL && index < self->lesson->plots->len; index++)
        g_array_append_vals(self->trails, &(Trail){NULL, g_array_new(FALSE, FALSE, sizeof(ChartPoint))}, 1);
    g_signal_emit_by_name(self, "loaded");
    take_results(self);
}

static void on_file_changed(FlexureLessonRunner *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
    if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT || event == G_FILE_MONITOR_EVENT_DELETED)
        load(self);
}

static void on_project_changed(FlexureLessonRunner *self)
{
    const char *case_path = flexure_project_path(self->session->project);
    if (g_strcmp0(case_path, self->case_path) == 0) {
        g_signal_emit_by_name(self, "changed");
        return;
    }
    replace_text(&self->case_path, case_path);
    load(self);

    g_autofree char *usual = lesson_path(case_path, NULL);
    g_autoptr(GFile) file = g_file_new_for_path(self->path != NULL ? self->path : usual);
    g_clear_object(&self->monitor);
    self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (self->monitor != NULL)
        object_listen(self->monitor, "changed", G_CALLBACK(on_file_changed), self);
}

static void solve(gpointer data)
{
    FlexureLessonRunner *self = data;
    Session *session = self->session;
    g_autoptr(GError) error = NULL;
    self->timer = 0;
    if (flexure_run_state(session->run) == RUN_ACTIVE) {
        flexure_run_stop(session->run);
        return;
    }
    self->moved = false;
    if (!session_run(session, MAX(session->ranks, 1), false, &error)) {
        flexure_presenter_set_holding(session->presenter, false);
        g_signal_emit_by_name(self, "failed", error->message);
    } else if (self->quick) {
        flexure_run_expect_another(session->run);
    }
}

static bool is_running(FlexureLessonRunner *self)
{
    return flexure_run_state(self->session->run) == RUN_ACTIVE;
}

/* A run that is under way gets the rest of the time that a quick one takes. */
static void schedule(FlexureLessonRunner *self)
{
    const gint64 left = self->quick ? (QUICK_RUN_US - (g_get_monotonic_time() - self->started)) / 1000 : 0;
    g_clear_handle_id(&self->timer, g_source_remove);
    self->moved = true;
    flexure_presenter_set_holding(self->session->presenter, true);
    if (self->quick && !is_running(self))
        solve(self);
    else
        self->timer = g_timeout_add_once(MAX(left, PAUSE_MS), solve, self);
}

static void on_run_changed(FlexureLessonRunner *self)
{
    if (is_running(self) && self->started == 0)
        self->started = g_get_monotonic_time();
}

static void on_run_finished(FlexureLessonRunner *self)
{
    self->quick = g_get_monotonic_time() - self->started < QUICK_RUN_US &&
                  (self->quick || flexure_run_state(self->session->run) == RUN_SOLVED);
    self->started = 0;
    if (!self->moved) {
        flexure_presenter_set_holding(self->session->presenter, false);
    } else if (self->quick || self->timer == 0) {
        g_clear_handle_id(&self->timer, g_source_remove);
        self->timer = g_idle_add_once(solve, self);
    }
}

void flexure_lesson_runner_move(FlexureLessonRunner *self, const Slider *slider, double value)
{
    if (value == slider_read(slider, flexure_project_case(self->session->project)))
        return;
    g_autofree char *text = slider_text(slider, value);
    flexure_presenter_set_holding(self->session->presenter, true);
    edits_set(self->session->project, address_of(slider), slider->key, text);
    schedule(self);
}

void flexure_lesson_runner_reset(FlexureLessonRunner *self)
{
    for (guint index = 0; index < self->first_texts->len; index++) {
        const Slider *slider = &g_array_index(self->lesson->sliders, Slider, index);
        if (self->first_texts->pdata[index] != NULL)
            edits_put(self->session->project, address_of(slider), slider->key,
                      self->first_texts->pdata[index]);
    }
    flexure_project_commit(self->session->project, NULL);
    if (session_results_are_stale(self->session))
        schedule(self);
}

static const CsvTable *line_of(const Frame *frame, const char *monitor)
{
    for (guint index = 0; frame != NULL && index < frame->line_monitors->len; index++)
        if (g_str_equal(((const CsvTable *)frame->line_monitors->pdata[index])->name, monitor))
            return frame->line_monitors->pdata[index];
    return NULL;
}

Comparison flexure_lesson_runner_compare(FlexureLessonRunner *self, const LessonPlot *plot)
{
    const Session *session = self->session;
    const Case *problem = flexure_project_case(session->project);
    const Frame *frame = flexure_presenter_frame(session->presenter);
    const Trail *trail =
        &g_array_index(self->trails, Trail, plot - &g_array_index(self->lesson->plots, LessonPlot, 0));
    g_autofree char *rest =
        plot->slider != NULL ? rest_of(document_text(edits_document(session->project)), plot->slider) : NULL;
    const LessonResults results = {
        flexure_results_history(session->results),
        line_of(frame, plot->monitor),
        plot->slider == NULL && frame != NULL ? frame->time : edits_end_time(session->project),
        g_strcmp0(rest, trail->rest) == 0 ? trail->points : NULL,
        !json_flag(flexure_results_summary(session->results), "axisymmetric") &&
            case_is_per_depth(
                problem, (int)fmin(json_number(flexure_results_summary(session->results), "dimension"), 3)),
    };
    Comparison comparison = comparison_make(self->lesson, plot, problem, &results);
    if (plot->slider == NULL && (session_results_are_stale(session) || is_running(self)))
        comparison.deviation = NAN;
    return comparison;
}

bool flexure_lesson_runner_has_lesson(FlexureLessonRunner *self)
{
    return self->path != NULL;
}

const Lesson *flexure_lesson_runner_lesson(FlexureLessonRunner *self)
{
    return self->lesson;
}

char *flexure_lesson_runner_fault(FlexureLessonRunner *self)
{
    g_autoptr(GError) error = NULL;
    if (self->lesson != NULL &&
        !lesson_check(self->lesson, flexure_project_case(self->session->project), &error))
        return g_strdup(error->message);
    return g_strdup(self->load_fault);
}

FlexureLessonRunner *flexure_lesson_runner_new(Session *session)
{
    FlexureLessonRunner *self = g_object_new(FLEXURE_TYPE_LESSON_RUNNER, NULL);
    self->session = session;
    object_listen(session->project, "changed", G_CALLBACK(on_project_changed), self);
    object_listen(session->results, "changed", G_CALLBACK(take_results), self);
    object_listen(session->run, "changed", G_CALLBACK(on_run_changed), self);
    object_listen(session->run, "finished", G_CALLBACK(on_run_finished), self);
    on_project_changed(self);
    return self;
}

void flexure_lesson_runner_close(FlexureLessonRunner *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_object(&self->monitor);
    g_signal_handlers_disconnect_by_data(self->session->project, self);
    g_signal_handlers_disconnect_by_data(self->session->results, self);
    g_signal_handlers_disconnect_by_data(self->session->run, self);
}

static void flexure_lesson_runner_finalize(GObject *object)
{
    FlexureLessonRunner *self = FLEXURE_LESSON_RUNNER(object);
    g_clear_pointer(&self->lesson, lesson_free);
    g_ptr_array_unref(self->first_texts);
    g_array_unref(self->trails);
    g_free(self->case_path);
    g_free(self->path);
    g_free(self->load_fault);
    G_OBJECT_CLASS(flexure_lesson_runner_parent_class)->finalize(object);
}

static void flexure_lesson_runner_class_init(FlexureLessonRunnerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_lesson_runner_finalize;
    object_class_add_signal(klass, "loaded");
    object_class_add_signal(klass, "changed");
    g_signal_new("failed", FLEXURE_TYPE_LESSON_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
}

static void flexure_lesson_runner_init(FlexureLessonRunner *self)
{
    self->quick = true;
    self->first_texts = g_ptr_array_new_with_free_func(g_free);
    self->trails = g_array_new(FALSE, FALSE, sizeof(Trail));
    g_array_set_clear_func(self->trails, trail_clear);
}
