#include "base/unit_spelling.h"

#include "base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum {
    MAX_LENGTH = 64,
    MAX_FACTORS = 8,
    MAX_MEANINGS = 4,
    MAX_NESTING = 4,
    MAX_READINGS = 256,
    MAX_POWER = 12,
};

/* One word of a unit. Its power is `sign * power` as written, and `loose_sign * power` if a slash divides by
 * all that follows it, as "W/m K" is meant. */
typedef struct {
    char word[MAX_LENGTH + 1];
    int power, sign, loose_sign;
} Factor;

typedef struct {
    const char *at;
    Factor factors[MAX_FACTORS];
    int count;
} Scanner;

/* `first` is empty unless the word is two symbols run together; then the power belongs to `last` alone. */
typedef struct {
    const char *first, *last;
} Meaning;

typedef struct {
    Meaning at[MAX_MEANINGS];
    int count;
} Meanings;

typedef struct {
    const char *typed, *meant;
} Alias;

/* Words that UDUNITS-2 lacks or takes for something else. The gallon is that of the US. */
static const Alias replacements[] = {
    /* clang-format off */
    {"C", "degC"}, {"F", "degF"}, {"R", "degR"}, {"oC", "degC"}, {"oF", "degF"},
    {"deg", "arc_degree"}, {"degree", "arc_degree"}, {"rev", "turn"}, {"revs", "turn"},
    {"cycle", "1"}, {"cycles", "1"}, {"RPM", "rpm"},
    {"hrs", "hour"}, {"mins", "minute"}, {"secs", "s"}, {"thou", "0.001 in"},
    {"lbm", "lb"}, {"oz", "0.0625 lb"}, {"ozm", "0.0625 lb"}, {"ozf", "0.0625 lbf"},
    {"kp", "kgf"}, {"tf", "1000 kgf"}, {"klb", "1000 lbf"}, {"plf", "lbf/ft"}, {"klf", "1000 lbf/ft"},
    {"pa", "Pa"}, {"Msi", "1e6 psi"}, {"psf", "lbf/ft2"}, {"ksf", "1000 lbf/ft2"}, {"pcf", "lb/ft3"},
    {"psig", "psi"}, {"PSIG", "psi"}, {"psid", "psi"}, {"barg", "bar"}, {"kPag", "kPa"}, {"MPag", "MPa"},
    {"mmWC", "9.80665 Pa"}, {"cmWC", "98.0665 Pa"}, {"mWC", "9806.65 Pa"}, {"inWC", "249.08891 Pa"},
    {"ftWC", "2989.06692 Pa"},
    {"mph", "mile/h"}, {"MPH", "mile/h"}, {"kph", "km/h"}, {"KPH", "km/h"}, {"kmh", "km/h"}, {"kmph", "km/h"},
    {"mps", "m/s"}, {"fps", "ft/s"}, {"fpm", "ft/min"}, {"ips", "in/s"}, {"ipm", "in/min"},
    {"gal", "231 in3"}, {"gals", "231 in3"}, {"gpm", "231 in3/min"}, {"GPM", "231 in3/min"},
    {"gph", "231 in3/h"}, {"GPH", "231 in3/h"}, {"cfm", "ft3/min"}, {"CFM", "ft3/min"}, {"cfs", "ft3/s"},
    {"lpm", "L/min"}, {"LPM", "L/min"}, {"lps", "L/s"}, {"lph", "L/h"}, {"ccm", "cm3"},
    {"cP", "0.001 Pa.s"}, {"cp", "0.001 Pa.s"}, {"cps", "0.001 Pa.s"}, {"cst", "mm2/s"},
    {"BTU", "Btu"}, {"HP", "hp"}, {"PS", "735.49875 W"}, {"Wh", "W.h"}, {"kWh", "kW.h"},
    /* clang-format on */
};

