/* The values of a lesson's slider, and their texts. */
#include "base/expression.h"
#include "base/text.h"
#include "case/fingerprint.h"
#include "case/syntax.h"
#include "case/table.h"
#include "post/lesson/lesson.h"

static char *without_blanks(const char *text)
{
    GString *packed = g_string_new(text);

    g_string_replace(packed, " ", "", 0);
    return g_string_free(packed, FALSE);
}

static char *filled(const char *pattern, const char *number)
{
    GString *text = g_string_new(pattern);

    g_string_replace(text, "{}", number, 0);
    return g_string_free(text, FALSE);
}

double slider_read(const Slider *self, const Case *problem)
{
    const char *typed = section_typed(case_find(problem, self->kind, self->section), self->key);
    g_autofree char *text = without_blanks(typed ? typed : "");
    g_autofree char *pattern = without_blanks(self->pattern);
    const gsize before = strstr(pattern, "{}") - pattern;

    if (strncmp(text, pattern, before) != 0)
        return NAN;

    g_autofree char *number = g_strndup(text + before, text_number_length(text + before));
    g_autofree char *expected = filled(pattern, number);
    return *number && g_str_equal(expected, text) ? g_ascii_strtod(number, NULL) : NAN;
}

double slider_place(const Slider *self, double value)
{
    return self->logarithmic ? log(value / self->from) / log(self->to / self->from)
                             : (value - self->from) / (self->to - self->from);
}

double slider_value(const Slider *self, double place)
{
    const double exact = self->logarithmic ? self->from * pow(self->to / self->from, place)
                                           : self->from + place * (self->to - self->from);
    const double step =
        self->step > 0.0 ? self->step
                         : pow(10.0, floor(log10(self->logarithmic ? exact : self->to - self->from)) - 2.0);

    return CLAMP(step * round(exact / step), self->from, self->to) + 0.0;
}

char *slider_text(const Slider *self, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    return filled(self->pattern, g_ascii_formatd(digits, sizeof digits, "%.10g", value));
}
