/* Charts as SVG, for a file or inside a web page. */
#pragma once

#include "post/charts/chart.h"

/* Appends one <svg> element. */
void svg_add_chart(GString *svg, const Chart *chart);

/* A file with the charts two abreast. */
char *svg_of_charts(const GPtrArray *charts);
