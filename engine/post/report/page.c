#include "post/report/page.h"

#include "post/charts/shown_units.h"
#include "post/charts/svg.h"
#include "post/study/findings.h"

void page_add(const Page *page, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(page->html, markup);
}

void page_add_chart(const Page *page, const Chart *chart, const char *caption)
{
    page_add(page, "<figure>");
    svg_add_chart(page->html, chart);
    page_add(page, "<figcaption>%s</figcaption></figure>\n", caption);
}

char *page_value_text(const Page *page, const char *quantity, double value, double scale)
{
    g_autofree char *unit =
        quantity_unit_name(quantity, scale, outcome_is_per_depth(page->outcome, page->problem));
    const double shown = fabs(value) < 1e-6 * scale ? 0.0 : value;

    if (!isfinite(value))
        return g_strdup("");
    return g_strchomp(g_strdup_printf(
        "%.5g %s", shown_number(quantity_unit(quantity, UNIT_AUTOMATIC, scale), shown) + 0.0, unit));
}
