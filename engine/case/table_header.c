#include "case/table_header.h"

#include "base/text.h"
#include "case/syntax.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* How surely a part of a header is meant as a unit. */
typedef enum {
    MARK_NONE,   /* "force_kN", "force/kN" or "kN" */
    MARK_LIKELY, /* "force (kN)" or "force in kN"; but also "pressure (gauge)" */
    MARK_SURE,   /* "force [kN]", or a row of units below the names */
} Mark;

typedef struct {
    char *text;
    Mark mark;
} Candidate;

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, 0, 0);
}

static void candidate_clear(gpointer candidate)
{
    g_free(((Candidate *)candidate)->text);
}

/* UDUNITS-2 also has units called force, gravity, water, drop, foot and link. Of longer words, only those
 * count that a header would use for nothing else. */
static bool is_plain_word(const char *text)
{
    return matches("^[A-Za-z][a-z]{3,}$|^[A-Z]{4,}$", text) &&
           !matches("(?i)(newton|pascal|met(er|re)|micron|second|minute|hour|day|week|year|kelvin|celsius|"
                    "fahrenheit|inch|inche|feet|watt|degree|radian|pound|percent|lit(er|re)|tonne|gram)s?$|"
                    "^(.?bar.?|milli.*|psi.|kips|tons|tonf|.?secs?|mins|torr|klbf|mils|thou|deg.|knots|kmph|"
                    "scfm)$",
                    text);
}

/* Not the "no unit" of "[-]", the argument of "F(t)", an axis, or the "(min)" of a force. */
static void add_candidate(GArray *candidates, const char *start, const char *end, Mark mark)
{
    g_autofree char *text =
        syntax_trim(start + (g_str_has_prefix(start, "in ") && start + 3 < end ? 3 : 0), end);

    if (g_str_has_suffix(text, "."))
        text[strlen(text) - 1] = '\0';
    if ((mark || !is_plain_word(text)) &&
        !matches(mark == MARK_SURE ? "^[-1xyzXYZ]?$" : "^([-0-9atxyzXYZ]?|ep|max|[xyz][- ]dir.*)$", text))
        g_array_append_vals(candidates, &(Candidate){g_steal_pointer(&text), mark}, 1);
}

/* What stands in brackets, and then each end of the cell that starts a word, the longest first. */
static GArray *find_candidates(const char *cell, Mark whole)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    const char *end = cell + strlen(cell);

    g_array_set_clear_func(candidates, candidate_clear);
    for (const char *at = cell; (at = strpbrk(at, "[({")); at++) {
        const char *close = *at == '(' ? syntax_closing_bracket(at) : strchr(at, *at == '[' ? ']' : '}');

        /* The brackets of "W/(m K)" are part of a unit. */
        if (!close || (*at == '(' && at > cell + 1 && at[-1] == '/' && matches("(W|J|N|kg)/\\(", cell)))
            continue;
        add_candidate(candidates, at + 1, close, *at == '(' && at > cell ? MARK_LIKELY : MARK_SURE);
        end = close[1] ? end : MIN(end, at);
        at = close;
    }
    add_candidate(candidates, cell, end, end == cell + strlen(cell) ? whole : MARK_NONE);
    for (const char *at = cell; at < end; at++)
        if (strchr(" /_,:;=-.", *at) && at[1] != ' ')
            add_candidate(candidates, at + 1, end,
                          g_str_has_prefix(at, " in ") && at + 4 < end ? MARK_LIKELY : MARK_NONE);
    return candidates;
}

static bool is_unit_of(const char *text, Dimension dimension, Unit *unit)
{
    return *text && unit_parse(text, dimension, "", unit, NULL);
}

/* Units that are also words and subscripts: "u_in", "F_min", "T_C". */
static bool is_also_a_word(const char *text)
{
    return matches("^([A-Za-z]|[Ii]n|at|[Mm]in|rad|[Ss]econd|[Pp]oint|[Cc]ycles?|[Rr]od|[Bb]ar)$", text);
}

int header_abscissa_score(const char *cell, Dimension abscissa)
{
    if (abscissa == DIMENSION_NONE)
        return matches("(?i)^(?!.*(stress|spannung)).*(strain|dehnung)|^(ep|eps|epsilon|peeq|ε)(?![a-z])",
                       cell);

    g_autoptr(GArray) candidates = find_candidates(cell, MARK_NONE);
    int score =
        2 *
        matches(
            "^t($|[ /[(,]|_(m?s|sec|min|h)$)|(?i)^((elapsed|total|step|test|run|rel|relative|sim|simulation)"
            "[ _.]*)?(time|timestamp|\\S*zeit|temps|tiempo|tempo|tijd|tid|czas|время|时间|時間)(?![a-z])",
            cell);
    Unit unit;

    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);

        if ((candidate->mark == MARK_SURE || !is_also_a_word(candidate->text) ||
             (g_str_equal(candidate->text, "s") && (candidate->mark == MARK_LIKELY || !cell[1]))) &&
            is_unit_of(candidate->text, DIMENSION_TIME, &unit))
            return score + 1;
    }
    return score;
}

