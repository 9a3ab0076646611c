#include "driver/results.h"

#include "driver/schema.h"
#include "model/registry.h"

#include <string.h>

static gpointer gather_results(G_GNUC_UNUSED gpointer unused)
{
    g_autoptr(GPtrArray) kinds = schema_physics(flexure_schema());
    GPtrArray *results = g_ptr_array_new();

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];
        const int first = (int)results->len;

        for (const Quantity *result = kind->results; result->name; result++)
            g_ptr_array_insert(results, result->flags & QUANTITY_HEADLINE ? first : -1, (gpointer)result);
    }
    for (const Quantity *result = analysis_results; result->name; result++)
        g_ptr_array_add(results, (gpointer)result);
    g_ptr_array_add(results, NULL);
    return g_ptr_array_free(results, FALSE);
}

const Quantity *const *results_declared(void)
{
    static GOnce once = G_ONCE_INIT;

    return g_once(&once, gather_results, NULL);
}

/* Whether the name is the stem, alone or with a component or a number. */
static bool has_stem(const char *name, const char *stem)
{
    if (!g_str_has_prefix(name, stem))
        return false;

    const char *rest = name + strlen(stem);
    return !*rest || (*rest == '-' && strspn(rest + 1, "xyz0123456789") == strlen(rest + 1));
}

const Quantity *result_find(const char *name)
{
    for (const Quantity *const *result = results_declared(); *result; result++)
        if (has_stem(name, (*result)->name))
            return *result;
    return NULL;
}

bool result_has_flag(const char *name, QuantityFlags flag)
{
    const Quantity *result = result_find(name);

    return result && (result->flags & flag);
}

bool result_is_relative(const char *name)
{
    const Quantity *result = result_find(name);

    return result && result->dimension == DIMENSION_TEMPERATURE;
}

bool result_is_of_medium(const char *name, Medium medium)
{
    g_autoptr(GPtrArray) kinds = schema_physics(flexure_schema());

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];

        if (kind->section.medium == medium && physics_kind_result(kind, name))
            return true;
    }
    return false;
}

const EigenResults *result_eigen_analysis(const char *field)
{
    for (const EigenResults *analysis = analysis_eigen_results; analysis->list; analysis++)
        if (has_stem(field, analysis->shape) && !g_str_equal(field, analysis->shape))
            return analysis;
    return NULL;
}

static gpointer find_error_estimate(gpointer estimate)
{
    g_autoptr(GPtrArray) kinds = schema_physics(flexure_schema());

    for (guint i = 0; i < kinds->len; i++) {
        const PhysicsKind *kind = kinds->pdata[i];
        const Quantity *error = physics_kind_result_with(kind, QUANTITY_ERROR_ESTIMATE);
        const Quantity *motion = physics_kind_result_with(kind, QUANTITY_MOTION);

        if (error) {
            *(ErrorEstimate *)estimate =
                (ErrorEstimate){kind, physics_kind_result_with(kind, QUANTITY_HEADLINE)->name, error->name,
                                motion ? motion->name : NULL};
            return estimate;
        }
    }
    g_assert_not_reached();
}

const ErrorEstimate *results_error_estimate(void)
{
    static GOnce once = G_ONCE_INIT;
    static ErrorEstimate estimate;

    return g_once(&once, find_error_estimate, &estimate);
}

bool case_can_adapt(const Case *problem)
{
    return case_section(problem, results_error_estimate()->physics->section.name) &&
           !case_is_coupled(problem);
}
