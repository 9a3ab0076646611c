/* A CSV file of numbers under a header, as the engine writes them. */
#pragma once

#include <glib.h>

typedef struct {
    char *name;
    GStrv columns;
    int column_count, row_count;
    GArray *numbers; /* row by row; NaN where a cell is empty */
} CsvTable;

/* NULL if the file cannot be read. A last line that is still being written is left out. */
CsvTable *table_load(const char *path, const char *name);
void table_free(CsvTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvTable, table_free)
double table_at(const CsvTable *table, int row, int column);

/* -1 if there is none, or the table is NULL. */
int table_find_column(const CsvTable *table, const char *name);
