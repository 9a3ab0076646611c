/* Rows of numbers over time: linear between the rows and constant beyond them. */
#pragma once

#include "base/dimension.h"

#include <glib.h>
#include <stdbool.h>

enum {
    TABLE_MAX_COLUMNS = 4
};

typedef struct {
    int rows, columns; /* column 0 is the time, which rises strictly */
    double *numbers;   /* row after row */
    /* Of a file; otherwise NULL. */
    char *file;
    GStrv headers[TABLE_MAX_COLUMNS]; /* the cells above each column, the nearest first */
    GStrv titles;                     /* the other text above the numbers */
} Table;

/* "0 0; 10 133; 20 0" */
Table *table_from_text(const char *text, GError **error);

/* A CSV file as spreadsheets and instruments write it. Messages call it `name`. The table runs over
 * time, or over a strain if `abscissa` is DIMENSION_NONE. */
Table *table_from_file(const char *path, const char *name, Dimension abscissa, GError **error);

/* Tables are counted references: the components of a vector share one. */
Table *table_ref(Table *self);
void table_unref(Table *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_unref)

static inline double table_at(const Table *self, int row, int column)
{
    return self->numbers[(gsize)row * (gsize)self->columns + (gsize)column];
}

double table_interpolate(const Table *self, int column, double time);

/* For the two readers. */
typedef struct {
    GStrv cells;
    int number; /* of the line in a file, or of the row */
} TableRow;

GArray *table_rows_new(void);

/* Whether a cell is a number with either decimal mark, and perhaps thousands separators. */
bool table_is_number(const char *cell);

/* `file` is NULL for a table in the case itself. With `point_may_group`, "1.500" might mean 1500. */
Table *table_from_rows(const GArray *rows, const char *file, bool point_may_group, GError **error);

/* The same from the rows of a file, whose headers tell which columns count, and which of them is the time.
 * `headers` are in line with the columns, the nearest to the numbers first. Changes the rows. */
Table *table_from_columns(const GArray *headers, GArray *rows, const char *file, Dimension abscissa,
                          bool point_may_group, GError **error);
