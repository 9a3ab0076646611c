#include "base/units.h"

#include "base/error.h"
#include "base/text.h"
#include "base/unit_spelling.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>
#include <string.h>
#include <udunits2.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ut_unit, ut_free)

/* UDUNITS-2 keeps global state, and misreads numbers outside the C locale: all use of it is between
 * enter_library() and leave_library(). */
static struct {
    GMutex lock;
    locale_t c_locale, user_locale;
    ut_system *system;
    ut_unit *si_units[DIMENSION_COUNT];
} library;

static void leave_library(void)
{
    uselocale(library.user_locale);
    g_mutex_unlock(&library.lock);
}

static bool enter_library(GError **error)
{
    g_mutex_lock(&library.lock);
    if (!library.c_locale)
        library.c_locale = newlocale(LC_ALL_MASK, "C", NULL);
    library.user_locale = uselocale(library.c_locale);
    if (library.system)
        return true;

    ut_set_error_message_handler(ut_ignore);
    library.system = ut_read_xml(NULL);
    if (!library.system) {
        leave_library();
        g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_FAILED,
                    _("the UDUNITS-2 unit database cannot be read"));
        return false;
    }
    for (Dimension dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        library.si_units[dimension] = ut_parse(library.system, dimension_si_unit(dimension), UT_ASCII);
    return true;
}

static bool is_listed(const char *word)
{
    g_autoptr(ut_unit) by_symbol = ut_get_unit_by_symbol(library.system, word);
    g_autoptr(ut_unit) by_name = ut_get_unit_by_name(library.system, word);
    return by_symbol || by_name;
}

/* UDUNITS-2 puts any prefixes before any unit, and so takes "mph" for a milliphot and "fpm" for a length. */
static bool is_known(const char *word)
{
    g_autofree char *bracketed = g_strdup_printf("(%s)", word);
    g_autoptr(ut_unit) unit = ut_parse(library.system, bracketed, UT_ASCII);
    return unit && (is_listed(word) || unit_has_usual_prefix(word));
}

static double convert(ut_unit *from, ut_unit *to, double number)
{
    cv_converter *converter = ut_get_converter(from, to);
    const double result = converter ? cv_convert_double(converter, number) : NAN;
    cv_free(converter);
    return result;
}

/* UDUNITS-2 calls m and 1/m convertible, and an angle dimensionless; so look at what is left of the ratio. */
static bool measure(ut_unit *typed, Dimension dimension, Unit *unit)
{
    g_autoptr(ut_unit) ratio = ut_divide(typed, library.si_units[dimension]);
    char definition[128] = "";
    if (!ratio || !ut_is_dimensionless(ratio) ||
        ut_format(ratio, definition, sizeof definition - 1, UT_ASCII | UT_DEFINITION) < 0 ||
        strstr(definition, "rad") || strstr(definition, "re "))
        return false;

    unit->scale = convert(ratio, library.si_units[DIMENSION_NONE], 1.0);
    unit->offset =
        dimension == DIMENSION_TEMPERATURE ? convert(typed, library.si_units[dimension], 0.0) : 0.0;
    return isnormal(unit->scale) && isfinite(unit->offset);
}

/* The first reading that has one of the dimensions from `first` to `last`; DIMENSION_COUNT if none has. */
static Dimension match(GStrv readings, Dimension first, Dimension last, Unit *unit)
{
    for (; *readings; readings++) {
        g_autoptr(ut_unit) typed = ut_parse(library.system, *readings, UT_ASCII);
        for (Dimension dimension = first; typed && dimension <= last; dimension++)
            if (measure(typed, dimension, unit))
                return dimension;
    }
    return DIMENSION_COUNT;
}

/* A definition in base units is such as "0.001 m-1.kg.s-2", or "K @ 273.15". */
static bool define(const char *reading, double *scale, Powers *powers)
{
    g_autoptr(ut_unit) typed = ut_parse(library.system, reading, UT_ASCII);
    char definition[128] = "";
    if (!typed || ut_format(typed, definition, sizeof definition - 1, UT_ASCII | UT_DEFINITION) < 0 ||
        strchr(definition, '('))
        return false;

    const gsize digits = text_number_length(definition);
    g_auto(GStrv) factors = g_strsplit_set(definition + digits, " .", -1);
    *scale = digits ? g_ascii_strtod(definition, NULL) : 1.0;
    *powers = (Powers){0};
    for (GStrv factor = factors; *factor && **factor != '@'; factor++) {
        const gsize letters = strspn(*factor, G_CSET_a_2_z G_CSET_A_2_Z);
        g_autofree char *symbol = g_strndup(*factor, letters);
        BaseUnit base = 0;

        while (base < BASE_COUNT && !g_str_equal(symbol, base_unit_symbol(base)))
            base++;
        if (base < BASE_COUNT)
            powers->of[base] = (*factor)[letters] ? g_ascii_strtod(*factor + letters, NULL) : 1.0;
        else if (letters > 0)
            return false;
    }
    return isnormal(*scale);
}

