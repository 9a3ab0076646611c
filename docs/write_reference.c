/* Prints docs/reference.md from the schema. */
#include "base/units.h"
#include "case/lookup.h"
#include "driver/schema.h"

#include <stdio.h>

static void print_type(const Schema *schema, const KeyGroup *group, const Key *key)
{
    static const char *const names[] = {
        [KEY_NUMBER] = "number",
        [KEY_VECTOR] = "vector",
        [KEY_INTEGER] = "whole number",
        [KEY_BOOLEAN] = "`true`, `false`",
        [KEY_TEXT] = "text",
        [KEY_PATH] = "path",
        [KEY_UNIT] = "unit",
        [KEY_CONDITION] = "condition",
        [KEY_PATCH] = "patch",
        [KEY_REGION] = "region",
    };

    if (key->type == KEY_CHOICE) {
        g_auto(GStrv) choices = schema_choices(schema, group->section, key);
        g_autofree char *list = g_strjoinv("`, `", choices);
        printf("`%s`", list);
        return;
    }
    printf("%s%s%s", names[key->type], key->flags & KEY_OR_VECTOR ? " or vector" : "",
           key->flags & KEY_LIST ? " list" : "");
    if (key->dimension != DIMENSION_NONE)
        printf(" in %s", dimension_si_unit(key->dimension));

    g_autofree char *range = key_range_text(key);
    if (*range)
        printf(", %s", range);
}

static void print_key(const Schema *schema, const KeyGroup *group, const Key *key)
{
    const bool in_space = key->flags & KEY_VARIES_IN_SPACE, with_strain = key->flags & KEY_VARIES_WITH_STRAIN;
    const bool in_time = with_strain || (key->flags & KEY_VARIES_IN_TIME);

    printf("| `%s` | ", key->name);
    print_type(schema, group, key);
    printf(" | %s%s%s | ", in_space ? "space" : "", in_space && in_time ? ", " : "",
           with_strain ? "`ep`"
           : in_time   ? "time"
                       : "");
    if (key->fallback)
        printf("`%s`", key->fallback);
    else if (key->flags & (KEY_REQUIRED | KEY_DEFAULTS_TO_NAME))
        printf("%s", key->flags & KEY_REQUIRED ? "required" : "NAME");
    printf(" | %s |\n", key->help);
}

static void print_group(const Schema *schema, const KeyGroup *group, bool with_heading)
{
    if (with_heading)
        printf("\n### %s\n", group->title);
    if (group->physics && !schema_find_kind(schema, group->physics))
        printf("\nChecked, but used by no physics of this version.\n");
    else if (group->selector)
        printf("\nWith `%s = %s`.\n", group->selector, group->variant);
    else if (group->physics)
        printf("\nWith `[%s]`.\n", group->physics);

    printf("\n| Key | Value | Varies in | Default | Meaning |\n| --- | --- | --- | --- | --- |\n");
    for (const Key *key = group->keys; key->name; key++)
        print_key(schema, group, key);
}

int main(void)
{
    const Schema *schema = flexure_schema();

    printf("# Case reference\n\n"
           "Every section and key. A value may take any unit of the dimension shown; the syntax is in\n"
           "[case-file.md](case-file.md). `./run docs` makes this page from the schema.\n");
    for (int i = 0; i < schema_kind_count(schema); i++) {
        const SectionKind *kind = schema_kind(schema, i);
        g_autoptr(GPtrArray) groups = schema_groups(schema, kind->name);

        printf("\n## `[%s%s]`\n\n%s%s\n", kind->name, kind->named ? " NAME" : "", kind->help,
               kind->required ? " Every case has this section." : "");
        for (guint j = 0; j < groups->len; j++)
            print_group(schema, groups->pdata[j], j > 0);
    }
    return 0;
}
