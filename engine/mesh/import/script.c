#include "mesh/import/script.h"

#include "mesh/core/limits.h"
#include "mesh/import/scanner.h"

/* The files to look at: each is listed once, and the list grows as they are read. */
typedef struct {
    Script *script;
    GPtrArray *files;
    GHashTable *included; /* those that are scripts */
    const char *folder;   /* of the file in hand */
} Inspection;

static void add_file(Inspection *inspection, const char *name, bool is_script)
{
    g_autofree char *path =
        g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(inspection->folder, name, NULL);

    if (inspection->files->len >= LIMIT_INCLUDED_FILES) {
        inspection->script->computes_inputs = true;
        return;
    }
    if (is_script)
        g_hash_table_add(inspection->included, g_strdup(path));
    if (!g_ptr_array_find_with_equal_func(inspection->files, path, g_str_equal, NULL))
        g_ptr_array_add(inspection->files, g_steal_pointer(&path));
}

/* After Include, Merge and the like: a plain name can be followed, a computed one cannot. */
static void read_file_name(Inspection *inspection, Scanner *scanner, const char *command)
{
    const bool includes = g_str_equal(command, "Include");

    if (!scanner_accept(scanner, "(") && !scanner_accept(scanner, "["))
        scanner_accept(scanner, "=");
    if (scanner_peek(scanner) != '"') {
        inspection->script->computes_inputs = true;
        inspection->script->computes_names = true;
        inspection->script->sets_sizes |= includes;
        return;
    }

    const gsize length = strcspn(scanner->at + 1, "\"");
    g_autofree char *name = g_strndup(scanner->at + 1, length);
    g_autofree char *options = g_strconcat(name, ".opt", NULL);
    add_file(inspection, name, includes || g_str_has_suffix(name, ".geo"));
    add_file(inspection, options, true);
}

/* Point(TAG) = {X, Y, Z, SIZE}. Takes a copy of the scanner, after the word. */
static bool point_has_size(Scanner scanner)
{
    const gsize length = strcspn(scanner.at, ";");
    const char *list = memchr(scanner.at, '=', length);
    int depth = 0, commas = 0;

    if (*scanner.at != '(' || !list)
        return false;
    for (; list < scanner.at + length; list++) {
        depth += (strchr("({[", *list) != NULL) - (strchr(")}]", *list) != NULL);
        commas += *list == ',' && depth == 1;
    }
    return commas >= 3;
}

static bool is_one_of(const char *word, const char *const *words)
{
    return g_strv_contains(words, word);
}

static void note_mesh_command(Script *script, Scanner after, const char *word)
{
    static const struct {
        const char *word, *next[2], *name;
        bool changes_model;
    } commands[] = {
        {"Plugin", {"(", "Crack"}, "Plugin(Crack)", true},
        {"Plugin", {"(", "Invisible"}, "Plugin(Invisible)", true},
        {"Coherence", {"Mesh", ";"}, "Coherence Mesh", true},
        {"TransformMesh", {"{", ""}, "TransformMesh", true},
        {"RefineMesh", {";", ""}, "RefineMesh"},
        {"RecombineMesh", {";", ""}, "RecombineMesh"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        Scanner rest = after;

        if (g_str_equal(word, commands[i].word) && scanner_accept(&rest, commands[i].next[0]) &&
            scanner_accept(&rest, commands[i].next[1]))
            *(commands[i].changes_model ? &script->changes_model : &script->changes_cells) = commands[i].name;
    }
}

static void note_word(Inspection *inspection, Scanner *scanner, const char *word, char before)
{
    static const char *const readers[] = {
        "Include",  "Merge", "MergeWithBoundingBox", "ShapeFromFile", "ListFromFile", "FileExists",
        "FileName", NULL};
    static const char *const unknowable[] = {"GetEnv", "Today", "StringToName", "S2N", "Parse", NULL};
    static const char *const counts[] = {"Transfinite", "Layers", NULL};
    static const char *const sizes[] = {"Background", "BoundaryLayer", "RefineMesh", NULL};
    Script *script = inspection->script;
    const char next = scanner_peek(scanner);

    note_mesh_command(script, *scanner, word);
    if (is_one_of(word, readers))
        read_file_name(inspection, scanner, word);
    if (next == '=' && scanner->at[1] != '=' && strchr(";[,", before))
        g_hash_table_add(before == ';' ? script->assigned : script->constants, g_strdup(word));
    script->computes_inputs |= is_one_of(word, unknowable);
    script->computes_names |= is_one_of(word, unknowable) || next == '~';
    script->fixes_counts |= is_one_of(word, counts);
    script->sets_sizes |= script->fixes_counts || is_one_of(word, sizes) ||
                          g_str_has_prefix(word, "MeshSize") || g_str_has_prefix(word, "Characteristic") ||
                          (g_str_equal(word, "Point") && point_has_size(*scanner));
    g_hash_table_add(script->names, g_strdup(word));
}

static void read_script(Inspection *inspection, const char *path, const GString *contents)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_auto(Scanner) scanner = scanner_make(contents);
    char before = ';';

    inspection->folder = folder;
    scanner.comments = true;
    while (!scanner_done(&scanner)) {
        const char *first = scanner.at++;

        if (*first == '"' || *first == '\'') {
            scanner_skip_past(&scanner, (char[]){*first, '\0'});
        } else if (g_ascii_isalpha(*first) || *first == '_') {
            while (g_ascii_isalnum(*scanner.at) || *scanner.at == '_')
                scanner.at++;

            g_autofree char *word = g_strndup(first, scanner.at - first);
            note_word(inspection, &scanner, word, before);
        }
        before = *first;
    }
    inspection->folder = NULL;
}

Script *script_inspect(const char *path, const GString *contents, GChecksum *checksum)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) included = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *options = g_strconcat(path, ".opt", NULL); /* Gmsh runs it after the script */
    Script *script = g_new0(Script, 1);
    Inspection inspection = {script, files, included, ""};

    script->names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    script->assigned = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    script->constants = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    add_file(&inspection, options, true);
    read_script(&inspection, path, contents);
    for (guint i = 0; i < files->len; i++) {
        const char *file = g_ptr_array_index(files, i);
        g_autoptr(GString) text = read_source_file(file, NULL);
        const gint64 length = text ? (gint64)text->len : -1;

        g_checksum_update(checksum, (const guchar *)&length, sizeof length);
        if (text)
            g_checksum_update(checksum, (const guchar *)text->str, length);
        if (text && g_hash_table_contains(included, file))
            read_script(&inspection, file, text);
    }
    return script;
}

void script_free(Script *script)
{
    g_hash_table_unref(script->names);
    g_hash_table_unref(script->assigned);
    g_hash_table_unref(script->constants);
    g_free(script);
}
