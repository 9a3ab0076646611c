/* The shown quantity at the pinned point in every step, gathered off the main thread. Signal: "changed". */
#pragma once

#include "scene/presenter.h"

#define FLEXURE_TYPE_POINT_HISTORY (flexure_point_history_get_type())
G_DECLARE_FINAL_TYPE(FlexurePointHistory, flexure_point_history, FLEXURE, POINT_HISTORY, GObject)

FlexurePointHistory *flexure_point_history_new(FlexureResults *results);

/* The SI values of the first steps, as far as they are known. Asking starts the reading of the next. */
const GArray *flexure_point_history_values(FlexurePointHistory *self, const FieldComponent *quantity,
                                           Point point);
