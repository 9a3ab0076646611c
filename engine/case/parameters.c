/* [parameters]: named constants, each of which may use those above it. */
#include "case/case_private.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* In "10 mm/n" all that follows the number is a unit, and "n" would pass for a newton. */
static bool check_bare_unit(const Case *self, const char *typed, const char *unit, GError **error)
{
    if (!unit || g_str_has_suffix(typed, "]"))
        return true;

    for (const char *at = strpbrk(unit, "*/"); at; at = strpbrk(at + 1, "*/")) {
        const char *start = at + 1 + strspn(at + 1, " (");
        g_autofree char *word = g_strndup(start, strspn(start, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"));
        if (parameter_find(self->parameters, word))
            return text_refuse(error,
                               _("\"%s\" may be a unit or a parameter here; put the unit last and in square "
                                 "brackets, as in \"10/n [mm]\""),
                               word);
    }
    return true;
}

static bool evaluate(const Section *section, const Setting *setting, Parameter *parameter, Problems *problems,
                     GError **error)
{
    const Case *self = section->owner;
    if (!*setting->typed)
        return text_refuse(error, _("has no value"));

    g_auto(ValueContext) context = {.case_path = self->path, .parameters = self->parameters};
    g_autoptr(Value) value = value_parse(setting->typed, &context, error);
    if (!value || !check_bare_unit(self, setting->typed, context.unit, error))
        return false;
    for (guint i = 0; context.warnings && i < context.warnings->len; i++)
        problems_warning(problems, section, setting->name, "%s", (const char *)context.warnings->pdata[i]);

    Powers powers;
    parameter->value = value_constant(value).x;
    parameter->offset = context.offset;
    parameter->dimension =
        context.unit && unit_powers(context.unit, &powers) ? dimension_of_unit(powers) : context.dimension;
    parameter->unit = g_steal_pointer(&context.unit);
    return true;
}

void case_read_parameters(Case *self, Problems *problems)
{
    const Section *section = case_section(self, "parameters");
    for (guint i = 0; section && i < section->settings->len; i++) {
        const Setting *setting = section->settings->pdata[i];
        g_autoptr(GError) error = NULL;

        if (expression_check_name(setting->name, &error)) {
            Parameter parameter = {.name = g_strdup(setting->name), .value = NAN};
            evaluate(section, setting, &parameter, problems, &error);
            if (!parameter.unit)
                parameter.unit = g_strdup("");
            g_array_append_val(self->parameters, parameter);
        }
        if (error)
            problems_error(problems, section, setting->name, "%s", error->message);
    }
}
