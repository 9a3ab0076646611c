#include "document/library.h"

#include "case/lookup.h"
#include "case/syntax.h"
#include "document/files.h"
#include "driver/schema.h"

static void item_free(gpointer data)
{
    LibraryItem *item = data;
    document_free(item->document);
    g_free(item->path);
    g_free(item->title);
    g_free(item);
}

static LibraryItem *item_load(const char *path, const char *file)
{
    Document *document = document_load(file, NULL);
    if (document == NULL)
        return NULL;
    const char *title = document_get(document, document_find_section(document, "case", NULL), "title");
    LibraryItem *item = g_new(LibraryItem, 1);
    *item = (LibraryItem){g_strdup(path), title != NULL ? syntax_unquote(title) : files_stem(path), document};
    return item;
}

GPtrArray *library_cases(const char *shelf)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(item_free);
    g_autofree char *parent = files_data_folder(shelf);
    g_auto(GStrv) folders = files_list(parent);
    for (char **folder = folders; *folder != NULL; folder++) {
        g_autofree char *file = g_build_filename(*folder, "case.flx", NULL);
        LibraryItem *item = item_load(*folder, file);
        if (item != NULL)
            g_ptr_array_add(items, item);
    }
    return items;
}

int library_material_section(const LibraryItem *item)
{
    for (int section = 0; section < document_section_count(item->document); section++)
        if (g_str_equal(document_section(item->document, section)->kind, "material"))
            return section;
    return -1;
}

static char *own_materials_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "flexure", "materials", NULL);
}

static void add_materials(GPtrArray *items, const char *folder, bool own)
{
    g_auto(GStrv) files = files_list(folder);
    for (char **file = files; *file != NULL; file++) {
        LibraryItem *item = g_str_has_suffix(*file, ".flx") ? item_load(*file, *file) : NULL;
        if (item != NULL && library_material_section(item) >= 0) {
            item->own = own;
            g_ptr_array_add(items, item);
        } else if (item != NULL) {
            item_free(item);
        }
    }
}

GPtrArray *library_materials(void)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(item_free);
    g_autofree char *own = own_materials_folder();
    g_autofree char *supplied = files_data_folder("materials");
    add_materials(items, own, true);
    add_materials(items, supplied, false);
    return items;
}

bool library_keep_material(const Document *document, int section, GError **error)
{
    const DocumentSection *material = document_section(document, section);
    g_autoptr(Document) kept = document_from_text("[case]\nformat = 1\n");
    g_autofree char *title = syntax_quote(material->name);
    document_set(kept, 0, "title", title);
    const int copy = document_add_section(kept, "material", material->name);
    for (int entry = 0; entry < material->entry_count; entry++)
        if (!g_str_equal(material->entries[entry].key, "regions"))
            document_set(kept, copy, material->entries[entry].key, material->entries[entry].value);

    g_autofree char *folder = own_materials_folder();
    g_autofree char *name = g_uri_escape_string(material->name, " ", TRUE);
    g_autofree char *path = g_strdup_printf("%s/%s.flx", folder, name);
    g_mkdir_with_parents(folder, 0700);
    return document_save(kept, path, error);
}

static bool has_required_keys(const LibraryItem *item, const KeyGroup *group)
{
    for (const Key *key = group->keys; key->name != NULL; key++)
        if ((key->flags & KEY_REQUIRED) &&
            document_get(item->document, library_material_section(item), key->name) == NULL)
            return false;
    return true;
}

const KeyGroup *library_material_law(const LibraryItem *item)
{
    g_autoptr(GPtrArray) groups = schema_groups(flexure_schema(), "material");
    for (guint index = 0; index < groups->len; index++) {
        const KeyGroup *group = groups->pdata[index];
        if (group->selector == NULL || group->physics == NULL)
            continue;
        const char *named = document_get(item->document, library_material_section(item), group->selector);
        if (named != NULL ? schema_variant_is_chosen(flexure_schema(), group, named)
                          : has_required_keys(item, group))
            return group;
    }
    return NULL;
}

Medium library_material_medium(const LibraryItem *item)
{
    const KeyGroup *law = library_material_law(item);
    return law != NULL ? schema_find_kind(flexure_schema(), law->physics)->medium : MEDIUM_SOLID;
}
