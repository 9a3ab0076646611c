/* What the user is told of an equation. */
#include "base/json_text.h"
#include "model/equation.h"

static int compare_integers(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

void equation_describe_effort(const Physics *physics, JsonObject *object)
{
    const Equation *equation = physics->equation;
    g_autoptr(GArray) steps = g_array_copy(equation->step_iterations);

    g_array_sort(steps, compare_integers);
    json_object_set_int_member(object, "newton", equation->newton_iterations);
    json_object_set_int_member(object, "newton-median",
                               steps->len ? g_array_index(steps, int, steps->len / 2) : 0);
    json_object_set_int_member(object, "linear", equation_linear_iterations(equation));
    json_object_set_int_member(object, "increments", steps->len);
    json_set_text(object, "solver", equation_method(equation));
}

char *equation_advise(Physics *physics, const Step *step G_GNUC_UNUSED, const char **culprit G_GNUC_UNUSED)
{
    return g_strdup(
        physics->equation->balance.segregated
            ? _("Try a smaller field-relaxation, more max-corrections, or algorithm = coupled.")
            : _("Try more max-iterations or linear-solver = direct in [numerics], and look for very "
                "flat cells with \"flexure check\"."));
}
