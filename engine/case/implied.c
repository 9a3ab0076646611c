#include "case/implied.h"

#include "case/case_private.h"
#include "case/lookup.h"
#include "case/syntax.h"

static void add_key(Section *section, const char *key, const char *typed, Problems *problems)
{
    setting_parse(section_add_setting(section, key, typed, 0),
                  schema_find_key(section->owner->schema, section->kind->name, key), section, problems);
}

void case_imply_symmetry(Case *self, const char *patch, Problems *problems)
{
    g_autoptr(GString) name = g_string_new(patch);
    g_autofree char *quoted = syntax_quote(patch);

    while (case_find(self, "boundary", name->str))
        g_string_append(name, "-symmetry");

    Section *section = case_add_section(self, schema_find_kind(self->schema, "boundary"), name->str, 0);
    section->implied = true;
    add_key(section, "patches", quoted, problems);
    add_key(section, "symmetry", "true", problems);
}

void case_imply_axisymmetric(Case *self)
{
    self->axisymmetric_mesh = true;
}

bool case_has_axisymmetric_mesh(const Case *self)
{
    return self->axisymmetric_mesh;
}
