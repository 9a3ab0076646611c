/* Slips of units in an expression: a wrong dimension, a second conversion, a difference given in degC. */
#include "case/value_private.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>

/* Parameters on a scale such as degC whose weights sum to 1 give a temperature, and to 0 a difference. In
 * "T0 + rise" they sum to 2; the limit lies between. */
static const double most_temperature_weight = 1.5;

static const Parameter *parameter_at(const ValueContext *context, guint index)
{
    return context->parameters && index < context->parameters->len
               ? &g_array_index(context->parameters, Parameter, index)
               : NULL;
}

/* "kg m^-1 s^-2"; a power that is not known is "n". */
static char *powers_text(Powers powers)
{
    GString *text = g_string_new(NULL);

    for (BaseUnit base = 0; base < BASE_RADIAN; base++) {
        const double power = powers.of[base];

        if (power != 0.0)
            g_string_append_printf(text, "%s%s", text->len ? " " : "", base_unit_symbol(base));
        if (power != 0.0 && power != 1.0)
            g_string_append_printf(text, "^%s", isnan(power) ? "n" : text_of_number(power).text);
    }
    return g_string_free(text->len ? text : g_string_append_c(text, '1'), FALSE);
}

/* Parameters are SI already, so "width/2 [mm]" with width = 5 mm is a slip, but "x/width [mm]" is none. */
static void check_conversion(const Expression *expression, const char *unit_text, Powers wanted,
                             ValueContext *context)
{
    const Powers none = {0}, likely = context->dimension.likely;
    const Parameter *culprit = NULL, *parameter = NULL;

    if (powers_fit(likely, none) && !powers_fit(wanted, none))
        return;
    for (guint i = 0; (parameter = parameter_at(context, i)); i++)
        if (parameter->dimension.has_units && expression_uses(expression, parameter->name) &&
            (powers_fit(parameter->dimension.likely, wanted) ||
             (!culprit && powers_fit(likely, wanted) && !powers_fit(wanted, none))))
            culprit = parameter;
    if (culprit)
        value_warn(
            context,
            _("the parameter \"%s\" is already in SI units, and the result is converted from %s again"),
            culprit->name, unit_text);
}

/* The weight is found by moving the zeros of the scales away, at t = 1 s and x = y = z = 1 m. */
static void check_temperature_sum(Expression *expression, const char *text, ValueContext *context)
{
    g_autoptr(GArray) shifted = g_array_new(FALSE, FALSE, sizeof(Parameter));
    const Parameter *parameter = NULL, *last = NULL;
    double largest = 0.0;

    for (guint i = 0; (parameter = parameter_at(context, i)); i++) {
        Parameter copy = *parameter;

        copy.value -= copy.offset;
        g_array_append_val(shifted, copy);
        if (copy.offset > 0.0 && expression_uses(expression, copy.name)) {
            largest = fmax(largest, copy.offset);
            last = parameter;
        }
    }

    g_autoptr(Expression) other = last ? expression_new(text, shifted, NULL) : NULL;
    if (!other)
        return;
    context->offset = expression_evaluate(expression, vec3(1.0, 1.0, 1.0), 1.0) -
                      expression_evaluate(other, vec3(1.0, 1.0, 1.0), 1.0);
    if (context->offset > most_temperature_weight * largest)
        value_warn(context,
                   _("adds or multiplies absolute temperatures: the parameter \"%s\" is %s K. Give a "
                     "temperature difference in K"),
                   last->name, text_of_number(last->value).text);
}

bool value_check_dimension(Expression *expression, const char *text, const char *unit_text, Unit unit,
                           ValueContext *context, GError **error)
{
    const Key *key = context->key && context->key->type != KEY_CONDITION ? context->key : NULL;
    const Parameter *alone = parameter_find(context->parameters, text), *parameter = NULL;
    const InferredDimension found = context->dimension =
        expression_dimension(expression, context->parameters);
    Powers wanted;
    Unit own;

    for (guint i = 0; (parameter = parameter_at(context, i)); i++)
        context->uses_parameters |= expression_uses(expression, parameter->name);
    if (key && alone && *alone->unit && !unit_parse(alone->unit, key->dimension, alone->name, &own, error))
        return false;
    if (found.conflicts)
        value_warn(context, _("adds or compares quantities of different dimensions; check the units of its "
                              "parameters"));
    if (!found.has_units || found.conflicts ||
        !unit_powers(key ? dimension_si_unit(key->dimension) : unit_text, &wanted))
        return true;
    if (!unit_equal(unit, (Unit){.scale = 1.0}))
        check_conversion(expression, unit_text, wanted, context);
    else if (powers_fit(found.likely, (Powers){.of[BASE_KELVIN] = 1.0}))
        check_temperature_sum(expression, text, context);

    const bool takes_unit = *unit_text && powers_fit(found.certain, (Powers){0});
    if ((key || *unit_text) && !takes_unit && !powers_fit(found.certain, dimension_of_unit(wanted).certain)) {
        g_autofree char *shown = text_excerpt(text);
        g_autofree char *has = powers_text(found.certain);
        g_autofree char *needs = powers_text(wanted);

        value_warn(context,
                   _("the units of its parameters give \"%s\" the dimension %s, but %s (%s) is expected"),
                   shown, has, key ? dimension_name(key->dimension) : unit_text, needs);
    }
    return true;
}
