#include "physics/solid/laws/law.h"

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
