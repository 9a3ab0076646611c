/* The files that grow with each step: history.csv and fields.pvd. For rank 0 alone. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct TimeSeries TimeSeries;

/* Keeps the first rows of an earlier run's history, which must have the same columns. */
TimeSeries *series_open(const char *folder, const GPtrArray *columns, int kept_rows, GError **error);
void series_free(TimeSeries *self);

bool series_add_row(TimeSeries *self, double time, const double *values, GError **error);

/* The file is named from the folder. */
void series_add_fields(TimeSeries *self, double time, const char *file);
/* A long list is written only now and then, unless it is the last time. */
bool series_write_fields(TimeSeries *self, bool last, GError **error);
