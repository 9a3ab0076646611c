#include "physics/solid/laws/properties.h"

Vec3 property_vector(Properties *properties, const char *key)
{
    const Value *value = section_value(properties->section, key);
    Vec3 result = {0};

    if (properties->error || !value ||
        !value_evaluate(value, properties->position, 0.0, &result, &properties->error))
        return (Vec3){0};
    return result;
}

double property(Properties *properties, const char *key)
{
    return property_vector(properties, key).x;
}

void properties_refuse(Properties *properties, const char *key, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!properties->error)
        section_set_error(properties->section, key, &properties->error, "%s", message);
}
