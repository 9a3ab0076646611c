#include "driver/analyses/eigenmodes.h"

#include "base/parallel.h"
#include "base/text.h"

/* To a largest displacement of 1, in the direction of the largest component. */
static void normalise(double *shape, int size, int components)
{
    double extremes[3] = {0}; /* all negated or negative, so that one reduction serves */

    for (int i = 0; i < size; i += components) {
        double squared = 0.0;

        for (int k = i; k < i + components; k++) {
            squared += shape[k] * shape[k];
            extremes[1] = MIN(extremes[1], shape[k]);
            extremes[2] = MIN(extremes[2], -shape[k]);
        }
        extremes[0] = MIN(extremes[0], -sqrt(squared));
    }
    parallel_min_each(extremes, 3);
    for (int i = 0; i < size; i++)
        shape[i] /= extremes[1] < extremes[2] ? extremes[0] : -extremes[0];
}

int eigenmodes_wanted(const Case *problem, const char *key)
{
    return (int)section_number(case_section_or_defaults(problem, "modes"), key);
}

Spectrum *eigenmodes_find(Physics *physics, const char *key, const Form *weight, WeightKind kind,
                          GError **error)
{
    const Model *model = physics->model;
    const int count = eigenmodes_wanted(model->problem, key);
    const int most = model->domain->size.total_cells / 4;

    if (count > most) {
        text_refuse(error, _("%s: [modes] %s: %d cells can show %d modes at most; use a finer mesh"),
                    case_path(model->problem), key, model->domain->size.total_cells, most);
        return NULL;
    }

    Spectrum *spectrum = spectrum_find(physics->equation, weight, kind, count, error);
    if (g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        g_prefix_error(error, "%s: [modes] %s: ", case_path(model->problem), key);
    for (guint i = 0; spectrum && i < spectrum->shapes->len; i++)
        normalise(g_ptr_array_index(spectrum->shapes, i), physics->equation->size, weight->components);
    return spectrum;
}