static const Alias second_meanings[] = {
    {"lb", "lbf"},           {"lbs", "lbf"},        {"oz", "0.0625 lbf"},
    {"ounce", "0.0625 lbf"}, {"g", "9.80665 m/s2"}, {"cps", "Hz"},
};

/* Words that UDUNITS-2 or a reader would give one of several sizes. */
static const struct {
    const char *words, *advice;
} refusals[] = {
    {"ton tons Ton Tons TON tonf mt MT",
     N_("a ton has three sizes; write \"t\" for 1000 kg, \"tf\" for its weight, or \"kip\" or \"lb\"")},
    {"psia PSIA bara kPaa ata",
     N_("pressures are gauge pressures, measured from that of the surroundings; subtract it, and write "
        "\"psi\", \"bar\" or \"kPa\"")},
    {"scfm SCFM slpm SLPM sccm", N_("a flow rate at standard conditions is a mass flow; give the actual "
                                    "volume flow rate, as in \"cfm\" or \"L/min\"")},
    {"gr", N_("this may be a grain or a gram; write the word out")},
    {"a", N_("this may be a year or an are; write the word out")},
    {"e", N_("an exponent follows its number with no blank, as in \"2.1e5\"")},
};

/* Symbols that may come in any letter case. Those whose prefix could be milli or mega are left out. */
static const char *const any_case[] = {"m",    "mm", "cm", "um",  "km",  "s",   "ms",  "min", "h",   "kg",
                                       "N",    "kN", "Pa", "kPa", "GPa", "bar", "psi", "ksi", "K",   "degC",
                                       "degF", "W",  "kW", "J",   "kJ",  "in",  "ft",  "lbf", "rad", NULL};

/* Pairs that are run together, such as "mK" and "kgK". "mm" is never a metre times a metre. */
static const char *const first_halves[] = {"m", "mm", "cm", "kg", "g", "N", "kN", "W", "Pa", "mPa", NULL};
static const Alias last_halves[] = {{"K", "K"},       {"k", "K"}, {"C", "degC"},
                                    {"degC", "degC"}, {"s", "s"}, {"m", "m"}};

static const Alias *find_alias(const Alias *aliases, gsize count, const char *word)
{
    for (gsize i = 0; i < count; i++)
        if (g_str_equal(aliases[i].typed, word))
            return &aliases[i];
    return NULL;
}

static const char *advice_on(const char *word)
{
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
        g_auto(GStrv) words = g_strsplit(refusals[i].words, " ", -1);
        if (g_strv_contains((const char *const *)words, word))
            return _(refusals[i].advice);
    }
    return NULL;
}

bool unit_has_usual_prefix(const char *word)
{
    return g_regex_match_simple(
        "^((da|[fpnumcdhkMGT])(m|g|N|Pa|J|W|L|l|Hz|bar|rad|V|A|mol|P|St|eV|[Oo]hm|S|H|F|T|Wb|[Tt]orr)|"
        "[fpnumk](s|sec|K|C)|[kMG](t|cal|psi|lbf|Btu|yr)|[um]in|"
        "(?i:femto|pico|nano|micro|milli|centi|deci|deka|hecto|kilo|mega|giga|tera)(?!s$)[A-Za-z_]+)$",
        word, 0, 0);
}

static void add_meaning(Meanings *meanings, const char *first, const char *last)
{
    if (last && meanings->count < MAX_MEANINGS)
        meanings->at[meanings->count++] = (Meaning){first, last};
}

static void add_pairs(Meanings *meanings, const char *word)
{
    for (const char *const *first = first_halves; *first; first++) {
        if (!g_str_has_prefix(word, *first))
            continue;
        const Alias *last = find_alias(last_halves, G_N_ELEMENTS(last_halves), word + strlen(*first));
        if (last && !g_str_has_suffix(*first, last->typed))
            add_meaning(meanings, *first, last->meant);
    }
}

