#include "scene/point_history.h"

#include "document/objects.h"

#include <math.h>

typedef struct {
    FieldComponent quantity;
    Point point;
    gint64 first_written;
} Question;

struct _FlexurePointHistory {
    GObject parent_instance;
    FlexureResults *results;
    Question question;
    GArray *values;
    bool busy;
};

typedef struct {
    Question question;
    guint index;
    char *path;
    double value;
} SampleJob;

G_DEFINE_FINAL_TYPE(FlexurePointHistory, flexure_point_history, G_TYPE_OBJECT)

static bool is_same(const Question *a, const Question *b)
{
    return g_str_equal(a->quantity.field.name, b->quantity.field.name) &&
           a->quantity.component == b->quantity.component && point_distance(a->point, b->point) == 0 &&
           a->first_written == b->first_written;
}

static void sample(gpointer data)
{
    SampleJob *job = data;
    g_autoptr(ResultStep) step = result_step_load(job->path, NULL);
    job->value = step != NULL ? result_step_sample(step, &job->question.quantity, job->question.point) : NAN;
}

static void take_sample(gpointer owner, gpointer data)
{
    FlexurePointHistory *self = owner;
    g_autofree SampleJob *job = data;
    g_free(job->path);
    self->busy = false;
    if (is_same(&job->question, &self->question) && job->index == self->values->len)
        g_array_append_val(self->values, job->value);
    g_signal_emit_by_name(self, "changed");
}

const GArray *flexure_point_history_values(FlexurePointHistory *self, const FieldComponent *quantity,
                                           Point point)
{
    const guint count = flexure_results_step_count(self->results);
    const Question question = {*quantity, point,
                               count > 0 ? flexure_results_step(self->results, 0)->written : 0};
    if (!is_same(&question, &self->question) || self->values->len > count)
        g_array_set_size(self->values, 0);
    self->question = question;
    if (!self->busy && self->values->len < count) {
        SampleJob *job = g_new(SampleJob, 1);
        *job = (SampleJob){question, self->values->len,
                           g_strdup(flexure_results_step(self->results, (int)self->values->len)->path)};
        self->busy = true;
        object_run_job(self, sample, take_sample, job);
    }
    return self->values;
}

FlexurePointHistory *flexure_point_history_new(FlexureResults *results)
{
    FlexurePointHistory *self = g_object_new(FLEXURE_TYPE_POINT_HISTORY, NULL);
    self->results = g_object_ref(results);
    return self;
}

static void flexure_point_history_finalize(GObject *object)
{
    FlexurePointHistory *self = FLEXURE_POINT_HISTORY(object);
    g_object_unref(self->results);
    g_array_unref(self->values);
    G_OBJECT_CLASS(flexure_point_history_parent_class)->finalize(object);
}

static void flexure_point_history_class_init(FlexurePointHistoryClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flexure_point_history_finalize;
    object_class_add_signal(klass, "changed");
}

static void flexure_point_history_init(FlexurePointHistory *self)
{
    self->values = g_array_new(FALSE, FALSE, sizeof(double));
}
