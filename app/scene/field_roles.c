#include "scene/field_roles.h"

#include "driver/results.h"

bool field_is_mode(const char *name)
{
    return result_eigen_analysis(name) != NULL;
}

bool field_is_of_side(const char *name, bool fluid)
{
    return result_is_of_medium(name, fluid ? MEDIUM_FLUID : MEDIUM_SOLID);
}

static gpointer names_with(gpointer flag)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const Quantity *const *result = results_declared(); *result != NULL; result++)
        if ((*result)->flags & *(const QuantityFlags *)flag)
            g_strv_builder_add(names, (*result)->name);
    return g_strv_builder_end(names);
}

const char *const *headline_fields(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, names_with, &(QuantityFlags){QUANTITY_HEADLINE});
}

const char *const *motion_fields(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, names_with, &(QuantityFlags){QUANTITY_MOTION});
}

const char *const *flow_fields(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, names_with, &(QuantityFlags){QUANTITY_FLOW});
}