static bool refuse_with_advice(const char *text, GError **error)
{
    g_autofree char *typed = text_excerpt(text);
    return text_refuse(error, "\"%s\": %s", typed, unit_advice(text));
}

bool unit_parse(const char *text, Dimension dimension, const char *quoted, Unit *unit, GError **error)
{
    *unit = (Unit){.scale = 1.0};
    if (!*text || g_str_equal(text, dimension_si_unit(dimension)))
        return true;
    if (!enter_library(error))
        return false;

    g_auto(GStrv) readings = unit_readings(text, is_known);
    Dimension found = match(readings, dimension, dimension, unit);
    if (found != dimension)
        found = match(readings, 0, DIMENSION_COUNT - 1, unit);
    leave_library();
    if (found == dimension)
        return true;

    if (unit_advice(text))
        return refuse_with_advice(text, error);

    g_autofree char *value = text_excerpt(quoted);
    g_autofree char *typed = text_excerpt(text);
    const char *expected = dimension_name(dimension), *example = dimension_example(dimension);
    if (found != DIMENSION_COUNT)
        return text_refuse(error, _("\"%s\" is %s; %s such as \"%s\" is expected"), value,
                           dimension_name(found), expected, example);
    if (*readings)
        return text_refuse(error, _("\"%s\" has the wrong unit; %s such as \"%s\" is expected"), value,
                           expected, example);
    return text_refuse(error, _("\"%s\" is not a known unit; %s such as \"%s\" is expected"), typed, expected,
                       example);
}

/* Whether the readings that have a familiar dimension differ in size, as those of "lb" and "ms^-1" do. */
static bool is_ambiguous(GStrv readings, Unit first)
{
    for (; *readings; readings++) {
        Unit other;
        if (match(readings, 0, DIMENSION_COUNT - 1, &other) != DIMENSION_COUNT && !unit_equal(first, other))
            return true;
    }
    return false;
}

bool unit_equal(Unit a, Unit b)
{
    return fabs(a.scale - b.scale) <= 1e-12 * a.scale && fabs(a.offset - b.offset) <= 1e-9;
}

/* A reading of a familiar dimension goes before the most literal one. */
static bool measure_any(GStrv readings, Unit *unit, Powers *powers)
{
    const Dimension found = match(readings, 0, DIMENSION_COUNT - 1, unit);
    double scale = 1.0;

    *powers = (Powers){0};
    if (found != DIMENSION_COUNT)
        return found == DIMENSION_NONE || define(dimension_si_unit(found), &scale, powers);
    *unit = (Unit){.scale = 1.0};
    return *readings && define(*readings, &unit->scale, powers);
}

bool unit_powers(const char *text, Powers *powers)
{
    *powers = (Powers){0};
    if (!*text)
        return true;
    if (!enter_library(NULL))
        return false;

    Unit unit;
    g_auto(GStrv) readings = unit_readings(text, is_known);
    const bool known = measure_any(readings, &unit, powers);
    leave_library();
    return known;
}

bool unit_is_familiar(const char *text)
{
    if (!enter_library(NULL))
        return false;

    Unit unit;
    g_auto(GStrv) readings = unit_readings(text, is_known);
    const bool familiar = match(readings, 0, DIMENSION_COUNT - 1, &unit) != DIMENSION_COUNT;
    leave_library();
    return familiar || unit_advice(text);
}

bool unit_parse_any(const char *text, Unit *unit, GError **error)
{
    *unit = (Unit){.scale = 1.0};
    if (!*text)
        return true;
    if (!enter_library(error))
        return false;

    Powers powers;
    g_auto(GStrv) readings = unit_readings(text, is_known);
    const bool known = measure_any(readings, unit, &powers);
    const bool ambiguous = known && is_ambiguous(readings, *unit);
    leave_library();

    g_autofree char *typed = text_excerpt(text);
    if (ambiguous)
        return text_refuse(error,
                           _("\"%s\" can mean more than one unit here; write it out, as in \"lbf\", \"lbm\", "
                             "\"gram\" or \"m/s\""),
                           typed);
    if (!known && unit_advice(text))
        return refuse_with_advice(text, error);
    return known || text_refuse(error, _("\"%s\" is not a known unit"), typed);
}
