/* What the parts of the lab report share. */
#pragma once

#include "post/charts/chart.h"
#include "post/study/outcome.h"
#include "post/study/snapshot.h"

#include <glib/gi18n-lib.h>

typedef struct {
    GString *html;
    const Case *problem;
    const Outcome *outcome;
    const Snapshot *snapshot;
    const char *studies; /* the folder that may hold them */
} Page;

/* Every argument is escaped, so only the format can hold markup. */
void page_add(const Page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The caption may be "". */
void page_add_chart(const Page *page, const Chart *chart, const char *caption);

/* With its unit; "0" if it is round-off beside the scale. */
char *page_value_text(const Page *page, const char *quantity, double value, double scale);

/* figures.c */
void page_add_mesh_picture(const Page *page);
void page_add_fields(const Page *page);
void page_add_modes(const Page *page);

/* readings.c */
void page_add_monitors(const Page *page);
void page_add_balances(const Page *page);
