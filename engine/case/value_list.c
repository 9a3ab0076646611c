/* The unit of a list of values, as in "3; 2 GPa" or a sweep's "10, 20, 40 mm". */
#include "case/value_private.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A bare number that is this many times off a neighbour's number, and nearer to its SI value, looks like SI:
 * the second of "3 GPa; 2e9". */
static const double least_si_ratio = 1e3;

typedef struct {
    char *unit;    /* or NULL */
    bool bare;     /* it has neither a unit nor parameters, which are SI */
    double number; /* as typed; NaN if it is not a constant */
    Unit size;
} Item;

static void item_clear(gpointer item)
{
    g_free(((Item *)item)->unit);
}

static Item read_item(const char *text, const ValueContext *list)
{
    Key unbounded = list->key ? *list->key : (Key){0};
    g_auto(ValueContext) context = {list->key ? &unbounded : NULL, "", list->case_path, list->parameters};

    unbounded.minimum = unbounded.maximum = (Bound){BOUND_NONE};

    g_autoptr(Value) value = value_parse(text, &context, NULL);
    const bool is_number = value && value->count == 1 && !value->varies_in_space && !value->varies_in_time;
    const bool bare = value && !context.unit && !context.uses_parameters;
    return (Item){g_steal_pointer(&context.unit), bare, is_number ? value->components[0].constant : NAN,
                  value ? value->components[value->count - 1].unit : (Unit){.scale = 1.0}};
}

static bool looks_like_si(const Item *bare, const Item *other)
{
    const double off_typed = fabs(log(fabs(bare->number / other->number)));
    const double off_si = fabs(log(fabs(bare->number / (other->number * other->size.scale))));

    return off_typed > log(least_si_ratio) && off_si < off_typed;
}

bool value_share_unit(GStrv texts, ValueContext *context, GError **error)
{
    g_autoptr(GArray) array = g_array_new(FALSE, FALSE, sizeof(Item));
    const Item *model = NULL;
    bool one_unit = true;

    g_array_set_clear_func(array, item_clear);
    for (GStrv text = texts; *text && **text; text++) {
        const Item item = read_item(*text, context);
        g_array_append_val(array, item);
    }

    const Item *items = (const Item *)array->data;
    for (guint i = 0; i < array->len; i++) {
        one_unit &= !model || !items[i].unit || unit_equal(model->size, items[i].size);
        model = items[i].unit ? &items[i] : model;
    }

    const bool serves_all = model && model == &items[array->len - 1] && one_unit;
    for (guint i = 0; model && i < array->len && texts[i]; i++) {
        const bool is_clear = (items[i].number == 0.0 && model->size.offset == 0.0) ||
                              (one_unit && unit_equal(model->size, (Unit){.scale = 1.0}));
        g_autofree char *shown = text_excerpt(texts[i]);

        if (!items[i].bare || (!serves_all && (is_clear || looks_like_si(&items[i], model))))
            continue;
        if (!serves_all)
            return text_refuse(
                error, _("\"%s\" has no unit; give the unit once after the last item, or on each"), shown);
        if (looks_like_si(&items[i], model))
            value_warn(context,
                       _("\"%s\" is read in %s, the unit of the last item; give it its own unit if "
                         "another is meant"),
                       shown, model->unit);

        g_autofree char *text = texts[i];
        const bool is_number = text_number_length(text) == strlen(text) &&
                               !g_str_has_prefix(model->unit, "/") && !g_str_has_prefix(model->unit, "(");
        texts[i] = g_strdup_printf(is_number ? "%s %s" : "%s [%s]", text, model->unit);
    }
    return true;
}
