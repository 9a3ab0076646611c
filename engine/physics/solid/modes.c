#include "physics/solid/modes.h"

#include "base/parallel.h"
#include "base/text.h"
#include "physics/solid/solid_private.h"

typedef struct {
    const Solid *solid;
    const double *density;
} Weight;

static void weigh_mass(void *context, int first, int count, Jet *jets)
{
    const Weight *self = context;

    for (int q = 0; q < count; q++)
        jets[q] = (Jet){self->density[first + q] * jets[q].value};
}

/* Turning a stressed body turns its stress: dP = dH sigma. The weight is the stiffness that is lost, -dP. */
static void weigh_stress(void *context, int first, int count, Jet *jets)
{
    const Solid *solid = ((const Weight *)context)->solid;

    for (int q = 0; q < count; q++) {
        const Tensor stress = tensor_from_six(solid->results + (gsize)(first + q) * RESULT_WIDTH);
        const double radius = solid->space->point_position[first + q].x;
        const double hoop =
            solid->idealisation == IDEALISATION_AXISYMMETRIC ? jets[q].value[0] / radius / radius : 0.0;

        lanes_from_tensor(tensor_scale(-1.0, tensor_product(lanes_to_tensor(jets[q].gradient), stress)),
                          jets[q].gradient);
        jets[q].value = (Lanes){-stress.at[2][2] * hoop};
    }
}

/* A pressure turns with its surface, t = -p cof(F) N; a ring would otherwise seem a third stronger. */
static void weigh_pressure(void *context, int side, Jet *jets)
{
    const Solid *solid = ((const Weight *)context)->solid;
    const Space *space = solid->space;

    for (int q = space->surface_start[side]; q < space->surface_start[side + 1]; q++, jets++) {
        const double radius = space->surface[q].position.x;
        Tensor H = lanes_to_tensor(jets->gradient);

        if (solid->idealisation == IDEALISATION_AXISYMMETRIC && radius > 0.0)
            H.at[2][2] = jets->value[0] / radius;
        jets->value = solid->now.traction[q][3] *
                      lanes_from_vec(tensor_apply(tensor_cofactor_rate(tensor_spherical(1.0), H),
                                                  vec_unit(space->surface[q].area)));
    }
}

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

static Spectrum *find(const Solid *solid, const char *key, Form weight, WeightKind kind, GError **error)
{
    const Model *model = solid->physics.model;
    const int count = (int)section_number(case_section(model->problem, "modes"), key);
    const int most = model->domain->size.total_cells / 4;
    Equation *equation = solid->physics.equation;

    if (count > most) {
        text_refuse(error, _("%s: [modes] %s: %d cells can show %d modes at most; use a finer mesh"),
                    case_path(model->problem), key, model->domain->size.total_cells, most);
        return NULL;
    }

    Spectrum *spectrum = spectrum_find(equation, &weight, kind, count, error);
    if (g_error_matches(*error, FLEXURE_ERROR, FLEXURE_ERROR_NOT_CONVERGED))
        g_prefix_error(error, "%s: [modes] %s: ", case_path(model->problem), key);
    for (guint i = 0; spectrum && i < spectrum->shapes->len; i++)
        normalise(g_ptr_array_index(spectrum->shapes, i), equation->size, weight.components);
    return spectrum;
}

static bool find_vibration(const Solid *solid, Form form, Modes *modes, GError **error)
{
    g_autofree double *density = g_new0(double, solid->space->point_count + 1);

    if (!parallel_agree(model_property(solid->physics.model, "density", 0.0, density, error), error))
        return false;
    form.at_points = weigh_mass;
    form.context = &(Weight){solid, density};
    modes->vibration = find(solid, "frequencies", form, WEIGHT_IS_MASS, error);
    for (guint i = 0; modes->vibration && i < modes->vibration->values->len; i++) {
        double *value = &g_array_index(modes->vibration->values, double, i);

        *value = sqrt(*value) / (2.0 * G_PI);
    }
    return modes->vibration != NULL;
}

static bool find_buckling(const Solid *solid, Form form, int count, Modes *modes, GError **error)
{
    form.at_points = weigh_stress;
    form.at_side = solid->surface->has_pressure ? weigh_pressure : NULL;
    form.context = &(Weight){solid};
    modes->buckling = find(solid, "buckling", form, WEIGHT_IS_INDEFINITE, error);
    if (modes->buckling && (int)modes->buckling->values->len < count)
        model_warn(solid->physics.model,
                   _("the loads give %d of the %d buckling modes that were asked for: they compress too "
                     "little of the body"),
                   (int)modes->buckling->values->len, count);
    return modes->buckling != NULL;
}

bool modes_find(Physics *solid, Modes *modes, GError **error)
{
    const Solid *self = (const Solid *)solid;
    const Section *section = case_section(solid->model->problem, "modes");
    const int buckling = (int)section_number(section, "buckling");
    g_autofree double *no_stabilisation = g_new0(double, self->space->domain->size.facing_cells + 1);
    const Form form = {
        .components = self->space->dimension,
        .stiffness = self->materials->stiffness,
        .side_flags = self->surface->side_flags,
        .held = self->surface->held,
        .softening = no_stabilisation,
    };

    if (solid_is_nonlinear(solid)) {
        solid_linearise(solid, true);
        equation_changed(solid->equation);
    }
    return (section_number(section, "frequencies") == 0 || find_vibration(self, form, modes, error)) &&
           (buckling == 0 || find_buckling(self, form, buckling, modes, error));
}

void modes_clear(Modes *modes)
{
    g_clear_pointer(&modes->vibration, spectrum_free);
    g_clear_pointer(&modes->buckling, spectrum_free);
}
