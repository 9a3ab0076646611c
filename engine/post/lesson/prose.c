#include "post/lesson/prose.h"

#include <string.h>

/* Spans do not nest, so the markup is always well formed. */
static char *markup_of(const char *text)
{
    g_autoptr(GRegex) span = g_regex_new("(_\\{|\\^\\{)([^{}]*)\\}|(\\*\\*)([^*]+)\\*\\*", 0, 0, NULL);
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_autoptr(GMatchInfo) match = NULL;
    GString *markup = g_string_new("");
    int done = 0;

    for (g_regex_match(span, escaped, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start = 0, end = 0;

        g_match_info_fetch_pos(match, 0, &start, &end);

        const char *tag = escaped[start] == '_' ? "sub" : escaped[start] == '^' ? "sup" : "b";
        g_autofree char *inside = g_match_info_fetch(match, escaped[start] == '*' ? 4 : 2);
        g_string_append_printf(markup, "%.*s<%s>%s</%s>", start - done, escaped + done, tag, inside, tag);
        done = end;
    }
    return g_string_free(g_string_append(markup, escaped + done), FALSE);
}

/* Gives the length of the mark that the line starts with. */
static BlockKind kind_of(const char *line, gsize *mark)
{
    static const struct {
        const char *mark;
        BlockKind kind;
    } marks[] = {{"# ", BLOCK_TITLE},
                 {"## ", BLOCK_HEADING},
                 {"- ", BLOCK_ITEM},
                 {"    ", BLOCK_EQUATION},
                 {"\t", BLOCK_EQUATION}};

    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        *mark = strlen(marks[i].mark);
        if (g_str_has_prefix(line, marks[i].mark))
            return marks[i].kind;
    }
    *mark = 0;
    return BLOCK_PARAGRAPH;
}

static bool is_blank(const char *line)
{
    return line[strspn(line, " \t\r")] == '\0';
}

static void block_clear(gpointer block)
{
    g_free(((Block *)block)->markup);
}

GArray *prose_parse(char **lines)
{
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));

    g_array_set_clear_func(blocks, block_clear);
    for (char **line = lines; *line; line++) {
        gsize mark = 0;
        const BlockKind kind = kind_of(*line, &mark);

        if (is_blank(*line))
            continue;

        g_autoptr(GString) text = g_string_new(g_strstrip(*line + mark));
        while ((kind == BLOCK_PARAGRAPH || kind == BLOCK_ITEM) && line[1] && !is_blank(line[1]) &&
               kind_of(line[1], &mark) == BLOCK_PARAGRAPH)
            g_string_append_printf(text, " %s", g_strstrip(*++line));
        g_array_append_vals(blocks, &(Block){kind, markup_of(text->str)}, 1);
    }
    return blocks;
}