/* The first candidate of a cell that has the dimension. A longer end of the cell that is another unit hides a
 * shorter one: "load kN/mm" is not in mm. `stray` becomes the surest candidate that may be some other unit.
 */
static const Candidate *find_unit(const GArray *candidates, const char *cell, Dimension dimension, Mark least,
                                  Unit *unit, const Candidate **stray)
{
    for (guint i = 0; i < candidates->len; i++) {
        const Candidate *candidate = &g_array_index(candidates, Candidate, i);
        const bool is_whole = g_str_equal(candidate->text, cell);

        if (candidate->mark < least || (*stray && !(*stray)->mark && !g_str_equal((*stray)->text, cell)))
            continue;
        if ((candidate->mark == MARK_SURE || !is_plain_word(candidate->text)) &&
            is_unit_of(candidate->text, dimension, unit))
            return candidate;
        /* As a whole, "F/kN" is a name and its unit, not farads per kilonewton. */
        if ((candidate->mark || (!is_also_a_word(candidate->text) && !(is_whole && strchr(cell, '/')) &&
                                 unit_is_familiar(candidate->text))) &&
            (!*stray || candidate->mark > (*stray)->mark))
            *stray = candidate;
    }
    return NULL;
}

static bool take_unit(const Table *table, const char *cell, const Candidate *found, Unit unit,
                      Dimension dimension, const char *given, HeaderUnit *result, GError **error)
{
    const bool is_si = unit_equal(unit, (Unit){.scale = 1.0});
    const bool unsure = !found->mark && dimension != DIMENSION_TIME && is_also_a_word(found->text) &&
                        !g_str_equal(found->text, "bar");
    Unit own;

    if (is_unit_of(given, dimension, &own) && !unit_equal(own, unit)) {
        if (unsure || (!found->mark && g_str_equal(found->text, "pa")))
            return true;
        return text_refuse(error, _("the table's header gives the unit \"%s\", but the case gives \"%s\""),
                           found->text, given);
    }
    if (unsure && !is_si && !*given && found->text[1])
        return text_refuse(
            error,
            _("%s: \"%s\" in the header \"%s\" may be a unit or a word; put the unit in square "
              "brackets there, or after the table"),
            table->file, found->text, cell);
    if (unsure && !is_si && !*given)
        result->doubt =
            g_strdup_printf(_("%s: \"%s\" in the header \"%s\" is read as the unit; to be sure, put "
                              "the unit in square brackets there, or after the table"),
                            table->file, found->text, cell);
    result->named = true;
    result->unit = unit;
    return true;
}

/* With a unit in the case, the column may be a load factor, whatever it was measured in. */
static bool report_stray(const Table *table, const char *cell, const Candidate *stray, Dimension dimension,
                         const char *given, HeaderUnit *result, GError **error)
{
    const bool familiar = unit_is_familiar(stray->text) &&
                          (stray->mark == MARK_SURE ||
                           !(is_plain_word(stray->text) || matches("^(min|rod|bar|[b-z])$", stray->text)));
    g_autoptr(GError) reason = NULL;
    Unit unit;

    unit_parse(stray->text, dimension, stray->text, &unit, &reason);
    if (!*given && reason && (stray->mark == MARK_SURE || (stray->mark && familiar)))
        return text_refuse(error, _("%s: in the header \"%s\", %s"), table->file, cell, reason->message);
    if (familiar || !*given)
        result->doubt =
            g_strdup_printf(_("%s: \"%s\" in the header \"%s\" is not used as a unit, and the column "
                              "is read as %s in %s; give its unit in square brackets"),
                            table->file, stray->text, cell, dimension_name(dimension),
                            *given                          ? given
                            : *dimension_si_unit(dimension) ? dimension_si_unit(dimension)
                                                            : "1");
    return true;
}

/* A unit in a title belongs to no column. After a number it is that of a quantity, as in "50 kN load cell".
 */
static char *find_loose_unit(const char *title, Dimension dimension)
{
    g_autofree char *plain = text_plain(title);
    g_auto(GStrv) words = g_regex_split_simple("([][ (){},;:=|\"_]+)", plain, 0, 0);

    for (guint i = 0, count = g_strv_length(words); i < count; i += 2) {
        const bool marked = i >= 2 && (strpbrk(words[i - 1], "[(:=") || g_str_equal(words[i - 2], "in"));
        const char *slash = strchr(words[i], '/');
        const char *forms[] = {words[i], slash ? slash + 1 : ""};
        Unit unit;

        if (i >= 2 && text_number_length(words[i - 2]) > 0)
            continue;
        for (gsize k = 0; k < G_N_ELEMENTS(forms); k++)
            if ((marked || !is_also_a_word(forms[k])) && !is_plain_word(forms[k]) &&
                !text_number_length(words[i]) &&
                (marked || dimension != DIMENSION_TIME || strlen(forms[k]) <= 2) &&
                is_unit_of(forms[k], dimension, &unit) && !unit_equal(unit, (Unit){.scale = 1.0}))
                return g_strdup(forms[k]);
    }
    return NULL;
}

