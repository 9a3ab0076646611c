/* Which materials of a case are fluids. */
#pragma once

#include "case/case.h"

static inline bool material_is_fluid(const Section *material)
{
    return g_strcmp0(section_text(material, "law"), "newtonian") == 0;
}

/* The first, or NULL. */
static inline const Section *fluid_material(const Case *problem)
{
    for (int i = 0; i < case_count(problem, "material"); i++)
        if (material_is_fluid(case_nth(problem, "material", i)))
            return case_nth(problem, "material", i);
    return NULL;
}