static Meanings meanings_of(const char *word, bool alone, bool (*is_known)(const char *word))
{
    Meanings meanings = {0};
    const Alias *alias = find_alias(replacements, G_N_ELEMENTS(replacements), word);
    if (advice_on(word))
        return meanings;
    if (alias)
        add_meaning(&meanings, "", alias->meant);
    else if (g_ascii_isdigit(*word) || is_known(word))
        add_meaning(&meanings, "", word);
    const Alias *second = find_alias(second_meanings, G_N_ELEMENTS(second_meanings), word);
    if (second)
        add_meaning(&meanings, "", second->meant);
    if (alias)
        return meanings;
    for (const char *const *symbol = any_case; *symbol; symbol++)
        if (g_ascii_strcasecmp(word, *symbol) == 0 && !g_str_equal(word, *symbol))
            add_meaning(&meanings, "", *symbol);
    /* Alone, "mpa" is a stress in MPa; in "mpa s" it is more likely a viscosity in mPa s. */
    if (g_ascii_strcasecmp(word, "MPa") == 0 && (alone || *word == 'M'))
        add_meaning(&meanings, "", "MPa");
    add_pairs(&meanings, word);
    return meanings;
}

static bool is_word_character(char character)
{
    return g_ascii_isalpha(character) || character == '_' || character == '%';
}

/* "^2", "^-1", "^(-1)", or digits joined to the word as in "m2" and "K-1". */
static bool scan_power(Scanner *scanner, int *power)
{
    const bool marked = *scanner->at == '^', bracketed = marked && scanner->at[1] == '(';
    const char *start = scanner->at + marked + bracketed;

    *power = 1;
    if (!g_ascii_isdigit(start[*start == '-' || *start == '+']))
        return !marked;

    char *end = NULL;
    const gint64 number = g_ascii_strtoll(start, &end, 10);
    if (number < -MAX_POWER || number > MAX_POWER || (bracketed && *end != ')'))
        return false;
    *power = (int)number;
    scanner->at = end + bracketed;
    return true;
}

/* The only numbers in a unit are a leading 1 or power of ten; "1 000 N" must not read as 1 times 0 N. */
static gsize leading_number_length(const char *text)
{
    if (g_str_has_prefix(text, "10^"))
        return 2;
    const gsize length = text_number_length(text);
    return *text == '1' && ((length == 1 && text[1 + strspn(text + 1, " ")] == '/') ||
                            (length > 1 && g_ascii_tolower(text[1]) == 'e'))
               ? length
               : 0;
}

static bool scan_word(Scanner *scanner)
{
    gsize length = scanner->count == 0 ? leading_number_length(scanner->at) : 0;
    if (length == 0)
        while (is_word_character(scanner->at[length]))
            length++;
    if (length == 0 || scanner->count == MAX_FACTORS)
        return false;

    Factor *factor = &scanner->factors[scanner->count++];
    *factor = (Factor){.sign = 1, .loose_sign = 1};
    g_strlcpy(factor->word, scanner->at, length + 1);
    scanner->at += length;
    return scan_power(scanner, &factor->power);
}

/* Words and bracketed products, joined by blanks, stars, dots, hyphens or slashes. */
static bool scan_product(Scanner *scanner, int depth)
{
    bool after_slash = false;
    do {
        scanner->at += strspn(scanner->at, " ");
        const bool divides = *scanner->at == '/';
        if (divides || (scanner->count > 0 && *scanner->at && strchr("*.-", *scanner->at)))
            scanner->at += 1 + strspn(scanner->at + 1, " ");
        after_slash = after_slash || divides;

        const int first = scanner->count;
        int power = 1;
        if (*scanner->at == '(') {
            scanner->at++;
            if (depth == MAX_NESTING || !scan_product(scanner, depth + 1) || *scanner->at != ')')
                return false;
            scanner->at++;
            if (!scan_power(scanner, &power))
                return false;
        } else if (!scan_word(scanner)) {
            return false;
        }
        for (int i = first; i < scanner->count; i++) {
            scanner->factors[i].sign *= divides ? -power : power;
            scanner->factors[i].loose_sign *= after_slash ? -power : power;
        }
        scanner->at += strspn(scanner->at, " ");
    } while (*scanner->at && *scanner->at != ')');
    return true;
}

