/* Dimensional analysis of an expression, by recursive descent over a text that is known to be valid. */
#include "base/expression.h"

#include "base/text.h"

#include <string.h>

typedef struct {
    InferredDimension dimension;
    double number; /* NaN unless it is a constant that may serve as an exponent */
} Term;

typedef struct {
    const char *at;
    const GArray *parameters;
    bool conflicts;
} Reader;

static Term read_choice(Reader *reader);
static Term read_signed(Reader *reader);

InferredDimension dimension_of_unit(Powers powers)
{
    InferredDimension result = {.has_units = true, .certain = powers, .likely = powers};

    /* An arc is a radius times an angle, so the radian proves nothing. */
    result.certain.of[BASE_RADIAN] = NAN;
    return result;
}

static Term bare_number(double number)
{
    Term term = {.number = number};
    for (int i = 0; i < BASE_COUNT; i++)
        term.dimension.certain.of[i] = NAN;
    return term;
}

static Term pure_number(void)
{
    return (Term){.number = NAN};
}

static bool take(Reader *reader, const char *symbol)
{
    const bool found = g_str_has_prefix(reader->at, symbol);
    reader->at += found ? strlen(symbol) : 0;
    return found;
}

static Powers common_powers(Powers a, Powers b)
{
    for (int i = 0; i < BASE_COUNT; i++)
        a.of[i] = isnan(a.of[i]) || isnan(b.of[i]) || a.of[i] == b.of[i] ? fmax(a.of[i], b.of[i]) : NAN;
    return a;
}

/* Of a sum, a comparison or a choice. A term with no units takes those of the other, as in "T0 + t". */
static Term alike(Reader *reader, Term a, Term b)
{
    if (a.dimension.has_units != b.dimension.has_units)
        return (Term){a.dimension.has_units ? a.dimension : b.dimension, NAN};
    reader->conflicts |= a.dimension.has_units && !powers_fit(a.dimension.certain, b.dimension.certain);
    a.dimension.certain = common_powers(a.dimension.certain, b.dimension.certain);
    a.dimension.likely = common_powers(a.dimension.likely, b.dimension.likely);
    a.number = NAN;
    return a;
}

static Term raised(Term base, double exponent)
{
    for (int i = 0; i < BASE_COUNT; i++) {
        if (base.dimension.certain.of[i] != 0.0)
            base.dimension.certain.of[i] *= exponent;
        if (base.dimension.likely.of[i] != 0.0)
            base.dimension.likely.of[i] *= exponent;
    }
    base.number = pow(base.number, exponent);
    return base;
}

static Term product(Term a, Term b)
{
    for (int i = 0; i < BASE_COUNT; i++) {
        a.dimension.certain.of[i] += b.dimension.certain.of[i];
        a.dimension.likely.of[i] += b.dimension.likely.of[i];
    }
    a.dimension.has_units |= b.dimension.has_units;
    a.number *= b.number;
    return a;
}

static Term read_call(Reader *reader, const char *name)
{
    static const char *const keep_dimension[] = {"abs", "floor", "ceil", "round", "rint",
                                                 "min", "max",   "mod",  "hypot", NULL};
    Term term = read_choice(reader);

    while (take(reader, ",")) {
        const Term next = read_choice(reader);
        term = g_str_equal(name, "pow") ? raised(term, next.number) : alike(reader, term, next);
    }
    take(reader, ")");
    if (g_str_equal(name, "sqrt"))
        return raised(term, 0.5);
    if (!*name || g_str_equal(name, "pow"))
        return term;
    return g_strv_contains(keep_dimension, name) ? (Term){term.dimension, NAN} : pure_number();
}

static Term named_term(const Reader *reader, const char *name)
{
    const Parameter *parameter = parameter_find(reader->parameters, name);
    Term term = pure_number();

    if (g_str_equal(name, "t")) {
        term.dimension.certain.of[BASE_SECOND] = term.dimension.likely.of[BASE_SECOND] = NAN;
    } else if (strlen(name) == 1 && strchr("xyz", *name)) {
        term.dimension.certain.of[BASE_METRE] = NAN;
        term.dimension.likely.of[BASE_METRE] = 1.0;
    } else if (parameter && !g_str_equal(name, "pi") && !g_str_equal(name, "ep")) {
        term = parameter->dimension.has_units ? (Term){parameter->dimension, parameter->value}
                                              : bare_number(parameter->value);
    }
    return term;
}

static Term read_operand(Reader *reader)
{
    const char *start = reader->at;
    const gsize digits = text_number_length(start);

    reader->at += digits ? digits : strspn(start, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_");

    g_autofree char *word = g_strndup(start, (gsize)(reader->at - start));
    if (digits)
        return bare_number(g_ascii_strtod(word, NULL));
    return take(reader, "(") ? read_call(reader, word) : named_term(reader, word);
}

static Term read_signed(Reader *reader)
{
    double sign = 1.0;
    for (; *reader->at == '-' || *reader->at == '+'; reader->at++)
        sign *= *reader->at == '-' ? -1.0 : 1.0;

    Term term = read_operand(reader);
    if (take(reader, "^"))
        term = raised(term, read_signed(reader).number);
    term.number *= sign;
    return term;
}

static Term read_product(Reader *reader)
{
    Term term = read_signed(reader);
    while (*reader->at == '*' || *reader->at == '/') {
        const double exponent = *reader->at++ == '*' ? 1.0 : -1.0;
        term = product(term, raised(read_signed(reader), exponent));
    }
    return term;
}

/* The sign between two terms is read as that of the second. */
static Term read_sum(Reader *reader)
{
    Term term = read_product(reader);
    while (*reader->at == '+' || *reader->at == '-') {
        const Term next = read_product(reader);
        const double sum = term.number + next.number;

        term = alike(reader, term, next);
        term.number = sum;
    }
    return term;
}

static Term read_comparison(Reader *reader)
{
    const Term term = read_sum(reader);
    const gsize length = strspn(reader->at, "<>=!");

    if (length == 0)
        return term;
    reader->at += length;
    alike(reader, term, read_sum(reader));
    return pure_number();
}

static Term read_choice(Reader *reader)
{
    Term term = read_comparison(reader);
    while (take(reader, "&&") || take(reader, "||"))
        term = read_comparison(reader);
    if (!take(reader, "?"))
        return term;

    const Term first = read_choice(reader);
    take(reader, ":");
    return alike(reader, first, read_choice(reader));
}

InferredDimension expression_dimension(const Expression *self, const GArray *parameters)
{
    Reader reader = {expression_text(self), parameters};
    InferredDimension result = read_choice(&reader).dimension;

    result.conflicts = reader.conflicts;
    return result;
}
