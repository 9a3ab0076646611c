#include "document/edits.h"

Document *edits_document(FlexureProject *project)
{
    return flexure_project_document(project);
}

int edits_index(FlexureProject *project, Address address)
{
    return document_find_section(edits_document(project), address.kind, address.name);
}

const Section *edits_section(FlexureProject *project, Address address)
{
    return case_find(flexure_project_case(project), address.kind, address.name);
}

const char *edits_get(FlexureProject *project, Address address, const char *key)
{
    return document_get(edits_document(project), edits_index(project, address), key);
}

void edits_put(FlexureProject *project, Address address, const char *key, const char *value)
{
    Document *document = edits_document(project);
    const int index = edits_index(project, address);
    if (value != NULL)
        document_set(document,
                     index >= 0 ? index : document_add_section(document, address.kind, address.name), key,
                     value);
    else if (index >= 0)
        document_remove(document, index, key);
}

void edits_set(FlexureProject *project, Address address, const char *key, const char *value)
{
    g_autofree char *tag = g_strjoin(" ", address.kind, address.name, key, NULL);
    edits_put(project, address, key, value);
    flexure_project_commit(project, tag);
}

const Problem *edits_problem(FlexureProject *project, Address address, const char *key)
{
    const Problems *problems = flexure_project_problems(project);
    const Problem *found = NULL;
    for (int index = problems_count(problems) - 1; index >= 0; index--) {
        const Problem *problem = problems_nth(problems, index);
        if (g_strcmp0(problem->kind, address.kind) == 0 && g_str_equal(problem->name, address.name) &&
            g_strcmp0(problem->key, key) == 0 && (found == NULL || problem->severity == PROBLEM_ERROR))
            found = problem;
    }
    return found;
}

double edits_end_time(FlexureProject *project)
{
    const double end = section_number(case_section_or_defaults(flexure_project_case(project), "time"), "end");
    return end > 0 ? end : 1;
}

char *sentence_of(const char *text)
{
    if (*text == '\0')
        return g_strdup(text);
    GString *sentence = g_string_new(g_utf8_next_char(text));
    g_string_prepend_unichar(sentence, g_unichar_totitle(g_utf8_get_char(text)));
    return g_string_free(sentence, FALSE);
}
