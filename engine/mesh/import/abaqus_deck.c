#include "mesh/import/abaqus_deck.h"

#include "base/text.h"
#include "mesh/core/limits.h"

#include <glib/gi18n-lib.h>

typedef struct {
    Deck *deck;
    const char *folder;
    Scanner open[LIMIT_NESTING]; /* the file in hand, below it those that include it */
    const char *names[LIMIT_NESTING];
    int depth;
    gsize bytes;
} Loader;

static void card_free(gpointer data)
{
    Card *card = data;

    g_free(card->keyword);
    g_hash_table_unref(card->parameters);
    g_free(card->file);
    g_free(card);
}

static void text_free(gpointer text)
{
    g_string_free(text, TRUE);
}

void deck_free(Deck *deck)
{
    g_ptr_array_unref(deck->cards);
    g_ptr_array_unref(deck->texts);
    g_free(deck);
}

const char *card_parameter(const Card *card, const char *name)
{
    return g_hash_table_lookup(card->parameters, name);
}

/* Passes comments. False at a keyword or the end. */
static bool at_data(Scanner *scanner)
{
    while (scanner_accept(scanner, "**"))
        scanner_skip_line(scanner);
    return !scanner_done(scanner) && *scanner->at != '*';
}

static char *unquoted(char *text)
{
    const gsize length = strlen(g_strstrip(text));

    if (length >= 2 && text[0] == '"' && text[length - 1] == '"') {
        memmove(text, text + 1, length - 2);
        text[length - 2] = '\0';
    }
    return text;
}

/* A comma between double quotes is part of a name. */
static GStrv split_at_commas(const char *line)
{
    GPtrArray *fields = g_ptr_array_new();
    const char *start = line;
    bool quoted = false;

    for (const char *at = line; *at; at++) {
        quoted = *at == '"' ? !quoted && strchr(at + 1, '"') : quoted;
        if (*at == ',' && !quoted) {
            g_ptr_array_add(fields, g_strndup(start, at - start));
            start = at + 1;
        }
    }
    g_ptr_array_add(fields, g_strdup(start));
    g_ptr_array_add(fields, NULL);
    return (GStrv)g_ptr_array_free(fields, FALSE);
}

GStrv card_fields(Scanner *data)
{
    if (!at_data(data))
        return NULL;

    g_autofree char *line = scanner_line(data);
    if (data->at[-1] == '\n')
        data->at--; /* so that a fault names this line */
    if (g_str_has_suffix(line, ","))
        line[strlen(line) - 1] = '\0';

    GStrv fields = split_at_commas(line);
    for (char **field = fields; *field; field++)
        unquoted(*field);
    return fields;
}

gint64 field_integer(Scanner *data, const char *field)
{
    char *after = NULL;
    const gint64 value = g_ascii_strtoll(field, &after, 10);

    if (!*after && value >= 0 && value <= G_MAXINT)
        return value;
    scanner_fail(data, _("%s is expected"), _("a whole number"));
    return 0;
}

double field_real(Scanner *data, const char *field)
{
    g_autofree char *modern = g_strdelimit(g_strdup(field), "Dd", 'e'); /* Fortran's 1.0D3 */
    char *after = NULL;
    const double value = g_ascii_strtod(modern, &after);

    if (*after)
        scanner_fail(data, _("%s is expected"), _("a number"));
    return value;
}

static char *plain_name(const char *text, gsize length)
{
    GString *name = g_string_new(NULL);

    for (gsize i = 0; i < length; i++)
        if (!g_ascii_isspace(text[i]))
            g_string_append_c(name, g_ascii_tolower(text[i]));
    return g_string_free(name, FALSE);
}

/* A keyword line that ends in a comma goes on, unless data follows. */
static char *read_keyword_line(Scanner *scanner)
{
    GString *text = g_string_new(NULL);

    do {
        g_autofree char *line = scanner_line(scanner);

        g_string_append(text, line);
    } while (text->len > 0 && text->str[text->len - 1] == ',' && g_ascii_isalpha(scanner_peek(scanner)) &&
             scanner->at[strcspn(scanner->at, "=\n")] == '=');
    return g_string_free(text, FALSE);
}

