#include "model/contact_sections.h"

#include "case/lookup.h"

static int cohesive_count(const Case *problem)
{
    g_autoptr(GPtrArray) groups = schema_groups(case_schema(problem), "cohesive");

    return case_section(problem, ((const KeyGroup *)groups->pdata[0])->physics)
               ? case_count(problem, "cohesive")
               : 0;
}

int contact_section_count(const Case *problem)
{
    return case_has_medium(problem, MEDIUM_SOLID) ? case_count(problem, "contact") + cohesive_count(problem)
                                                  : 0;
}

const Section *contact_section(const Case *problem, int index, const char **kind)
{
    const int contacts = case_count(problem, "contact");
    const char *name = index < contacts ? "contact" : "cohesive";

    if (kind)
        *kind = name;
    return case_nth(problem, name, index < contacts ? index : index - contacts);
}

bool contact_is_rigid(const Section *section)
{
    const char *shape = section_text(section, "rigid");

    return shape && !g_str_equal(shape, "none");
}

bool contacts_may_open(const Case *problem)
{
    for (int i = 0; i < contact_section_count(problem); i++) {
        const Section *section = contact_section(problem, i, NULL);

        if (!section_boolean(section, "bonded") && !contact_is_rigid(section))
            return true;
    }
    return false;
}
