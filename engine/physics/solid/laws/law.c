#include "physics/solid/laws/law.h"

#include "base/error.h"

#define LAW(name) extern const Law name;
#include "physics/solid/laws/list.h"
#undef LAW

const Law *const *law_list(void)
{
    static const Law *const laws[] = {
#define LAW(name) &(name),
#include "physics/solid/laws/list.h" // NOLINT(readability-duplicate-include)
#undef LAW
        NULL,
    };

    return laws;
}

const Law *law_of_material(const Section *material)
{
    const char *name = section_text(material, "law");

    for (const Law *const *law = law_list(); name && *law; law++)
        if (g_str_equal((*law)->keys.variant, name))
            return *law;
    return NULL;
}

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
