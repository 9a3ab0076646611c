/* The values of a case that vary in time, against its steps. A step feels only what holds at its end. */
#pragma once

#include "model/model.h"

typedef struct LoadHistory LoadHistory;

/* Not collective, and the same on every rank. */
LoadHistory *load_history_new(const Model *model, double end_time, int step_count);
void load_history_free(LoadHistory *self);

/* The times at which to divide a step so that it follows every table, rising, and then its end. */
GArray *load_history_divide(const LoadHistory *self, double start, double end);

/* Warns of each expression that peaks between two steps. time() gives the end of each. */
void load_history_warn(const LoadHistory *self, double (*time)(const Case *problem, int step));
