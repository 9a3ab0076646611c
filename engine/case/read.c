/* From a document and the overrides to the sections of a case, with their values still as typed. */
#include "case/case_private.h"

#include "base/nearest.h"
#include "base/text.h"
#include "case/document_private.h"
#include "case/lookup.h"
#include "case/syntax.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
    MAX_SECTIONS = 2000,
    MAX_KEYS = 1000, /* in one section */
};

static void report_unknown_kind(const Schema *schema, SourceLocation place, Problems *problems)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (int i = 0; i < schema_kind_count(schema); i++)
        g_strv_builder_add(builder, schema_kind(schema, i)->name);

    g_auto(GStrv) known = g_strv_builder_end(builder);
    g_autofree char *message = nearest_message(_("section"), place.kind, (const char *const *)known);
    problems_add(problems, PROBLEM_ERROR, place, "%s", message);
}

/* The kind of the section whose header is at `place`, or NULL if the header has an error. */
static const SectionKind *check_header(const Schema *schema, SourceLocation place, Problems *problems)
{
    const SectionKind *kind = schema_find_kind(schema, place.kind);
    if (!kind)
        report_unknown_kind(schema, place, problems);
    else if (kind->named && !*place.name)
        problems_add(problems, PROBLEM_ERROR, place, _("needs a name, as in [%s NAME]"), kind->name);
    else if (!kind->named && *place.name)
        problems_add(problems, PROBLEM_ERROR, place, _("takes no name; write [%s]"), kind->name);
    else
        return kind;
    return NULL;
}

static void read_section(Case *self, const DocumentSection *typed, Problems *problems)
{
    SourceLocation place = {
        .path = self->path, .line = typed->line, .kind = typed->kind, .name = typed->name};
    const SectionKind *kind = check_header(self->schema, place, problems);
    if (!kind)
        return;

    const Section *twin = case_find(self, kind->name, typed->name);
    if (twin) {
        problems_add(problems, PROBLEM_ERROR, place, _("this section is already on line %d"), twin->line);
        return;
    }

    Section *section = case_add_section(self, kind, typed->name, typed->line);
    if (typed->entry_count > MAX_KEYS)
        problems_add(problems, PROBLEM_ERROR, place, _("has more than the limit of %d keys"), MAX_KEYS);
    for (int i = 0; i < MIN(typed->entry_count, MAX_KEYS); i++) {
        const DocumentEntry *entry = &typed->entries[i];
        const Setting *earlier = section_find_setting(section, entry->key);
        place.line = entry->line;
        place.key = entry->key;
        if (earlier)
            problems_add(problems, PROBLEM_ERROR, place, _("is already given on line %d"), earlier->line);
        else
            section_add_setting(section, entry->key, entry->value, entry->line);
    }
}

/* An empty value takes the key away. */
static void override_key(Section *section, const char *key, const char *value, Problems *problems)
{
    Setting *setting = section_find_setting(section, key);
    if (setting && !*value) {
        g_ptr_array_remove(section->settings, setting);
    } else if (setting) {
        g_free(setting->typed);
        setting->typed = g_strdup(value);
        setting->line = 0;
    } else if (*value || !schema_find_key(section->owner->schema, section->kind->name, key)) {
        section_add_setting(section, key, value, 0);
        if (g_str_equal(section->kind->name, "parameters") && section->line > 0)
            problems_warning(problems, section, key, _("the file has no such parameter, so it is added"));
    }
}

/* The left side of "SECTION.KEY=VALUE" is read as a header and a key of the file would be. */
static void apply_override(Case *self, const char *override, Problems *problems)
{
    SourceLocation place = {.path = self->path, .overridden = true};
    g_autofree char *text = g_strdelimit(g_utf8_make_valid(override, -1), "\r\n", ' ');
    const char *equals = syntax_find(text, '=');
    const char *dot = *equals ? g_strrstr_len(text, equals - text, ".") : NULL;
    g_autofree char *header = g_strdup_printf("[%.*s]", dot ? (int)(dot - text) : 0, text);
    g_autoptr(Document) document = document_from_text(header);

    if (!dot || document_section_count(document) != 1) {
        g_autofree char *shown = text_excerpt(text);
        problems_add(problems, PROBLEM_ERROR, place,
                     _("\"%s\" is not of the form SECTION.KEY=VALUE, such as \"mesh.size=2 mm\""), shown);
        return;
    }
    place.kind = document_section(document, 0)->kind;
    place.name = document_section(document, 0)->name;
    const SectionKind *kind = check_header(self->schema, place, problems);
    if (!kind)
        return;

    g_autofree char *typed_key = syntax_trim(dot + 1, equals);
    g_autofree char *key = document_key_spelling(kind->name, typed_key);
    g_autofree char *value = syntax_trim(equals + 1, equals + strlen(equals));
    Section *section = (Section *)case_find(self, kind->name, place.name);
    override_key(section ? section : case_add_section(self, kind, place.name, 0), key, value, problems);
}

/* A newer format may mean anything, so nothing else is said about such a file. */
static bool check_format(const Case *self, const Document *document, Problems *problems)
{
    const DocumentEntry *entry =
        document_find_entry(document, document_find_section(document, "case", NULL), "format");
    if (!entry || text_number_length(entry->value) == 0 || g_ascii_strtod(entry->value, NULL) <= CASE_FORMAT)
        return true;

    g_autofree char *shown = text_excerpt(entry->value);
    problems_add(problems, PROBLEM_ERROR,
                 (SourceLocation){self->path, entry->line, .kind = "case", .key = "format"},
                 _("format %s needs a newer Flexure; this one reads up to format %d"), shown, CASE_FORMAT);
    return false;
}

static bool check_size(const Case *self, const Document *document, Problems *problems)
{
    if (document_section_count(document) <= MAX_SECTIONS)
        return true;
    problems_case_error(problems, self, _("has more than the limit of %d sections"), MAX_SECTIONS);
    return false;
}

static Case *read_case(const Schema *schema, const Document *document, const char *path,
                       const char *const *overrides, Problems *problems)
{
    Case *self = case_new(schema, path);
    if (!check_format(self, document, problems) || !check_size(self, document, problems)) {
        g_autoptr(Problems) ignored = problems_new();
        case_validate(self, ignored);
        return self;
    }

    for (int i = 0; i < document_fault_count(document); i++) {
        const DocumentFault *fault = document_fault(document, i);
        problems_add(problems, PROBLEM_ERROR, (SourceLocation){path, fault->line}, "%s", fault->message);
    }
    for (int i = 0; i < document_section_count(document) && !problems_are_full(problems); i++)
        read_section(self, document_section(document, i), problems);
    self->overrides = g_strdupv((GStrv)overrides);
    for (; overrides && *overrides; overrides++)
        apply_override(self, *overrides, problems);
    case_read_parameters(self, problems);
    case_validate(self, problems);
    return self;
}

Case *case_from_document(const Schema *schema, const Document *document, const char *path, Problems *problems)
{
    return read_case(schema, document, path, NULL, problems);
}

Case *case_load(const Schema *schema, const char *path, const char *const *overrides, Problems *problems)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Document) document = document_read(path, &error);
    if (!document) {
        problems_add(problems, PROBLEM_ERROR, (SourceLocation){.path = path}, "%s", error->message);
        return NULL;
    }

    g_autoptr(Case) self = read_case(schema, document, path, overrides, problems);
    return problems_error_count(problems) == 0 ? g_steal_pointer(&self) : NULL;
}
