/* The progress of a run, and afterwards how it ended, in words. */
#pragma once

#include "client/run.h"

#define FLEXURE_TYPE_RUN_BAR (flexure_run_bar_get_type())
G_DECLARE_FINAL_TYPE(FlexureRunBar, flexure_run_bar, FLEXURE, RUN_BAR, GtkBox)

void flexure_run_bar_attach(FlexureRunBar *self, FlexureRun *run);