static char *normalise(const char *text)
{
    static const Alias phrases[] = {{"**", "^"},
                                    {"° ", "°"},
                                    {"°C", " degC"},
                                    {"°c", " degC"},
                                    {"°F", " degF"},
                                    {"°R", " degR"},
                                    {"°K", " K"},
                                    {"°", " deg"},
                                    {"degrees ", "deg "},
                                    {"degree ", "deg "},
                                    {"deg. ", "deg "},
                                    {"Deg ", "deg "},
                                    {"deg Celsius", "degC"},
                                    {"deg Fahrenheit", "degF"},
                                    {"deg Kelvin", "K"},
                                    {"deg R", "degR"},
                                    {" H2O", "WC"},
                                    {"H2O", "WC"},
                                    {" Hg", "Hg"},
                                    {"fl oz", "fluid_ounce"},
                                    {"deg C", "degC"},
                                    {"deg F", "degF"},
                                    {"deg K", "K"}};
    g_autofree char *plain = text_plain(text);
    GString *result = g_string_new(plain);
    for (gsize i = 0; i < G_N_ELEMENTS(phrases); i++)
        g_string_replace(result, phrases[i].typed, phrases[i].meant, 0);
    return g_string_free(result, FALSE);
}

const char *unit_advice(const char *text)
{
    g_autofree char *normal = normalise(text);
    Scanner scanner = {.at = normal};
    if (strlen(normal) > MAX_LENGTH || !scan_product(&scanner, 0) || *scanner.at)
        return NULL;
    for (int i = 0; i < scanner.count; i++)
        if (advice_on(scanner.factors[i].word))
            return advice_on(scanner.factors[i].word);
    return NULL;
}

/* `choice` counts through every combination of the words' meanings. */
static char *write_reading(const Scanner *scanner, const Meanings *meanings, int choice, bool loose)
{
    GString *reading = g_string_new(NULL);
    for (int i = 0; i < scanner->count; i++) {
        const Factor *factor = &scanner->factors[i];
        const Meaning meaning = meanings[i].at[choice % meanings[i].count];
        const int sign = loose ? factor->loose_sign : factor->sign;

        choice /= meanings[i].count;
        if (*meaning.first)
            g_string_append_printf(reading, "(%s)^%d ", meaning.first, sign);
        g_string_append_printf(reading, "(%s)^%d ", meaning.last, sign * factor->power);
    }
    return g_strchomp(g_string_free(reading, FALSE));
}

GStrv unit_readings(const char *text, bool (*is_known)(const char *word))
{
    g_autoptr(GStrvBuilder) readings = g_strv_builder_new();
    if (strlen(text) > MAX_LENGTH)
        return g_strv_builder_end(readings);

    g_autofree char *normal = normalise(text);
    Scanner scanner = {.at = normal};
    if (strlen(normal) > MAX_LENGTH || !scan_product(&scanner, 0) || *scanner.at)
        return g_strv_builder_end(readings);

    Meanings meanings[MAX_FACTORS];
    int choices = 1;
    for (int i = 0; i < scanner.count; i++) {
        meanings[i] = meanings_of(scanner.factors[i].word, scanner.count == 1, is_known);
        choices *= meanings[i].count;
    }
    for (int choice = 0; choice < MIN(choices, MAX_READINGS); choice++) {
        g_autofree char *strict = write_reading(&scanner, meanings, choice, false);
        g_autofree char *loose = write_reading(&scanner, meanings, choice, true);
        g_strv_builder_add(readings, strict);
        if (!g_str_equal(strict, loose))
            g_strv_builder_add(readings, loose);
    }
    return g_strv_builder_end(readings);
}
