/* What a case with both pore pressure and a solid must keep to. */
#include "physics/couplings/keys.h"
#include "model/contact_sections.h"

#include <glib/gi18n-lib.h>

static void check_kinematics(G_GNUC_UNUSED const Case *problem_case, const Section *section,
                             Problems *problems)
{
    if (g_strcmp0(section_text(section, "kinematics"), "small-strain") != 0)
        problems_error(problems, section, "kinematics", _("[pore-pressure] needs small-strain"));
}

static void check_contact(const Case *problem_case, const Section *section, Problems *problems)
{
    if (case_section(problem_case, "solid") && !section_boolean(section, "bonded") &&
        !contact_is_rigid(section))
        problems_warning(problems, section, NULL,
                         _("passes no pore fluid, even where it is closed; only a bonded contact does"));
}

void pore_solid_declare_keys(Schema *schema)
{
    schema_add_rule(schema, (Rule){"solid", "pore-pressure", check_kinematics});
    schema_add_rule(schema, (Rule){"contact", "pore-pressure", check_contact});
    schema_add_rule(schema, (Rule){"cohesive", "pore-pressure", check_contact});
}