static Card *read_card(Scanner *scanner, const char *file)
{
    g_autofree char *line = read_keyword_line(scanner);
    g_auto(GStrv) parts = split_at_commas(line);
    Card *card = g_new(Card, 1);

    *card = (Card){plain_name(parts[0] + 1, strlen(parts[0] + 1)),
                   g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free), g_strdup(file), *scanner};
    for (char **part = parts + 1; *part; part++) {
        const gsize length = strcspn(*part, "=");

        g_hash_table_insert(card->parameters, plain_name(*part, length),
                            unquoted(g_strdup(*part + length + ((*part)[length] == '='))));
    }
    return card;
}

static void repeat_last_card(const Loader *loader)
{
    const GPtrArray *cards = loader->deck->cards;
    const Card *last = cards->len ? g_ptr_array_index(cards, cards->len - 1) : NULL;

    if (last) {
        const Card card = {g_strdup(last->keyword), g_hash_table_ref(last->parameters),
                           g_strdup(loader->names[loader->depth]), loader->open[loader->depth]};

        g_ptr_array_add(loader->deck->cards, g_memdup2(&card, sizeof card));
    }
}

static bool open_input(Loader *loader, const char *name, GError **error)
{
    g_autofree char *forward = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *path = g_canonicalize_filename(forward, loader->folder);

    if (loader->depth + 1 == LIMIT_NESTING || loader->deck->texts->len == LIMIT_INCLUDED_FILES ||
        loader->bytes > limit_file_size())
        return text_refuse(error, _("too many files are included; does \"%s\" include itself?"), name);

    GString *text = read_source_file(path, error);
    if (!text)
        return false;
    g_ptr_array_add(loader->deck->texts, text);
    loader->bytes += text->len;
    loader->depth++;
    loader->open[loader->depth] = scanner_make(text);
    loader->names[loader->depth] = name;
    return true;
}

/* The files of other cards hold amplitudes, initial values and the like, and may be absent. */
static const char *mesh_input(const Card *card)
{
    static const char *const keywords[] = {"include", "node", "element", "nset", "elset", "surface", NULL};

    return g_strv_contains(keywords, card->keyword) ? card_parameter(card, "input") : NULL;
}

static bool load_cards(Loader *loader, GError **error)
{
    g_autoptr(GPtrArray) includes = g_ptr_array_new_with_free_func(card_free);
    bool in_steps = false; /* what follows the first step is loads and output, whose files may be absent */

    while (loader->depth >= 0 && !in_steps) {
        Scanner *scanner = &loader->open[loader->depth];

        if (at_data(scanner)) {
            repeat_last_card(loader);
        } else if (scanner_done(scanner)) {
            loader->depth--;
            continue;
        } else {
            Card *card = read_card(scanner, loader->names[loader->depth]);
            const char *input = mesh_input(card);

            in_steps = g_str_equal(card->keyword, "step");
            g_ptr_array_add(g_str_equal(card->keyword, "include") ? includes : loader->deck->cards, card);
            if (input && !open_input(loader, input, error))
                return false;
            if (input)
                continue;
        }
        while (at_data(scanner))
            scanner_skip_line(scanner);
    }
    return true;
}

Deck *deck_read(const Import *import, GError **error)
{
    g_autofree char *relative = g_path_get_dirname(import->path);
    g_autofree char *folder = g_canonicalize_filename(relative, NULL);
    g_autoptr(Deck) deck = g_new(Deck, 1);
    Loader loader = {deck, folder, {scanner_make(import->contents)}};

    *deck = (Deck){g_ptr_array_new_with_free_func(card_free), g_ptr_array_new_with_free_func(text_free)};
    return load_cards(&loader, error) ? g_steal_pointer(&deck) : NULL;
}
