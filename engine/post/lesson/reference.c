#include "post/lesson/reference.h"

#include "case/case_private.h"

enum {
    LONGEST_FORMULA = 100000 /* bytes; more than an expression may have */
};

struct Reference {
    GPtrArray *terms;  /* Expression, to be summed */
    Expression *where; /* or NULL */
    bool unknown;      /* a formula has a fault, or a slider has no value */
};

static void parameter_clear(gpointer parameter)
{
    g_free(((Parameter *)parameter)->name);
}

static void define(GArray *parameters, const char *name, double value)
{
    for (guint i = parameters->len; i-- > 0;)
        if (g_str_equal(g_array_index(parameters, Parameter, i).name, name))
            g_array_remove_index(parameters, i);
    g_array_append_vals(parameters, &(Parameter){g_strdup(name), value, (char *)""}, 1);
}

/* The names that a formula may use. */
typedef struct {
    Reference *reference;
    Problems *problems;
    GArray *constants;    /* Parameter */
    GHashTable *formulas; /* the texts of those of the lesson's parameters that vary in space or time */
} Scope;

static gboolean expand_name(const GMatchInfo *match, GString *result, gpointer formulas)
{
    g_autofree char *name = g_match_info_fetch(match, 0);
    const char *formula = g_hash_table_lookup(formulas, name);

    g_string_append_printf(result, formula ? "(%s)" : "%s", formula ? formula : name);
    return result->len > LONGEST_FORMULA;
}

static char *expand(const Scope *scope, const char *text)
{
    g_autoptr(GRegex) name = g_regex_new("\\b[A-Za-z_]\\w*", 0, 0, NULL);

    return g_regex_replace_eval(name, text, -1, 0, 0, expand_name, scope->formulas, NULL);
}

static Expression *compile(const Scope *scope, const Section *section, const char *key, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *expanded = expand(scope, text);
    Expression *formula = expression_new(expanded, scope->constants, &error);

    if (error)
        problems_error(scope->problems, section, key, "%s", error->message);
    scope->reference->unknown |= error != NULL;
    return formula;
}

/* The lesson's own parameters, each of which may use those before it. */
static void gather(const Scope *scope, const Section *section)
{
    g_hash_table_remove_all(scope->formulas);
    for (guint i = 0; section && i < section->settings->len; i++) {
        const Setting *setting = section->settings->pdata[i];
        g_autoptr(GError) error = NULL;
        g_autoptr(Expression) formula = compile(scope, section, setting->name, setting->typed);
        bool varies = false;

        if (!expression_check_name(setting->name, &error)) {
            problems_error(scope->problems, section, setting->name, "%s", error->message);
            continue;
        }
        for (const char *variable = "xyzt"; formula && *variable; variable++)
            varies |= expression_uses(formula, (const char[]){*variable, '\0'});
        if (varies)
            g_hash_table_insert(scope->formulas, setting->name, expand(scope, setting->typed));
        else
            define(scope->constants, setting->name,
                   formula ? expression_evaluate(formula, (Vec3){0}, 0.0) : NAN);
    }
}

Reference *reference_new(const Lesson *lesson, const LessonPlot *plot, const Case *problem, double moved,
                         Problems *problems)
{
    Reference *self = g_new(Reference, 1);
    g_autoptr(GArray) constants = g_array_new(FALSE, FALSE, sizeof(Parameter));
    g_autoptr(GHashTable) formulas = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    const Scope scope = {self, problems, constants, formulas};
    const char *text = section_text(plot->section, "reference");

    *self = (Reference){g_ptr_array_new_with_free_func((GDestroyNotify)expression_free)};
    g_array_set_clear_func(constants, parameter_clear);
    define(constants, "term", 0.0);
    for (int i = 0; i < case_parameter_count(problem); i++)
        define(constants, case_parameter_name(problem, i), case_parameter_value(problem, i));
    for (guint i = 0; i < lesson->sliders->len; i++) {
        const Slider *slider = &g_array_index(lesson->sliders, Slider, i);
        const double value = slider == plot->slider && !isnan(moved) ? moved : slider_read(slider, problem);

        self->unknown |= isnan(value) != 0;
        define(constants, slider->name, slider->unit.scale * value + slider->unit.offset);
    }
    for (int term = 0; term < (int)section_number(plot->section, "terms"); term++) {
        if (term > 0)
            define(constants, "term", term);
        gather(&scope, case_section(lesson->settings, "parameters"));

        Expression *formula = text ? compile(&scope, plot->section, "reference", text) : NULL;
        if (formula)
            g_ptr_array_add(self->terms, formula);
    }
    if (section_has(plot->section, "where"))
        self->where = compile(&scope, plot->section, "where", section_text(plot->section, "where"));
    return self;
}

void reference_free(Reference *self)
{
    g_ptr_array_unref(self->terms);
    g_clear_pointer(&self->where, expression_free);
    g_free(self);
}

bool reference_holds(const Reference *self, Vec3 position, double time)
{
    return !self->unknown && (!self->where || fabs(expression_evaluate(self->where, position, time)) > 0.0);
}

double reference_at(const Reference *self, Vec3 position, double time)
{
    double sum = 0.0;

    if (self->terms->len == 0 || !reference_holds(self, position, time))
        return NAN;
    for (guint i = 0; i < self->terms->len; i++)
        sum += expression_evaluate(self->terms->pdata[i], position, time);
    return sum;
}