static void check_titles(const Table *table, Dimension dimension, HeaderUnit *result)
{
    for (GStrv title = table->titles; *title && !result->doubt; title++) {
        g_autofree char *unit = find_loose_unit(*title, dimension);
        g_autofree char *shown = text_excerpt(*title);

        if (unit)
            result->doubt =
                g_strdup_printf(_("%s: \"%s\" in \"%s\" belongs to no column, so it is not used as a "
                                  "unit; name the columns as in \"time [s], force [kN]\""),
                                table->file, unit, shown);
    }
}

bool table_header_unit(const Table *table, int column, Dimension dimension, const char *given,
                       HeaderUnit *result, GError **error)
{
    *result = (HeaderUnit){.unit.scale = 1.0};
    if (!table->file)
        return true;

    GStrv cells = table->headers[column];
    for (int row = 0; cells[row]; row++) {
        Unit unit;
        const bool holds_units = cells[row + 1] &&
                                 is_unit_of(table->headers[0][row], DIMENSION_TIME, &unit) &&
                                 strlen(table->headers[0][row]) <= 3;
        g_autoptr(GArray) candidates = find_candidates(cells[row], holds_units ? MARK_SURE : MARK_NONE);
        const Candidate *stray = NULL;
        /* Higher up there may be titles, unless the rows below hold only units or rules. */
        const Mark least = row == 0 || holds_units || !matches("\\pL", cells[0]) ? MARK_NONE : MARK_LIKELY;
        const Candidate *found = find_unit(candidates, cells[row], dimension, least, &unit, &stray);

        if (row == 0 && matches("(^|[ [(])[x*] ?(10\\^|1e|1000)", cells[row]))
            return text_refuse(error,
                               _("%s: the factor in the header \"%s\" may multiply or divide; put it in "
                                 "the unit, as in \"[1e3 N]\""),
                               table->file, cells[row]);
        if (found) {
            g_clear_pointer(&result->doubt, g_free);
            return take_unit(table, cells[row], found, unit, dimension, given, result, error);
        }
        if (stray && !result->doubt && (row == 0 || stray->mark == MARK_SURE) &&
            !report_stray(table, cells[row], stray, dimension, given, result, error))
            return false;
    }
    if (!*given)
        check_titles(table, dimension, result);
    return true;
}

enum {
    AXIS_NONE = -1,
    AXIS_RADIAL = 3,
};

/* "Fx", "force_x", "ForceX", "X force", "load (x)", Abaqus's "U1", or "u", "v" and "w". */
static int axis_of(GStrv cells)
{
    static const char *const letters[] = {"xX", "yY", "zZ", "rR"};
    static const char *const others[] = {"^(U|RF|CF|[FVfuv])_?1\\b|^u( ?[[(].*)?$|^[Hh]orizontal",
                                         "^(U|RF|CF|[FVfuv])_?2\\b|^v( ?[[(].*)?$",
                                         "^(U|RF|CF|[FVfuv])_?3\\b|^w( ?[[(].*)?$", "^[Rr]adial"};

    for (; cells && *cells; cells++) {
        for (int axis = 0; axis <= AXIS_RADIAL; axis++) {
            g_autofree char *pattern = g_strdup_printf("(^|[^A-Za-z°]|^[A-Za-z]|^RF|(?i:force|load|disp|vel|"
                                                       "velocity))[%s](?![A-Za-z])|[a-z]%c(?![A-Za-z])|%s",
                                                       letters[axis], letters[axis][1], others[axis]);

            if (matches(pattern, *cells))
                return axis;
        }
    }
    return AXIS_NONE;
}

bool table_header_axes(const Table *table, int axes[TABLE_MAX_COLUMNS], GError **error)
{
    bool all_named = true, in_order = true, radial = false;
    guint taken = 0;

    for (int column = 1; column < table->columns; column++) {
        axes[column] = axis_of(table->headers[column]);
        radial |= axes[column] == AXIS_RADIAL;
    }
    for (int column = 1; column < table->columns; column++) {
        /* In an axisymmetric model, r and z are x and y. */
        if (radial && axes[column] >= 2)
            axes[column] = axes[column] == AXIS_RADIAL ? 0 : 1;
        all_named &= axes[column] != AXIS_NONE;
        if (axes[column] == AXIS_NONE)
            axes[column] = column - 1;
        in_order &= axes[column] == column - 1;
        taken |= 1U << axes[column];
    }
    if (in_order || (all_named && __builtin_popcount(taken) == table->columns - 1))
        return true;
    return text_refuse(error,
                       _("%s: the header does not tell which column is which component; name them as in "
                         "\"time, Fx, Fy, Fz\", and leave other columns out"),
                       table->file);
}
