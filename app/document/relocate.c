#include "document/relocate.h"

#include "case/lookup.h"
#include "case/syntax.h"
#include "document/files.h"
#include "driver/schema.h"

typedef struct {
    const char *from_folder, *to_folder, *temporary;
    GError *error;
} Move;

static bool have_same_contents(const char *a, const char *b)
{
    g_autoptr(GMappedFile) first = g_mapped_file_new(a, FALSE, NULL);
    g_autoptr(GMappedFile) second = g_mapped_file_new(b, FALSE, NULL);
    if (first == NULL || second == NULL)
        return false;
    g_autoptr(GBytes) first_bytes = g_mapped_file_get_bytes(first);
    g_autoptr(GBytes) second_bytes = g_mapped_file_get_bytes(second);
    return g_bytes_equal(first_bytes, second_bytes);
}

/* Returns the name of the copy: the file's own, or that with a number before it. */
static char *copy_beside(Move *move, const char *path)
{
    g_autofree char *own_name = g_path_get_basename(path);
    for (int number = 1;; number++) {
        g_autofree char *name = number == 1 ? g_strdup(own_name) : g_strdup_printf("%d-%s", number, own_name);
        g_autofree char *target = g_build_filename(move->to_folder, name, NULL);
        if (!g_file_test(target, G_FILE_TEST_EXISTS)) {
            if (move->error == NULL)
                files_copy(path, target, &move->error);
            return g_steal_pointer(&name);
        }
        if (have_same_contents(path, target))
            return g_steal_pointer(&name);
    }
}

static char *moved_reference(Move *move, const char *reference)
{
    g_autofree char *path = g_canonicalize_filename(reference, move->from_folder);
    if (g_str_has_prefix(path, move->temporary) && g_file_test(path, G_FILE_TEST_EXISTS))
        return copy_beside(move, path);
    return files_reference(path, move->to_folder);
}

static gboolean move_table(const GMatchInfo *match, GString *result, gpointer move)
{
    g_autofree char *opening = g_match_info_fetch(match, 1);
    g_autofree char *reference = g_match_info_fetch(match, 2);
    g_autofree char *moved = moved_reference(move, reference);
    g_string_append_printf(result, "%s\"%s\"", opening, moved);
    return FALSE;
}

static char *moved_value(Move *move, const Key *key, const char *value)
{
    if (key != NULL && key->type == KEY_PATH && *value != '\0') {
        g_autofree char *reference = syntax_unquote(value);
        g_autofree char *moved = moved_reference(move, reference);
        return g_str_equal(moved, reference) ? g_strdup(value) : syntax_quote(moved);
    }
    g_autoptr(GRegex) table = g_regex_new("^(table\\s*\\(\\s*)\"([^\"]+)\"", G_REGEX_CASELESS, 0, NULL);
    return g_regex_replace_eval(table, value, -1, 0, 0, move_table, move, NULL);
}

bool document_relocate(Document *document, const char *from_folder, const char *to_folder,
                       const char *temporary, GError **error)
{
    if (g_str_equal(from_folder, to_folder))
        return true;
    Move move = {from_folder, to_folder, temporary, NULL};
    g_autoptr(Document) original = document_copy(document);
    for (int index = 0; index < document_section_count(original); index++) {
        const DocumentSection *section = document_section(original, index);
        for (const DocumentEntry *entry = section->entries; entry < section->entries + section->entry_count;
             entry++) {
            const Key *key = schema_find_key(flexure_schema(), section->kind, entry->key);
            g_autofree char *value = moved_value(&move, key, entry->value);
            if (!g_str_equal(value, entry->value))
                document_set(document, index, entry->key, value);
        }
    }
    if (move.error != NULL)
        g_propagate_error(error, move.error);
    return move.error == NULL;
}
