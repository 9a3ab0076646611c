/* The [monitor] sections: points and patches make a row of history.csv, and each line makes a table. */
#pragma once

#include "model/physics.h"

typedef struct Monitors Monitors;

/* All that take no const are collective. physics is NULL-ended, and must outlive the monitors. */
Monitors *monitors_new(Physics *const *physics, GError **error);
void monitors_free(Monitors *self);

/* MONITOR.QUANTITY, for each value of a row. */
const GPtrArray *monitors_columns(const Monitors *self);
double *monitors_read_row(Monitors *self);

int monitors_line_count(const Monitors *self);
const char *monitors_line_name(const Monitors *self, int line);
/* As CSV. */
char *monitors_read_line(Monitors *self, int line);
